package org.tpopt.signals.hdf5;

import io.jhdf.api.Dataset;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;
import org.tpopt.signals.array.Clock;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.GridRecording;
import org.tpopt.signals.array.InstrumentNames;
import org.tpopt.signals.array.Values;

/** A GWOSC file: the strain, and a mask with a bit for each quality flag that a second passes. */
final class GwoscLayout {
    private static final String STRAIN = "strain/Strain";
    private static final String MASK = "quality/simple/DQmask";

    private GwoscLayout() {}

    static boolean describes(Hdf5File file) {
        return file.findDataset(STRAIN).isPresent();
    }

    static Recording recording(Input input, Hdf5File file) throws IOException {
        Dataset strain = file.dataset(STRAIN);
        Clock clock = Datasets.clock(file, strain)
                .orElseThrow(() -> new InputException(file.origin(strain) + " lacks the attribute Xspacing."
                        + " Download it again, or read it with `source hdf5` `dataset=" + STRAIN + "` `rate HZ`."));
        Values values = Datasets.values(file, strain);
        Optional<Dataset> mask = file.findDataset(MASK);
        if (mask.isPresent()) {
            values = masked(input, file, mask.get(), values, clock, strain.getSize());
        }
        String instrument = InstrumentNames.in(
                String.join(
                        " ",
                        file.findDataset("meta/Detector")
                                .map(GwoscLayout::words)
                                .orElse(List.of())),
                input);
        Grid grid = Grid.rowMajor(values, strain.getSize(), 1);
        return new Hdf5Recording(
                new GridRecording(grid, instrument, clock.start(), clock.rate()), instrument, file.retain());
    }

    private static Values masked(Input input, Hdf5File file, Dataset mask, Values strain, Clock clock, long samples)
            throws IOException {
        String flags = input.options().get(GwoscSource.QUALITY);
        if (flags.equalsIgnoreCase("none")) {
            return strain;
        }
        long required = required(input, file, flags);
        Clock maskClock = Datasets.clock(file, mask).orElse(new Clock(clock.start(), 1));
        Values stored = Datasets.values(file, mask);
        double[] bits = new double[(int) Math.min(mask.getSize(), samples)];
        stored.read(0, 1, bits.length, bits, 0);
        BitSet failed = new BitSet();
        for (int second = 0; second < bits.length; second++) {
            failed.set(second, ((long) bits[second] & required) != required);
        }
        if (failed.isEmpty()) {
            return strain;
        }
        input.progress()
                .note(input.location() + ": " + failed.cardinality() + " of " + bits.length + " s fail the flags "
                        + flags + " and are not searched. To ignore the flags, say `quality=none`.");
        return new Masked(
                strain, failed, (maskClock.start() - clock.start()) * clock.rate(), clock.rate() / maskClock.rate());
    }

    private static long required(Input input, Hdf5File file, String flags) {
        List<String> known = file.findDataset("quality/simple/DQShortnames")
                .map(GwoscLayout::words)
                .orElse(List.of("DATA", "CBC_CAT1"));
        boolean chosen = input.options().asMap().containsKey(GwoscSource.QUALITY.name());
        long required = 0;
        for (String flag : flags.toUpperCase(Locale.ROOT).split(",", -1)) {
            int bit = known.indexOf(flag.strip());
            if (bit >= 0) {
                required |= 1L << bit;
            } else if (chosen) {
                throw new InputException(input.location() + " has no quality flag '" + flag
                        + "'. Give `quality=FLAGS` with some of " + String.join(",", known) + ", or none.");
            } else {
                input.progress()
                        .note(input.location() + " has no quality flag " + flag + ". Choose among "
                                + String.join(",", known) + " with `quality=FLAGS`.");
            }
        }
        return required;
    }

    private static List<String> words(Dataset dataset) {
        Object data = dataset.getSize() <= Long.SIZE ? dataset.getData() : "";
        String[] words = data instanceof String[] many ? many : new String[] {String.valueOf(data)};
        return Arrays.stream(words).map(String::strip).toList();
    }

    /** Strain in which the mask's entry k, if it failed, blanks {@code width} samples from {@code lag + k * width}. */
    private record Masked(Values strain, BitSet failed, double lag, double width) implements Values {
        @Override
        public void read(long first, long stride, int count, double[] into, int offset) throws IOException {
            strain.read(first, stride, count, into, offset);
            int entry = failed.nextSetBit((int) Math.max(0, ((double) first - lag) / width - 1));
            while (entry >= 0 && place(entry, first, stride, count) < count) {
                int from = place(entry, first, stride, count);
                Arrays.fill(into, offset + from, offset + place(entry + 1, first, stride, count), Double.NaN);
                entry = failed.nextSetBit(entry + 1);
            }
        }

        /** Where an entry starts among the values read. */
        private int place(int entry, long first, long stride, int count) {
            double sample = Math.rint(lag + entry * width);
            return (int) Math.max(0, Math.min(count, Math.ceil((sample - (double) first) / (double) stride)));
        }
    }
}
