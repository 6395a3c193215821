package org.tpopt.scan.network.inject;

import java.io.IOException;
import java.util.List;
import org.tpopt.api.Recording;
import org.tpopt.api.Sources;
import org.tpopt.scan.dsp.SincInterpolator;
import org.tpopt.scan.gw.SourceModel;

/** A site's strain, with some injections added as it would see them. The Earth is taken to stand still during each. For one thread. */
public final class InjectedRecording implements Recording {
    /** The samples of a waveform on each side of a time, which keep all of it up to 0.45 of its rate. */
    private static final int REACH = 24;

    private final Recording strain;
    private final InjectionFile.WaveBatch batch;
    private final List<SourceModel.SiteResponse> responses;
    private final Recording plus;
    private final Recording cross;
    private final SincInterpolator interpolator;

    /** Closing it leaves the strain open. */
    public InjectedRecording(Recording strain, InjectionFile.WaveBatch batch, Sources sources, SourceModel physics) {
        this.strain = strain;
        this.batch = batch;
        responses = batch.waves().stream()
                .map(wave ->
                        physics.response(strain.detector(), wave.time(), wave.ra(), wave.dec(), wave.polarisation()))
                .toList();
        plus = InjectionFile.series(batch.location(), "plus", sources);
        cross = InjectionFile.series(batch.location(), "cross", sources);
        double step = plus.rate() / strain.rate();
        interpolator = new SincInterpolator(step, (int) Math.ceil(REACH * Math.max(1, step)));
    }

    @Override
    public String detector() {
        return strain.detector();
    }

    @Override
    public double start() {
        return strain.start();
    }

    @Override
    public double rate() {
        return strain.rate();
    }

    @Override
    public long length() {
        return strain.length();
    }

    @Override
    public void read(long first, int count, double[] into, int offset) throws IOException {
        strain.read(first, count, into, offset);
        double step = plus.rate() / rate();
        for (int w = 0; w < responses.size(); w++) {
            InjectionFile.InjectedWave wave = batch.waves().get(w);
            // The sample of the strain at which the waveform starts.
            double origin = (wave.times().start() - start() + responses.get(w).delay()) * rate();
            long from = Math.max(first, (long) Math.ceil(origin));
            long to = Math.min(first + count, (long) (origin + wave.samples() / step));
            if (to > from) {
                float[] values = seen(wave, responses.get(w), (from - origin) * step, (int) (to - from));
                for (int i = 0, at = offset + (int) (from - first); i < values.length; i++, at++) {
                    // A constant stretch is a gap that was filled, and must still be told as one.
                    into[at] += isHeld(into, at, offset, count) ? 0 : values[i];
                }
            }
        }
    }

    private static boolean isHeld(double[] samples, int at, int offset, int count) {
        return (at > offset && samples[at - 1] == samples[at])
                || (at + 1 < offset + count && samples[at + 1] == samples[at]);
    }

    /** F+ h+ + Fx hx at some of the strain's samples, from a place among the waveform's. */
    private float[] seen(InjectionFile.InjectedWave wave, SourceModel.SiteResponse response, double place, int count)
            throws IOException {
        int lowest = (int) place - interpolator.reach();
        float[] samples = new float[(int) (count * plus.rate() / rate()) + 2 * interpolator.reach() + 3];
        int from = Math.max(0, lowest);
        double[] one = new double[Math.min(wave.samples(), lowest + samples.length) - from];
        double[] other = new double[one.length];
        plus.read(wave.first() + from, one.length, one, 0);
        cross.read(wave.first() + from, other.length, other, 0);
        for (int i = 0; i < one.length; i++) {
            samples[from - lowest + i] = (float) (response.plus() * one[i] + response.cross() * other[i]);
        }
        return interpolator.values(samples, place - lowest, count);
    }

    @Override
    public void close() throws IOException {
        try (plus) {
            cross.close();
        }
    }
}
