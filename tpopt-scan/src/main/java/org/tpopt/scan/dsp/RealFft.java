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
    /** From this size JTransforms may start threads, however its host has set it up. */
    private static final int THREADED = 1024;

    private static final Map<Integer, DoubleFFT_1D> SMALL = new ConcurrentHashMap<>();
    private static final Map<Integer, SerialPlan> LARGE = new ConcurrentHashMap<>();

    private RealFft() {}

    public static void forward(double[] samples) {
        if (samples.length < THREADED) {
            SMALL.computeIfAbsent(samples.length, DoubleFFT_1D::new).realForward(samples);
        } else {
            LARGE.computeIfAbsent(samples.length, SerialPlan::new).forward(samples);
        }
        samples[1] = 0;
    }

    /** Undoes {@link #forward}, scale included. */
    public static void inverse(double[] spectrum) {
        spectrum[1] = 0;
        if (spectrum.length < THREADED) {
            SMALL.computeIfAbsent(spectrum.length, DoubleFFT_1D::new).realInverse(spectrum, true);
        } else {
            LARGE.computeIfAbsent(spectrum.length, SerialPlan::new).inverse(spectrum);
        }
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

    /**
     * Calls JTransforms' passes one by one. Its whole transform starts threads that no engine governs and that delay
     * the JVM's exit, and the only switch for that would change every other user of the library in the JVM.
     */
    private static final class SerialPlan {
        private final int size;
        private final int[] bitReversal;

        /** The twiddles of the complex transform in the first half, and then those that make it real. */
        private final double[] twiddles;

        SerialPlan(int size) {
            this.size = size;
            bitReversal = new int[4 + (int) Math.sqrt(size)];
            twiddles = new double[size];
            CommonUtils.makewt(size / 2, bitReversal, twiddles);
            CommonUtils.makect(size / 4, twiddles, size / 2, bitReversal);
        }

        void forward(double[] values) {
            CommonUtils.cftf1st(size, values, 0, twiddles, size / 4);
            CommonUtils.cftrec4(size, values, 0, size / 2, twiddles);
            CommonUtils.bitrv2(size, bitReversal, values, 0);
            CommonUtils.rftfsub(size, values, 0, size / 4, twiddles, size / 2);
            values[0] += values[1];
        }

        void inverse(double[] values) {
            values[0] /= 2;
            values[1] = values[0];
            CommonUtils.rftfsub(size, values, 0, size / 4, twiddles, size / 2);
            CommonUtils.cftb1st(size, values, 0, twiddles, size / 4);
            CommonUtils.cftrec4(size, values, 0, size / 2, twiddles);
            CommonUtils.bitrv2conj(size, bitReversal, values, 0);
            double scale = 2.0 / size;
            for (int i = 0; i < size; i++) {
                values[i] *= scale;
            }
        }
    }
}
