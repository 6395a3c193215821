package org.tpopt.signals.gwf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.signals.array.ChannelChoice;
import org.tpopt.signals.array.InstrumentNames;
import org.tpopt.signals.array.Listing;
import org.tpopt.signals.array.Sheet;
import org.tpopt.signals.quality.MaskLayout;

/** What the name of a channel says about it, and so which channels of a file are meant. */
final class ChannelNames {
    static final Pattern QUALITY_MASK = Pattern.compile("DQMASK", Pattern.CASE_INSENSITIVE);
    static final Pattern INJECTION_MASK = Pattern.compile("INJMASK", Pattern.CASE_INSENSITIVE);
    static final Pattern STATE_VECTOR = Pattern.compile(":((GDS|DCS)-CALIB|DQ_ANALYSIS|DET-DQ)_STATE_VECTOR");

    /** That of LIGO, KAGRA and GWOSC; Virgo's two; and GEO's. */
    private static final Pattern STRAIN =
            Pattern.compile("STRAIN|:Hrec_hoft|:h_[0-9]+Hz|:DER_DATA_H", Pattern.CASE_INSENSITIVE);

    private static final Pattern PREFIX = Pattern.compile("[A-Z][0-9]:");

    private final Input input;
    private final boolean allChannels;
    private final List<String> asked;
    private final List<String> askedMasks;

    /** With {@code allChannels}, every series but the masks is meant, unless some are chosen. */
    ChannelNames(Input input, boolean allChannels) {
        this.allChannels = allChannels;
        this.input = input;
        asked = listed(Sheet.CHANNEL);
        askedMasks = listed(GwfSource.MASK);
    }

    private List<String> listed(Option<String> option) {
        return Arrays.stream(input.options().find(option).orElse("").split(","))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
    }

    static String detector(String name, Input input) {
        return PREFIX.matcher(name).lookingAt() ? name.substring(0, 2) : InstrumentNames.in(name, input);
    }

    /** What the bits of a mask of this name mean. */
    static MaskLayout layout(String mask) {
        if (STATE_VECTOR.matcher(mask).find()) {
            return mask.contains(":DET-DQ") ? MaskLayout.KAGRA_STATE_VECTOR : MaskLayout.STATE_VECTOR;
        }
        if (INJECTION_MASK.matcher(mask).find()) {
            return MaskLayout.GWOSC_INJECTIONS;
        }
        return QUALITY_MASK.matcher(mask).find() ? MaskLayout.GWOSC_QUALITY : MaskLayout.UNKNOWN;
    }

    boolean isMask(String name) {
        return askedMasks.contains(name) || isKnownMask(name);
    }

    static boolean isKnownMask(String name) {
        return QUALITY_MASK.matcher(name).find()
                || INJECTION_MASK.matcher(name).find()
                || STATE_VECTOR.matcher(name).find();
    }

    boolean isStrain(String name) {
        return STRAIN.matcher(name).find() && !isMask(name);
    }

    /** Whether a channel may turn out to be needed, before the others are known. */
    boolean mayBeNeeded(String name) {
        if (allChannels && (asked.isEmpty() || asked.stream().anyMatch(ChannelChoice::isIndirect))) {
            return true;
        }
        return isMask(name) || (asked.isEmpty() ? isStrain(name) : asked.contains(name));
    }

    /** The channels to read, out of all that a file holds. */
    List<String> choose(Collection<String> all) {
        if (all.isEmpty()) {
            throw new InputException(input.location() + " holds no time series. Give a frame file that holds strain.");
        }
        if (allChannels) {
            List<String> series = all.stream()
                    .filter(name -> !isMask(name) || asked.contains(name))
                    .toList();
            return ChannelChoice.among(input, input.location(), series).stream()
                    .map(series::get)
                    .toList();
        }
        return asked.isEmpty() ? obvious(all) : named(all);
    }

    /** The mask of a kind that goes with a channel: of those of its detector, the one that is named most like it. */
    Optional<String> mask(Pattern kind, String channel, Collection<String> all) {
        return all.stream()
                .filter(name -> kind.matcher(name).find() && isOfOneDetector(name, channel))
                .max(Comparator.comparingInt(name -> sharedStart(name, channel)));
    }

    /** The mask that the user names for a channel's detector, which the file must then have. */
    Optional<String> askedMask(String channel, Collection<String> all) {
        Optional<String> mask = askedMasks.stream()
                .filter(name ->
                        isOfOneDetector(name, channel) || !PREFIX.matcher(name).lookingAt())
                .findFirst();
        if (mask.isPresent() && !all.contains(mask.get())) {
            throw new InputException(input.location() + " has no channel " + mask.get() + ", but "
                    + Listing.of(List.copyOf(all)) + ". Name one of those with `quality-channel=NAME`.");
        }
        if (mask.isEmpty() && !askedMasks.isEmpty()) {
            input.progress().note(input.location() + ": `quality-channel=NAME` names no mask for " + channel + ".");
        }
        return mask;
    }

    private List<String> obvious(Collection<String> all) {
        List<String> series = all.stream().filter(name -> !isMask(name)).toList();
        List<String> strain = series.stream().filter(this::isStrain).toList();
        List<String> likely = strain.isEmpty() ? series : strain;
        long detectors =
                likely.stream().map(name -> detector(name, input)).distinct().count();
        if (likely.isEmpty() || detectors < likely.size()) {
            throw refusal(all, ", and which to search is not obvious");
        }
        if (likely.size() < series.size()) {
            input.progress()
                    .note(input.location() + ": read " + Listing.of(likely) + " of its " + all.size()
                            + " channels. To choose another, say `channel=NAME`.");
        }
        return likely;
    }

    /** A name that the file lacks may be meant for other files, unless that leaves out one of this file's detectors. */
    private List<String> named(Collection<String> all) {
        List<String> found = asked.stream().filter(all::contains).toList();
        for (String name : asked) {
            boolean leavesOut = found.stream().noneMatch(other -> isOfOneDetector(name, other))
                    && all.stream().anyMatch(other -> isOfOneDetector(name, other));
            if (leavesOut) {
                throw refusal(all, ", and none is '" + name + "'");
            }
        }
        if (found.isEmpty()) {
            throw refusal(all, ", and none is '" + String.join("' or '", asked) + "'");
        }
        return found;
    }

    /** Only a few can be listed, so those that contain what was asked for come first, and then strain. */
    private InputException refusal(Collection<String> all, String problem) {
        List<String> sorted = new ArrayList<>(all);
        sorted.sort(Comparator.comparingInt(name -> resemblesAsked(name) ? 0 : isStrain(name) ? 1 : 2));
        return new InputException(input.location() + " has " + all.size() + " time series (" + Listing.of(sorted) + ")"
                + problem + ". Choose with `channel=NAME`, or one for each detector with `channel=NAME,NAME`.");
    }

    private boolean resemblesAsked(String name) {
        return asked.stream().anyMatch(part -> name.toUpperCase(Locale.ROOT).contains(part.toUpperCase(Locale.ROOT)));
    }

    private boolean isOfOneDetector(String name, String other) {
        return detector(name, input).equals(detector(other, input));
    }

    private static int sharedStart(String name, String other) {
        return Arrays.mismatch(name.toCharArray(), other.toCharArray());
    }
}
