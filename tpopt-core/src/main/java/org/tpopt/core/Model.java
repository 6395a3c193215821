package org.tpopt.core;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import org.tpopt.api.Compute;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Providers;
import org.tpopt.core.chart.Atlas;
import org.tpopt.core.detect.Batches;
import org.tpopt.core.detect.NoiseEstimate;
import org.tpopt.core.detect.ScaledDetector;
import org.tpopt.core.detect.Workspaces;
import org.tpopt.core.io.Calibration;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.unrolled.UnrolledDetector;

/** A fitted detector with its noise level, its false-alarm calibration and its provenance. Immutable. */
public final class Model implements StoredModel {
    private final ModelData data;
    private final Compute compute;

    private final Detector fitted;
    private final Calibration calibration;
    private final double noise;
    private final DoubleFunction<Detector> byNoise;
    private final Workspaces<float[]> noiseSamples;

    Model(ModelData data, Providers providers, Compute compute) {
        this.data = data;
        this.compute = compute;
        Arithmetic arithmetic = Arithmetic.of(compute);
        this.fitted = switch (data.kind()) {
            case Atlas.KIND -> Atlas.load(data).detector(arithmetic);
            case UnrolledDetector.KIND -> UnrolledDetector.load(data, providers, compute);
            default ->
                throw new InputException(data.origin() + " is a model of the kind '" + data.kind()
                        + "', which does not detect in single observations. Use it with 'tpopt scan', or fit one"
                        + " without `for-scan`.");
        };
        this.calibration = Calibration.load(data);
        this.noise = data.number("noise");
        data.require(noise >= 0 && Double.isFinite(noise), "noise");
        this.byNoise = ScaledDetector.byNoise(fitted, noise, arithmetic);
        int length = fitted.length();
        this.noiseSamples = new Workspaces<>(() -> new float[DetectionStream.sampleRows(length) * length]);
    }

    /**
     * Opens a model file. The model runs on {@code compute}, which must stay open.
     *
     * @throws InputException if the file is missing, damaged or too new, or needs a provider that is absent
     */
    public static Model load(Path file, Providers providers, Compute compute) {
        return new Model(ModelFile.read(file), providers, compute);
    }

    /** Like {@link #load(Path, Providers, Compute)}, for the content of a model file. */
    public static Model load(byte[] content, Providers providers, Compute compute) {
        return new Model(ModelFile.decode("the model", content), providers, compute);
    }

    @Override
    public void save(Path file) throws IOException {
        ModelFile.write(file, data);
    }

    /** The standard deviation of one sample's noise that the model was fitted for; 0 for a noiseless family. */
    public double noise() {
        return noise;
    }

    /** Room for the rows from which a stream estimates the noise. It is megabytes, so streams share it. */
    Workspaces<float[]> noiseSamples() {
        return noiseSamples;
    }

    Compute compute() {
        return compute;
    }

    /** The clock of the examples, if they had one. */
    public OptionalDouble sampleRate() {
        return data.has("sampleRate") ? OptionalDouble.of(data.number("sampleRate")) : OptionalDouble.empty();
    }

    @Override
    public Map<String, String> provenance() {
        return data.provenance();
    }

    @Override
    public Map<String, Object> describe() {
        Detector detector = detector();
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("kind", data.kind());
        facts.put("length", detector.length());
        sampleRate().ifPresent(rate -> facts.put("sampleRate", rate));
        facts.put("noise", noise);
        facts.put("innerProducts", detector.cost().innerProducts());
        facts.put("multiplications", detector.cost().multiplications());
        facts.put("anchors", detector.anchors().rows());
        facts.put("columns", detector.anchors().names());
        facts.put("leastFalseAlarm", leastFalseAlarm());
        facts.put("provenance", provenance());
        facts.put("worstInnerProducts", detector.worstCost().innerProducts());
        facts.put("worstMultiplications", detector.worstCost().multiplications());
        return facts;
    }

    /**
     * The score that an observation of noise alone exceeds with the given probability.
     *
     * @throws InputException if the probability is below {@link #leastFalseAlarm()}
     */
    public double threshold(double falseAlarm) {
        return calibration.threshold(falseAlarm);
    }

    /** The smallest false-alarm probability that the calibration supports. */
    public double leastFalseAlarm() {
        return calibration.probabilities()[0];
    }

    /** The detector for observations whose noise is at the model's own level. */
    public Detector detector() {
        return detector(noise);
    }

    /**
     * The detector for observations whose noise has the given standard deviation, in their own units. Thresholds keep
     * their meaning, and correlations are in the observations' units. A model of a noiseless family ignores the level
     * and scales each observation to unit norm. An observation that is not finite gets a score that is not finite.
     */
    public Detector detector(double observedNoise) {
        if (noise > 0 && !(observedNoise > 0 && Double.isFinite(observedNoise))) {
            throw new InputException("`noise` is " + observedNoise
                    + ", but must be above 0: the standard deviation of one sample's noise in the observations.");
        }
        return byNoise.apply(observedNoise);
    }

    /**
     * The noise level of some observations, which may hold signals. It is exactly {@link #noise()} where they are
     * consistent with that. A few hundred rows are enough.
     */
    public double estimateNoise(Matrix observations) {
        Batches.requireLength("The observations", observations.rows(), observations.columns(), fitted);
        return NoiseEstimate.of(observations, this);
    }

    /**
     * Detects in every row, on all threads, at the model's own noise level, and recovers the signals.
     *
     * @throws InputException if a row has the wrong length or is not finite
     */
    public Detections detect(Matrix observations) {
        Detections all = Detections.withRecovered(observations.rows(), observations.columns());
        Batches.detect("The observations", detector(), observations, all, compute);
        return all;
    }
}
