package org.tpopt.signals.array;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;

/** The channels that {@code channel=A,B} keeps: each is a name, a pattern with * and ?, or a number from 1. */
public final class ChannelChoice {
    private ChannelChoice() {}

    /** The different channels of some recordings, in order. */
    public static List<String> names(List<Recording> recordings) {
        return recordings.stream().map(Recording::channel).distinct().toList();
    }

    /** The input with no choice of channels. */
    public static Input ofAll(Input input) {
        return new Input(input.location(), input.options().without(List.of(Sheet.CHANNEL.name())), input.progress());
    }

    /** The recordings of the chosen channels. The others are closed, as all are if the choice is refused. */
    public static List<Recording> narrow(Input input, List<Recording> recordings) throws IOException {
        List<String> names = names(recordings);
        Set<String> kept = new HashSet<>();
        try {
            among(input, input.location(), names).forEach(place -> kept.add(names.get(place)));
            return recordings.stream()
                    .filter(one -> kept.contains(one.channel()))
                    .toList();
        } finally {
            for (Recording one : recordings) {
                if (!kept.contains(one.channel())) {
                    one.close();
                }
            }
        }
    }

    /** The recordings, which must all be of one channel. */
    public static List<Recording> requireOne(Input input, List<Recording> recordings) {
        List<String> names = names(recordings);
        if (names.size() > 1) {
            throw new InputException(input.location() + " has " + names.size() + " channels (" + Listing.of(names)
                    + "). Choose one with `channel=NAME`.");
        }
        return recordings;
    }

    /** The places of the chosen names, or of all. One choice serves many files, so each need hold only part of it. */
    public static List<Integer> among(Input input, String origin, List<String> names) {
        Optional<String> chosen = input.options().find(Sheet.CHANNEL);
        if (chosen.isEmpty() || names.isEmpty()) {
            return IntStream.range(0, names.size()).boxed().toList();
        }
        SortedSet<Integer> places = new TreeSet<>();
        List<String> absent = new ArrayList<>();
        for (String word : names.contains(chosen.get())
                ? List.of(chosen.get())
                : List.of(chosen.get().split(",", -1))) {
            List<Integer> found = matching(word.strip(), names);
            places.addAll(found);
            if (found.isEmpty()) {
                absent.add("'" + word.strip() + "'");
            }
        }
        if (places.isEmpty()) {
            throw new InputException(origin + " has the channels " + Listing.of(names) + ", and none is "
                    + String.join(" or ", absent) + ". Name some of them with `channel=A,B`, or leave the file out.");
        }
        if (!absent.isEmpty() && names.size() > 1) {
            input.progress().note(origin + " has no channel " + Listing.of(absent) + ".");
        }
        return List.copyOf(places);
    }

    /** Whether a word of a choice may be a number or a pattern, and so stand for a channel of another name. */
    public static boolean isIndirect(String word) {
        return word.matches("[0-9]+|.*[*?].*");
    }

    private static List<Integer> matching(String word, List<String> names) {
        if (names.contains(word)) {
            return List.of(names.indexOf(word));
        }
        if (word.matches("[1-9][0-9]{0,8}")) {
            int number = Integer.parseInt(word);
            return number <= names.size() ? List.of(number - 1) : List.of();
        }
        Pattern pattern =
                Pattern.compile(Pattern.quote(word).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"));
        return IntStream.range(0, names.size())
                .filter(place -> pattern.matcher(names.get(place)).matches())
                .boxed()
                .toList();
    }
}
