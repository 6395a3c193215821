package org.tpopt.signals.array;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Progress;
import org.tpopt.api.SignalReader;

/**
 * Turns signals that were stored one by one into signals of one length. Where their lengths differ, each is shifted
 * so that its largest sample lies at one index, and all are cut to the span that holds their energy.
 */
public final class SignalAligner implements Closeable {
    public static final Option<String> ALIGN = Option.choice(
                    "align",
                    "how signals are lined up; auto is on the peak if their lengths differ",
                    "auto",
                    "peak",
                    "start")
            .withDefault("auto");
    public static final Option<Integer> LENGTH =
            Option.integer("length", "samples to keep of each aligned signal", 1, Limits.SIGNAL_LENGTH);

    /** The share of energy that may be cut from each end. More removes signal, less keeps padding. */
    private static final double NEGLIGIBLE = 1e-4;

    private final Input input;
    private final Spill spill;
    private final List<StoredSignal> signals = new ArrayList<>();
    private OptionalDouble rate = OptionalDouble.empty();
    private String rateOrigin = "";
    private long stored;

    /** One signal in the spill. Its energy lies from {@code before} samples before its peak to {@code after} after. */
    private record StoredSignal(long offset, int length, int peak, int before, int after) {}

    public SignalAligner(Input input) {
        this.input = input;
        spill = new Spill(input.location());
    }

    /** Whether the user wants signals aligned or cut even though they have one length. */
    public static boolean isAskedFor(Input input) {
        return !input.options().get(ALIGN).equals("auto")
                || input.options().find(LENGTH).isPresent();
    }

    /** The input for one of the things that are aligned, which is itself neither aligned nor cut. */
    public static Input part(Input whole, String location, Progress progress) {
        return new Input(
                location, whole.options().without(List.of(ALIGN.name(), LENGTH.name(), Input.SOURCE.name())), progress);
    }

    /** Adds every signal of a reader, which came from {@code origin}. */
    public void add(String origin, SignalReader reader) throws IOException {
        if (reader.sampleRate().isPresent()) {
            double next = reader.sampleRate().getAsDouble();
            if (rate.isEmpty()) {
                rate = reader.sampleRate();
                rateOrigin = origin;
            } else if (Math.abs(next - rate.getAsDouble()) > 1e-4 * next) {
                throw new InputException(origin + " is sampled at " + next + " Hz, but " + rateOrigin + " at "
                        + rate.getAsDouble() + " Hz. Resample the signals to one rate.");
            }
        }
        float[] signal = new float[reader.length()];
        for (long row = 0; row < reader.count(); row++) {
            reader.read(row, 1, signal);
            add(signal);
        }
    }

    public void add(float[] signal) {
        if (signals.size() == Limits.MEMBERS) {
            throw new InputException(input.location() + " has more than the limit of " + Limits.MEMBERS
                    + " separate signals. Store them as one matrix.");
        }
        int peak = 0;
        double energy = 0;
        for (int i = 0; i < signal.length; i++) {
            spill.addFloat(signal[i]);
            energy += (double) signal[i] * signal[i];
            if (signal[i] > signal[peak]) {
                peak = i;
            }
        }
        // A pulse that only goes down has its peak at its lowest sample.
        int trough = 0;
        for (int i = 0; i < signal.length; i++) {
            trough = signal[i] < signal[trough] ? i : trough;
        }
        peak = -signal[trough] > 2 * signal[peak] ? trough : peak;
        int first = edge(signal, 0, 1, peak, NEGLIGIBLE * energy);
        int last = edge(signal, signal.length - 1, -1, peak, NEGLIGIBLE * energy);
        signals.add(new StoredSignal(stored, signal.length, peak, peak - first, last - peak));
        stored += signal.length;
    }

    /** Walks in from one end for as long as the energy passed is negligible. NaN is never passed. */
    private static int edge(float[] signal, int from, int step, int peak, double negligible) {
        int at = from;
        double passed = (double) signal[at] * signal[at];
        while (at != peak && passed <= negligible) {
            at += step;
            passed += (double) signal[at] * signal[at];
        }
        return at;
    }

    /** The signals, which stay readable after {@link #close}. At least one has been added. */
    public SignalReader finish() throws IOException {
        Values values = spill.finish(NumberType.FLOAT32, ByteOrder.LITTLE_ENDIAN);
        int shortest = signals.stream().mapToInt(StoredSignal::length).min().orElseThrow();
        int longest = signals.stream().mapToInt(StoredSignal::length).max().orElseThrow();
        String align = input.options().get(ALIGN);
        Optional<Integer> wanted = input.options().find(LENGTH);
        String held = input.location() + ": " + signals.size() + " signals of "
                + (shortest == longest ? "" : shortest + " to ") + longest + " samples";
        if (align.equals("start") || (align.equals("auto") && shortest == longest && wanted.isEmpty())) {
            int length = wanted.orElse(longest);
            if (shortest != length || longest != length) {
                input.progress()
                        .note(held + " were aligned on their first sample, and padded or cut to " + length + ".");
            } else if (align.equals("auto") && peakSpread() > length / 8) {
                input.progress()
                        .note(held + " were read as they are, though their peaks are up to " + peakSpread()
                                + " samples apart. If they are examples, line them up with `align=peak`.");
            }
            return new Aligned(values, signals, -1, length, rate);
        }
        long before = signals.stream()
                .max(Comparator.comparingInt(StoredSignal::before))
                .orElseThrow()
                .before();
        long after = signals.stream()
                .max(Comparator.comparingInt(StoredSignal::after))
                .orElseThrow()
                .after();
        long span = before + 1 + after;
        Limits.checkSignals(input.location(), signals.size(), wanted.isPresent() ? 1 : span);
        int length = wanted.orElse((int) span);
        int peak = (int) (before * length / span);
        input.progress()
                .note(held + " were aligned with the largest sample of each at index " + peak
                        + ", and padded or cut to " + length
                        + ". Change this with `length=N` or `align=start`.");
        return new Aligned(values, signals, peak, length, rate);
    }

    private int peakSpread() {
        var peaks = signals.stream().mapToInt(StoredSignal::peak).summaryStatistics();
        return peaks.getMax() - peaks.getMin();
    }

    @Override
    public void close() throws IOException {
        spill.close();
    }

    /** Each signal with its peak at index {@code peak}, or unshifted if that is negative. */
    private record Aligned(Values values, List<StoredSignal> signals, int peak, int length, OptionalDouble sampleRate)
            implements SignalReader {
        @Override
        public long count() {
            return signals.size();
        }

        @Override
        public void read(long first, int rows, float[] into) throws IOException {
            Objects.checkFromIndexSize(first, rows, count());
            Arrays.fill(into, 0, rows * length, 0);
            for (int row = 0; row < rows; row++) {
                StoredSignal signal = signals.get((int) first + row);
                int shift = peak < 0 ? 0 : peak - signal.peak();
                int from = Math.max(0, shift);
                int to = Math.min(length, shift + signal.length());
                values.read(signal.offset() + from - shift, 1, to - from, into, row * length + from);
            }
        }

        @Override
        public void close() {}
    }
}
