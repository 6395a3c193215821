package org.tpopt.scan.family.examples;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.tpopt.api.Table;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.dsp.OverlapSave;
import org.tpopt.scan.family.BinnedTemplate;
import org.tpopt.scan.family.CoarseBins;
import org.tpopt.scan.family.Entries;
import org.tpopt.scan.family.FamilyBasics;
import org.tpopt.scan.family.Links;
import org.tpopt.scan.family.Neighbourhood;
import org.tpopt.scan.family.PeakSearch;
import org.tpopt.scan.family.Prior;
import org.tpopt.scan.family.Template;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.family.Waveform;

/**
 * A family whose templates are its examples. Anchors screen the data, and the search then climbs from neighbour to
 * neighbour. Its file has the entries of {@link PackedWaveforms}, and these:
 *
 * <pre>
 * parameters          a table with a row for each template
 * before, after       float32 for each template, seconds
 * neighbours, cells   {@link Links}
 * </pre>
 */
public class ExampleFamily extends TemplateFamily {
    /** So few anchors cost less than conditioning the data does, so nothing is gained by being sparing with them. */
    static final int FEW_ANCHORS = 16;

    private final List<Links> neighbours;
    private final List<Links> cells;

    /**
     * Takes the templates and their parameters.
     *
     * @param neighbours for each template, the steps that a climb may take from it
     * @param cells for each anchor, the templates that are tried where it responds, itself first
     */
    ExampleFamily(
            FamilyBasics basics,
            List<Template> templates,
            Table parameters,
            List<Links> neighbours,
            List<Links> cells) {
        super(basics, templates, parameters);
        this.neighbours = neighbours;
        this.cells = cells;
    }

    /** The same templates, for a kind of family that adds to them. */
    protected ExampleFamily(ExampleFamily examples, FamilyBasics basics) {
        this(basics, examples.templates(), examples.parameters(), examples.neighbours, examples.cells);
    }

    public static ExampleFamily load(ModelData data, FamilyBasics basics) {
        List<Waveform> waveforms = PackedWaveforms.load(data);
        int count = waveforms.size();
        List<Links> neighbours = Links.load(data, "neighbours", 0, count);
        List<Links> cells = Links.load(data, "cells", 1, count);
        Table parameters = data.table("parameters");
        float[] before = data.floats("before");
        float[] after = data.floats("after");
        data.require(neighbours.size() == count, "neighbours.count");
        data.require(parameters.rows() == count, "parameters");
        data.require(before.length == count && after.length == count, "before");
        float[] examples = Entries.examples(data, count);
        List<Template> templates = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double samples = (before[i] + after[i]) * basics.sampleRate();
            data.require(before[i] >= 0 && after[i] >= 0 && samples > 0 && samples <= 2 * Waveform.MAX_BINS, "before");
            templates.add(new Template(waveforms.get(i), before[i], after[i], examples[i]));
        }
        return new ExampleFamily(basics, List.copyOf(templates), parameters, neighbours, cells);
    }

    /** A saved background holds a hash of these entries, so their order must not change. */
    @Override
    protected void store(ModelData data) {
        data.putNumber("step", waveform(0).step())
                .put("parameters", parameters())
                .put("before", Entries.join(templates(), template -> new float[] {template.before()}))
                .put("after", Entries.join(templates(), template -> new float[] {template.after()}));
        PackedWaveforms.storeKnots(
                data, templates().stream().map(Template::waveform).toList());
        Links.store(data, "neighbours", neighbours);
        Links.store(data, "cells", cells);
    }

    Links neighbours(int template) {
        return neighbours.get(template);
    }

    List<Links> cells() {
        return cells;
    }

    /** The index of each cell's anchor among the templates. */
    int[] anchors() {
        return cells.stream().mapToInt(cell -> cell.templates()[0]).toArray();
    }

    @Override
    protected int[] representatives() {
        return anchors();
    }

    @Override
    public boolean areChirps() {
        return false;
    }

    @Override
    public PeakSearch search(Lanes lanes, boolean exact) {
        return new ExampleSearch(this, lanes, exact);
    }

    @Override
    public long sharedBytes() {
        return CellProducts.bytes(this) + WhitenedBank.bytes(this);
    }

    /** A bank of its own, and the blocks' spectra and SNRs in every lane. */
    @Override
    public long searchBytes(long samples, double rate) {
        return WhitenedBank.bytes(this) + 2L * OverlapSave.blockFor(longestSeconds(), rate) * Lanes.POINT * Float.BYTES;
    }

    @Override
    public TemplatePoint centre(int template) {
        return TemplatePoint.example(template);
    }

    @Override
    public Waveform waveform(TemplatePoint point) {
        return waveform(point.template());
    }

    @Override
    public double[] parameters(TemplatePoint point) {
        return parameters(point.template());
    }

    @Override
    public double secondsBeforePeak(TemplatePoint point) {
        return templates().get(point.template()).before();
    }

    @Override
    public BinnedTemplate binned(int template, CoarseBins bins) {
        double[] hertz = bins.grid.hertz();
        double[] amplitude = waveform(template).amplitudeAt(hertz);
        double[] logWeights = Prior.logWeights(
                templates().get(template).examples(),
                sources().logLoudness(hertz, amplitude, List.of(parameters(template))));
        return new BinnedExample(amplitude, logWeights, waveform(template).phaseAt(hertz));
    }

    /** It keeps the example's own phase, which every follow-up asks for many times. */
    private record BinnedExample(double[] amplitude, double[] logWeights, double[] ownPhase) implements BinnedTemplate {
        @Override
        public double[] phase(TemplatePoint point) {
            return ownPhase.clone();
        }
    }

    @Override
    public boolean mayMatch(int one, int other) {
        return true;
    }

    @Override
    public Neighbourhood.Finder neighbourhoods(Prior prior, int template) {
        return (centre, sharpness) -> new ExampleNeighbourhood(this, prior, template);
    }

    @Override
    public Map<String, Object> describe() {
        return describe(cells.size(), 0);
    }
}
