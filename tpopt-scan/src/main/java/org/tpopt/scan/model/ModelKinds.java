package org.tpopt.scan.model;

import java.net.URL;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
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
import org.tpopt.scan.pipeline.Pipeline;
import org.tpopt.scan.pipeline.ScanSetup;
import org.tpopt.scan.pipeline.SearchModel;

/** Opens the scan's models, and gives each its pipeline. Nothing else asks which class a model is of: other
 * code asks what it can do. */
public final class ModelKinds implements ModelKind {
    /** What each built-in model covers. The script built-in-models.sh makes them. */
    private static final Map<String, String> BUILT_IN = Map.of(
            ScanModel.DEFAULT,
            "black holes of 5 to 200 solar masses, mass ratios to 10 and aligned spins to 0.9. With a lighter body, use"
                    + " `model builtin:cbc`",
            "builtin:bns",
            "neutron stars of 1 to 3 solar masses, with aligned spins to 0.05. With a black hole, use `model builtin:cbc`",
            "builtin:cbc",
            "binaries of 1 to 200 solar masses each and mass ratios to 20, with aligned spins to 0.9, or under 3 solar"
                    + " masses to 0.05");

    @Override
    public Map<String, URL> builtIn() {
        Map<String, URL> files = new TreeMap<>();
        BUILT_IN.keySet()
                .forEach(name -> files.put(
                        name,
                        Objects.requireNonNull(
                                ModelKinds.class.getResource(name.substring(name.indexOf(':') + 1) + ".tpopt"))));
        return files;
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
