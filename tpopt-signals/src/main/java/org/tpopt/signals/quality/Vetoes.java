package org.tpopt.signals.quality;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;

/** The times of one channel that are not searched: those that fail quality flags, and those of hardware injections. */
public final class Vetoes {
    public static final Option<String> QUALITY = Option.text(
                    "quality",
                    "the flags that a second must pass, such as DATA,CBC_CAT1,CBC_CAT2; bits by number, as 0,1 or !4 for one that must be clear; or none")
            .withDefault(MaskLayout.GWOSC_QUALITY.usualFlags());
    public static final Option<String> INJECTIONS = Option.choice(
                    "injections", "what to do with seconds that hold a transient hardware injection", "skip", "search")
            .withDefault("skip");

    /** Continuous-wave and stochastic injections run for weeks, and look nothing like an event. */
    private static final List<String> TRANSIENTS = List.of("CBC", "burst", "detchar");

    /** A mask that a file may have. It is read only if the options need it, so a damaged one can be passed over. */
    public interface StoredMask {
        Optional<BitMask> read() throws IOException;
    }

    private final Input input;
    private final String origin;
    private final List<FlaggedTimes> vetoed = new ArrayList<>();

    /** Starts with none. The origin is the file, and the channel if it has several, for messages. */
    public Vetoes(Input input, String origin) {
        this.input = input;
        this.origin = origin;
    }

    /** Whether the user lets a file's quality flags count. */
    public static boolean heedsQuality(Input input) {
        return !input.options().get(QUALITY).equalsIgnoreCase("none");
    }

    /** Vetoes what the masks and the options call for, and tells the user. */
    public void add(StoredMask quality, StoredMask injections) throws IOException {
        Optional<BitMask> flags = heedsQuality(input) ? read(quality, "`quality=none`") : Optional.empty();
        flags.ifPresent(this::addFailures);
        if (input.options().get(INJECTIONS).equals("skip")) {
            Optional<BitMask> mask = read(injections, "`injections=search`");
            if (mask.isPresent()) {
                addInjections(mask.get(), flags.isPresent() ? flags : readIfSound(quality));
            }
        }
    }

    /** The recording with NaN at the vetoed times. */
    public Recording apply(Recording recording) {
        return vetoed.isEmpty() ? recording : new VetoedRecording(recording, List.copyOf(vetoed));
    }

    private static Optional<BitMask> read(StoredMask mask, String remedy) throws IOException {
        try {
            return mask.read();
        } catch (InputException e) {
            throw new InputException(e.getMessage() + " If only that mask is at fault, say " + remedy + ".", e);
        }
    }

    /** A quality mask that the user has waived still tells where data are missing, but must not stand in the way. */
    private static Optional<BitMask> readIfSound(StoredMask mask) throws IOException {
        try {
            return mask.read();
        } catch (InputException e) {
            return Optional.empty();
        }
    }

    private void addFailures(BitMask mask) {
        boolean chosen = input.options().asMap().containsKey(QUALITY.name());
        String flags = chosen ? input.options().get(QUALITY) : mask.usualFlags();
        if (flags.isEmpty()) {
            throw new InputException(
                    origin
                            + ": what the bits of its mask mean is not known. Say which must be set, from 0, as in `quality=0,1`.");
        }
        Map<Boolean, List<String>> byClear = Stream.of(
                        flags.toUpperCase(Locale.ROOT).split(",", -1))
                .map(String::strip)
                .collect(Collectors.partitioningBy(flag -> flag.startsWith("!")));
        long set = bits(mask, byClear.getOrDefault(false, List.of()), chosen);
        long clear = bits(
                mask,
                byClear.getOrDefault(true, List.of()).stream()
                        .map(flag -> flag.substring(1))
                        .toList(),
                chosen);
        FlaggedTimes failed = mask.where(entry -> (entry & set) != set || (entry & clear) != 0);
        if (!failed.isEmpty()) {
            vetoed.add(failed);
            note(": " + FlaggedTimes.plain(failed.seconds()) + " of "
                    + FlaggedTimes.plain(mask.where(entry -> true).seconds()) + " s fail the flags " + flags
                    + " and are not searched. To ignore the flags, say `quality=none`.");
        }
    }

    private long bits(BitMask mask, List<String> flags, boolean chosen) {
        String known = String.join(",", mask.names());
        long required = 0;
        for (String flag : flags) {
            long bit = flag.matches("[0-5]?[0-9]") ? 1L << Integer.parseInt(flag) : mask.bits(flag::equalsIgnoreCase);
            if (bit == 0 && chosen) {
                throw new InputException(origin + " has no quality flag '" + flag
                        + "'. Give `quality=FLAGS` with some of " + known + ", with bits by their numbers, or none.");
            }
            if (bit == 0) {
                note(" has no quality flag " + flag + ". Choose among " + known + " with `quality=FLAGS`.");
            }
            required |= bit;
        }
        return required;
    }

    private void addInjections(BitMask mask, Optional<BitMask> quality) {
        // Since the first observing run a set bit means no injection, as in NO_CBC_HW_INJ. Before, as in HW_CBC, it
        // meant one.
        long inverted = mask.bits(name -> name.matches("(?i)NO_.*(HW|INJ).*"));
        List<FlaggedTimes> unsearched = new ArrayList<>(vetoed);
        // Where data are missing the mask is filled with zeros, which would read as every kind of injection at once.
        if (quality.isPresent()) {
            long present = quality.get().bits(name -> name.matches("DATA|HOFT_OK"));
            unsearched.add(quality.get().where(entry -> (entry & present) != present));
        }
        if (Long.bitCount(inverted) > 1) {
            FlaggedTimes zeros = mask.where(entry -> (entry & inverted) == 0).without(unsearched);
            boolean blank = mask.where(entry -> (entry & inverted) != 0).isEmpty();
            if (blank && !zeros.isEmpty()) {
                note(": the injection mask is zero throughout, so hardware injections cannot be told from events.");
            }
            if (blank || quality.isEmpty()) {
                unsearched.add(zeros);
            }
        }
        List<String> found = new ArrayList<>();
        for (String kind : TRANSIENTS) {
            long bits = mask.bits(name -> name.matches("(?i)(?=.*(HW|INJ)).*" + kind + ".*"));
            FlaggedTimes injected =
                    mask.where(entry -> ((entry ^ inverted) & bits) != 0).without(unsearched);
            if (!injected.isEmpty()) {
                vetoed.add(injected);
                found.add(kind + " at GPS " + String.join(", ", injected.inWords()));
            }
        }
        if (!found.isEmpty()) {
            note(" holds hardware injections, which are not searched: " + String.join("; ", found)
                    + ". To search them, say `injections=search`.");
        }
    }

    private void note(String message) {
        input.progress().note(origin + message);
    }
}
