package org.tpopt.scan.network.rank;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.tpopt.scan.data.Spectra;

/**
 * What events are judged by: the noise's glitches, and how often it reaches each statistic.
 *
 * @param version the {@link Scoring#VERSION} that its rates are of
 * @param noise by instrument
 * @param levels by instrument, the median of its PSD, where that is known
 * @param coincident from the time slides
 * @param alone by instrument, from all its own candidates
 */
public record Background(
        int version,
        Map<String, NoiseModel> noise,
        Map<String, Double> levels,
        Rates coincident,
        Map<String, Rates> alone) {
    static Map<String, Double> levels(List<InstrumentResult> found) {
        Map<String, Double> levels = new TreeMap<>();
        found.forEach(one -> one.spectrum().ifPresent(known -> levels.put(one.instrument(), Spectra.level(known))));
        return levels;
    }

    /**
     * Several runs' together. Each ranked its slides by its own glitches, so a run that is one of them ranks its events by those too.
     * Any other goes by the glitches of all.
     */
    public static Background combined(List<Background> runs, List<InstrumentResult> found) {
        if (runs.size() == 1) {
            return runs.get(0);
        }
        Map<String, NoiseModel> noise = new TreeMap<>();
        Map<String, Double> levels = new TreeMap<>();
        Map<String, Rates> alone = new TreeMap<>();
        for (InstrumentResult one : found) {
            String name = one.instrument();
            List<NoiseModel> models = runs.stream().map(run -> run.noise(name)).toList();
            List<NoiseModel> own =
                    models.stream().filter(model -> model.isOf(one)).toList();
            noise.put(name, NoiseModel.pooled(own.isEmpty() ? models : own));
            runs.stream()
                    .flatMap(run -> Stream.ofNullable(run.levels.get(name)))
                    .max(Double::compare)
                    .ifPresent(level -> levels.put(name, level));
            alone.put(name, Rates.sum(runs.stream().map(run -> run.alone(name)).toList()));
        }
        int oldest = runs.stream().mapToInt(Background::version).min().orElseThrow();
        return new Background(
                oldest,
                noise,
                levels,
                Rates.sum(runs.stream().map(Background::coincident).toList()),
                alone);
    }

    /** Whether a run's own slides are in it. */
    public boolean holds(List<InstrumentResult> run) {
        return run.stream().allMatch(one -> noise(one.instrument()).isOf(one));
    }

    /** The false-alarm rate of an event that is above all of it. */
    public double leastFar() {
        return 1 / Math.max(coincident.seconds(), searchedSeconds());
    }

    /** Those of its longest instrument. */
    public double searchedSeconds() {
        return alone.values().stream().mapToDouble(Rates::seconds).max().orElse(0);
    }

    /** About its number of time slides. */
    double slides() {
        return coincident.seconds() / searchedSeconds();
    }

    /** Whether an earlier version of TpopT made it, which scored events a little differently. */
    public boolean isOutdated() {
        return version < Scoring.VERSION;
    }

    NoiseModel noise(String instrument) {
        return Objects.requireNonNull(noise.get(instrument));
    }

    Rates alone(String instrument) {
        return Objects.requireNonNull(alone.get(instrument));
    }
}
