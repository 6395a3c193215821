package org.example.family;

import java.util.Arrays;
import java.util.List;
import org.tpopt.analytic.Family;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.scan.spi.SignalFamily;

/** What a struck bell or a new black hole emits: exp(-t / tau) sin(2 pi frequency t), from t = 0. */
public final class DampedSinusoids implements SignalFamily {
    private static final Option<Double> LOWEST =
            Option.real("lowest", "the least frequency, in hertz", 1e-6, 1e9).withDefault(50.0);
    private static final Option<Double> HIGHEST = Option.real("highest", "the greatest frequency, in hertz", 1e-6, 1e9)
            .withDefault(300.0);
    private static final Option<Double> SHORTEST = Option.real(
                    "shortest", "the least damping time, in seconds", 1e-9, 1e6)
            .withDefault(0.01);
    private static final Option<Double> LONGEST = Option.real(
                    "longest", "the greatest damping time, in seconds", 1e-9, 1e6)
            .withDefault(0.1);

    /** Samples in a cycle of the highest frequency. The sudden start puts power well above that. */
    private static final double OVERSAMPLING = 6;

    /** The length of a signal in damping times, which leaves out under 1e-5 of its energy. */
    private static final double DAMPING_TIMES = 6;

    @Override
    public String name() {
        return "damped-sinusoid";
    }

    @Override
    public String description() {
        return "A tone that starts suddenly and decays";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(LOWEST, HIGHEST, SHORTEST, LONGEST);
    }

    @Override
    public List<String> parameters() {
        return List.of("frequency", "tau");
    }

    @Override
    public double sampleRate(Options options) {
        return OVERSAMPLING * options.get(HIGHEST);
    }

    @Override
    public Family formula(Options options) {
        return new DecayingTone(options, sampleRate(options));
    }

    private record DecayingTone(Options options, double rate) implements Family {
        @Override
        public double[] lower() {
            return new double[] {options.get(LOWEST), options.get(SHORTEST)};
        }

        @Override
        public double[] upper() {
            return new double[] {options.get(HIGHEST), options.get(LONGEST)};
        }

        @Override
        public double[] signal(double[] point) {
            double[] signal = new double[(int) (DAMPING_TIMES * options.get(LONGEST) * rate)];
            Arrays.setAll(signal, i -> Math.exp(-i / rate / point[1]) * Math.sin(2 * Math.PI * point[0] * i / rate));
            return signal;
        }

        /** Without this method, TpopT would take central differences. */
        @Override
        public double[][] jacobian(double[] point) {
            double[] signal = signal(point);
            double[][] rows = new double[2][signal.length];
            for (int i = 0; i < signal.length; i++) {
                double t = i / rate;
                rows[0][i] = 2 * Math.PI * t * Math.exp(-t / point[1]) * Math.cos(2 * Math.PI * point[0] * t);
                rows[1][i] = t / (point[1] * point[1]) * signal[i];
            }
            return rows;
        }
    }
}
