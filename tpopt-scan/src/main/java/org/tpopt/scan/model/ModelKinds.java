package org.tpopt.scan.model;

import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.core.ModelLoader;
import org.tpopt.core.StoredModel;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelKind;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.family.FamilyBasics;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.family.charts.ChartFamily;
import org.tpopt.scan.family.examples.ExampleFamily;
import org.tpopt.scan.family.formula.FormulaFamily;
import org.tpopt.scan.marks.MarkedModel;
import org.tpopt.scan.marks.MarkedModelFile;
import org.tpopt.scan.marks.MarkedPipeline;
import org.tpopt.scan.network.NetworkPipeline;
import org.tpopt.scan.network.rank.BackgroundFile;
import org.tpopt.scan.pipeline.Pipeline;
import org.tpopt.scan.pipeline.ScanSetup;
import org.tpopt.scan.pipeline.SearchModel;

/** Opens the scan's models, and gives each its pipeline. Nothing else asks which class a model is of: other
 * code asks what it can do. */
public final class ModelKinds implements ModelKind {

    /** What each built-in model covers. The script built-in-models.sh makes those without a number. */
    private static final Map<String, String> BUILT_IN = Map.of(
            ScanModel.DEFAULT,
            "black holes from 5 solar masses each to 600 together, mass ratios to 10 and spins to 0.9, with higher modes and"
                    + " precession. With a lighter body, use `model builtin:cbc`",
            "builtin:bbh-1",
            "black holes of 5 to 200 solar masses, mass ratios to 10 and aligned spins to 0.9. With a lighter body, use"
                    + " `model builtin:cbc`",
            "builtin:bns",
            "neutron stars of 1 to 3 solar masses, with aligned spins to 0.05. With a black hole, use `model builtin:cbc`",
            "builtin:cbc",
            "binaries of 1 to 200 solar masses each and mass ratios to 20, with spins to 0.9, or under 3 solar masses to 0.05,"
                    + " with higher modes and precession",
            "builtin:cbc-1",
            "binaries of 1 to 200 solar masses each and mass ratios to 20, with aligned spins to 0.9, or under 3 solar"
                    + " masses to 0.05");

    /** For a built-in model that was fitted anew, the one that an earlier release had under its name. */
    private static final Map<String, String> EARLIER =
            Map.of(ScanModel.DEFAULT, "builtin:bbh-1", "builtin:cbc", "builtin:cbc-1");

    @Override
    public Map<String, URL> builtIn() {
        Map<String, URL> files = new TreeMap<>();
        BUILT_IN.keySet().forEach(name -> files.put(name, file(name)));
        return files;
    }

    private static URL file(String name) {
        return Objects.requireNonNull(ModelKinds.class.getResource(name.substring(name.indexOf(':') + 1) + ".tpopt"));
    }

    /** The earlier version of a built-in model, if that is what a background was made with. Its rates hold for no other. */
    public static Optional<TemplateFamily> earlierFor(
            SearchModel model, Path background, ModelLoader loader, Progress progress) {
        String madeWith = BackgroundFile.modelOf(background);
        // A model keeps no name, but each built-in one has a description of its own.
        String covers = family(model)
                .filter(family -> !family.fingerprint().equals(madeWith))
                .map(TemplateFamily::covers)
                .orElse("");
        for (Map.Entry<String, String> names : EARLIER.entrySet()) {
            if (covers.equals(BUILT_IN.get(names.getKey()))) {
                Optional<TemplateFamily> earlier = family(loader.load(names.getValue(), ScanModel.class))
                        .filter(family -> family.fingerprint().equals(madeWith));
                earlier.ifPresent(
                        unused -> progress.note("Warning: " + background + " was made with an earlier " + names.getKey()
                                + ", so this scan uses that too: " + names.getValue()
                                + ", which has no higher modes or precession."
                                + " To search with those, save a new background with `save-background`."));
                return earlier;
            }
        }
        return Optional.empty();
    }

    @Override
    public Optional<StoredModel> decode(ModelData data, Providers providers) {
        return List.of(TemplateFamily.KIND, MarkedModelFile.KIND).contains(data.kind())
                ? Optional.of(open(data, providers))
                : Optional.empty();
    }

    /** The model that some entries hold. */
    public static SearchModel open(ModelData data, Providers providers) {
        if (data.kind().equals(MarkedModelFile.KIND)) {
            return MarkedModelFile.decode(data);
        }
        FamilyBasics basics = FamilyBasics.load(data);
        if (data.has("charts.frequencies")) {
            String covers = BUILT_IN.get(data.origin());
            return ChartFamily.load(data, covers == null ? basics : basics.withFact(TemplateFamily.COVERS, covers));
        }
        return data.has("formula") ? FormulaFamily.load(data, basics, providers) : ExampleFamily.load(data, basics);
    }

    /** Empty for a model from marks, which is the only other kind. */
    public static Optional<TemplateFamily> family(ScanModel model) {
        return model instanceof TemplateFamily family ? Optional.of(family) : Optional.empty();
    }

    public static Pipeline pipeline(ScanSetup setup, Progress progress) {
        return family(setup.model())
                .<Pipeline>map(family -> new NetworkPipeline(setup, family, progress))
                .orElseGet(() -> new MarkedPipeline(setup, (MarkedModel) setup.model(), progress));
    }
}
