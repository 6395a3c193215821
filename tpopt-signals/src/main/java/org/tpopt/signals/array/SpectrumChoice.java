package org.tpopt.signals.array;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Spectrum;
import org.tpopt.api.Spectrum.Density;

/** The choice, among the spectra of a file, of one for each detector. */
public final class SpectrumChoice {
    public static final Option<String> SPECTRUM = Option.text(
            "spectrum",
            "the column or dataset of a file of several noise spectra, by a word of its name or its number");

    private SpectrumChoice() {}

    /** By detector, or under the empty name if the file names none. */
    public static Map<String, Spectrum> read(Input input, List<StoredSpectrum> all, Density stated) throws IOException {
        List<StoredSpectrum> named = all;
        // A dataset's whole name can mean nothing else, though a part of it may be meant for the recording.
        Optional<String> chosen = input.options()
                .find(SPECTRUM)
                .or(() -> input.options()
                        .find(DatasetChoice.DATASET)
                        .filter(path -> all.stream().anyMatch(one -> path.matches("/?" + Pattern.quote(one.name())))));
        if (chosen.isPresent() && all.size() > 1) {
            named = matching(all, chosen.get());
            if (named.isEmpty()) {
                throw unsettled(input, all, "and none is '" + chosen.get() + "'");
            }
        }
        List<StoredSpectrum> fitting = named.stream()
                .filter(one -> one.density().orElse(stated) == stated)
                .toList();
        if (fitting.isEmpty()) {
            boolean power = stated == Density.AMPLITUDE;
            throw new InputException(
                    input.location() + " says that '" + named.get(0).name() + "' is "
                            + (power ? "a power" : "an amplitude") + " spectral density. Give it with `"
                            + (power ? "psd FILE`, not `asd FILE`." : "asd FILE`, not `psd FILE`."));
        }
        Map<String, List<StoredSpectrum>> byDetector = fitting.stream()
                .collect(Collectors.groupingBy(StoredSpectrum::detector, TreeMap::new, Collectors.toList()));
        if (byDetector.size() == 2 && byDetector.containsKey("")) {
            // Left alone, the named one would serve every detector, as Virgo's would of the columns LIGO and Virgo.
            throw unsettled(input, fitting, "and names only one detector");
        }
        if (byDetector.size() > 2 && byDetector.containsKey("")) {
            input.progress()
                    .note(input.location() + ": these name no detector, and are left out: "
                            + names(byDetector.getOrDefault("", List.of())) + ".");
            byDetector.remove("");
        }
        Map<String, Spectrum> spectra = new TreeMap<>();
        for (Map.Entry<String, List<StoredSpectrum>> detector : byDetector.entrySet()) {
            spectra.put(detector.getKey(), only(input, detector.getValue()));
        }
        return spectra;
    }

    /** Several will do if they are the same, as those of a catalogue's analyses of one event often are. */
    private static Spectrum only(Input input, List<StoredSpectrum> rivals) throws IOException {
        List<StoredSpectrum> left = rivals;
        // These options may be meant for the recording, so they count only where they settle something.
        for (Option<String> option : List.of(DatasetChoice.DATASET, Sheet.CHANNEL)) {
            Optional<String> name = input.options().find(option);
            List<StoredSpectrum> matches = name.isPresent() ? matching(left, name.get()) : List.of();
            if (left.size() > 1 && matches.size() == 1) {
                left = matches;
                input.progress()
                        .note(input.location() + ": its spectrum '" + names(left) + "' is read, as `" + option.name()
                                + "=" + name.orElseThrow() + "` says.");
            }
        }
        Spectrum first = left.get(0).loader().load();
        for (StoredSpectrum rival : left.subList(1, left.size())) {
            Spectrum other = rival.loader().load();
            if (!Arrays.equals(other.frequencies(), first.frequencies())
                    || !Arrays.equals(other.power(), first.power())) {
                throw unsettled(input, left, "for the same data");
            }
        }
        return first;
    }

    /** Those of this very name; or else the one at this place, from 1; or else those with it as a part of theirs. */
    private static List<StoredSpectrum> matching(List<StoredSpectrum> all, String choice) {
        String name = choice.replaceAll("^/|/$", "");
        Pattern part = Pattern.compile("(?<![a-z0-9])" + Pattern.quote(name.toLowerCase(Locale.ROOT)) + "(?![a-z0-9])");
        List<Predicate<Integer>> tests = List.of(
                i -> all.get(i).name().equals(name),
                i -> name.equals(Integer.toString(i + 1)),
                i -> all.get(i).name().startsWith(name + "/"),
                i -> !name.isEmpty()
                        && (all.get(i).detector().equals(name)
                                || part.matcher(all.get(i).name().toLowerCase(Locale.ROOT))
                                        .find()));
        return tests.stream()
                .map(test -> IntStream.range(0, all.size())
                        .boxed()
                        .filter(test)
                        .map(all::get)
                        .toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    private static InputException unsettled(Input input, List<StoredSpectrum> spectra, String problem) {
        return new InputException(input.location() + " holds " + spectra.size() + " spectra (" + names(spectra) + ") "
                + problem + ". Choose with `spectrum=NAME`, where a word or a group of the name will do. If it is a"
                + " complex series, it is no noise spectrum.");
    }

    private static String names(List<StoredSpectrum> spectra) {
        return Listing.of(spectra.stream().map(StoredSpectrum::name).toList());
    }
}
