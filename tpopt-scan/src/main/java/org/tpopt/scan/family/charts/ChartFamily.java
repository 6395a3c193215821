package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tpopt.api.Input;
import org.tpopt.api.Sources;
import org.tpopt.api.Table;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.OverlapSave;
import org.tpopt.scan.family.BinnedTemplate;
import org.tpopt.scan.family.CoarseBins;
import org.tpopt.scan.family.FamilyBasics;
import org.tpopt.scan.family.Neighbourhood;
import org.tpopt.scan.family.PeakSearch;
import org.tpopt.scan.family.Prior;
import org.tpopt.scan.family.Template;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.family.Waveform;
import org.tpopt.scan.gw.SourceModel;

/**
 * A family of chirps, cut into {@link PhaseChart}s in which the search descends. Its stored templates are only the charts'
 * centres, each with the parameters of the example that is nearest to it.
 */
public final class ChartFamily extends TemplateFamily {
    private static final int D = PhaseChart.DIMENSION;

    /** Beyond this many anchors, the clustering window narrows in proportion, down to a tenth. */
    private static final double MANY_ANCHORS = 2500;

    /**
     * Two charts cannot match if their durations differ by more than a signal window and this share. It spares the
     * follow-up most charts.
     */
    private static final double DURATION_TOLERANCE_SHARE = 0.04;

    /** Cycles at the top of the band that a template lasts beyond what stationary phase says: room for a ringdown. */
    private static final double RINGDOWN_CYCLES = 45;

    /**
     * The dechirped series, its blocks twice over and the anchors' filters; or a long transform with its plan, its chirp and
     * its buffers.
     */
    private static final long DECHIRPING_BYTES_PER_SAMPLE = 32;

    private final ChartSet charts;
    private final Optional<ChartPopulation> population;
    private final int anchors;
    private final SourcePlacer placer;
    private final Map<Integer, Optional<SourceModel.ParameterFit>> fits = new ConcurrentHashMap<>();

    public ChartFamily(FamilyBasics basics, ChartSet charts) {
        this(basics, charts, Optional.empty());
    }

    private ChartFamily(FamilyBasics basics, ChartSet charts, Optional<ChartPopulation> population) {
        super(basics, centres(charts, basics.band()), centreParameters(charts));
        this.charts = charts;
        this.population = population;
        anchors = charts.anchors();
        placer = new SourcePlacer(charts, sources());
    }

    public static ChartFamily load(ModelData data, FamilyBasics basics) {
        ChartSet charts = ChartFile.load(data);
        return new ChartFamily(basics, charts, ChartPopulation.load(data, charts));
    }

    /** Each lasts as long as the longest anchor of its chart. */
    private static List<Template> centres(ChartSet charts, Band band) {
        float slack = (float) (RINGDOWN_CYCLES / band.high());
        List<Template> templates = new ArrayList<>();
        for (int i = 0; i < charts.charts().size(); i++) {
            float[][] range = charts.leadRange(i);
            float before = 0;
            float after = 0;
            for (int k = 0; k < range[0].length; k++) {
                before = Math.max(before, range[1][k]);
                after = Math.max(after, -range[0][k]);
            }
            templates.add(new Template(
                    charts.waveform(i, new float[D]),
                    before + slack,
                    after + slack,
                    charts.charts().get(i).examples()));
        }
        return List.copyOf(templates);
    }

    private static Table centreParameters(ChartSet charts) {
        int count = charts.charts().size();
        return new Table(
                charts.names(),
                count,
                IntStream.range(0, count)
                        .boxed()
                        .flatMapToDouble(i -> Arrays.stream(charts.nearestParameters(i, new float[D])))
                        .toArray());
    }

    public ChartSet charts() {
        return charts;
    }

    SourcePlacer placer() {
        return placer;
    }

    @Override
    public Optional<SourceModel.PosteriorSampler> posteriorSampler() {
        return sources()
                .posteriorSampler(IntStream.range(0, templates().size())
                        .boxed()
                        .flatMap(chart -> charts.sampleParameters(chart).stream())
                        .toList());
    }

    @Override
    public Function<double[], Optional<TemplatePoint>> templatesNear(int template) {
        int[] near = IntStream.range(0, templates().size())
                .filter(other -> mayMatch(template, other))
                .toArray();
        return source -> placer.place(source, near);
    }

    @Override
    protected void store(ModelData data) {
        ChartFile.store(data, charts);
        population.ifPresent(given -> given.store(data));
    }

    @Override
    public TemplateFamily withPopulation(Sources readers, Input file) {
        ChartPopulation given = ChartPopulation.of(this, sources().population(readers, file), file);
        ModelData entries = ModelData.ofKind(POPULATION);
        given.store(entries);
        return new ChartFamily(
                basics().withFact(POPULATION, ModelFile.fingerprint(entries)), charts, Optional.of(given));
    }

    @Override
    protected int[] representatives() {
        return IntStream.range(0, templates().size()).toArray();
    }

    @Override
    public boolean areChirps() {
        return true;
    }

    /** Many anchors raise so many noise triggers that a wide window would let one of them hide a weak signal. */
    @Override
    public double clusterWindow() {
        return signalWindow() * Math.max(0.1, Math.min(1, MANY_ANCHORS / (1.0 + anchors)));
    }

    @Override
    public PeakSearch search(Lanes lanes, boolean exact) {
        return new ChartedSearch(this, lanes, exact);
    }

    @Override
    public long sharedBytes() {
        return 0;
    }

    /** A dechirping transform may be twice as long as a block that suits the longest template. */
    @Override
    public long searchBytes(long samples, double rate) {
        return (samples + 2L * OverlapSave.blockFor(longestSeconds(), rate)) * DECHIRPING_BYTES_PER_SAMPLE;
    }

    @Override
    public TemplatePoint centre(int template) {
        return new TemplatePoint(template, new float[D]);
    }

    @Override
    public Waveform waveform(TemplatePoint point) {
        return charts.waveform(point.template(), point.x());
    }

    @Override
    public List<Waveform> harmonics(TemplatePoint point) {
        return charts.harmonics(point.template(), point.x());
    }

    /** They are always those of one waveform: the nearest example's, unless the {@link SourceModel} can fit them. */
    @Override
    public double[] parameters(TemplatePoint point) {
        float[] x = Arrays.copyOf(point.x(), D);
        double[] values = charts.nearestParameters(point.template(), x);
        fits.computeIfAbsent(point.template(), this::parameterFit)
                .ifPresent(fit -> fit.correct(x, charts.squaredDistances(point.template(), x), values));
        return values;
    }

    private Optional<SourceModel.ParameterFit> parameterFit(int chart) {
        return sources().parameterFit(charts.sampleParameters(chart), charts.sampleCoordinates(chart));
    }

    @Override
    public double secondsBeforePeak(TemplatePoint point) {
        return Math.max(
                0, charts.grid().leads(charts.charts().get(point.template()).phaseAt(point.x()), 0)[0]);
    }

    @Override
    public BinnedTemplate binned(int template, CoarseBins bins) {
        return BinnedChart.of(this, population, template, bins);
    }

    @Override
    public boolean mayMatch(int one, int other) {
        double first = templates().get(one).duration();
        double second = templates().get(other).duration();
        return Math.abs(first - second) <= signalWindow() + DURATION_TOLERANCE_SHARE * Math.min(first, second);
    }

    @Override
    public Neighbourhood.Finder neighbourhoods(Prior prior, int template) {
        List<ChartOverlap> overlaps = ChartOverlap.all(prior, template);
        return (centre, sharpness) -> new ChartNeighbourhood(prior, overlaps, centre, sharpness);
    }

    @Override
    public Map<String, Object> describe() {
        Map<String, Object> facts = describe(anchors, templates().size());
        facts.put("harmonics", 1 + charts.harmonicCount());
        return facts;
    }
}
