package org.tpopt.scan.dsp;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.utils.CommonUtils;

/**
 * Double-precision transforms of a real sequence whose length is a power of two, in place and on the calling thread. A
 * spectrum of n samples holds bin k at 2k and 2k + 1 for k below n / 2; the Nyquist bin is dropped.
 */
public final class RealFft {
    private static final Map<Integer, DoubleFFT_1D> PLANS = new ConcurrentHashMap<>();

    static {
        // JTransforms would start threads of its own, which --threads does not govern and which delay the JVM's exit.
        CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
        CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
    }

    private RealFft() {}

    public static void forward(double[] samples) {
        plan(samples.length).realForward(samples);
        samples[1] = 0;
    }

    /** Undoes {@link #forward}, scale included. */
    public static void inverse(double[] spectrum) {
        spectrum[1] = 0;
        plan(spectrum.length).realInverse(spectrum, true);
    }

    /**
     * The spectrum, for blocks of {@code size}, of the filter with no delay that has these gains in the bins of {@code
     * length} samples, cut to that length by a Hann window. It is real: bin k is at 2k.
     */
    public static double[] windowedResponse(double[] gains, int length, int size) {
        double[] impulse = new double[length];
        for (int k = 0; k < length / 2; k++) {
            impulse[2 * k] = gains[k];
        }
        inverse(impulse);
        double[] response = new double[size];
        for (int i = 1 - length / 2; i < length / 2; i++) {
            response[i & (size - 1)] = impulse[i & (length - 1)] * (0.5 + 0.5 * Math.cos(2 * Math.PI * i / length));
        }
        forward(response);
        return response;
    }

    /** The smallest power of two that is at least {@code count}, and at least 2. */
    public static int sizeFor(double count) {
        return Integer.highestOneBit((int) Math.min(Math.max(2, Math.ceil(count)), 1 << 30) - 1) << 1;
    }

    private static DoubleFFT_1D plan(int size) {
        return PLANS.computeIfAbsent(size, DoubleFFT_1D::new);
    }
}
