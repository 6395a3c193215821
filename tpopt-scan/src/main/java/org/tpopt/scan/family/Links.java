package org.tpopt.scan.family;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tpopt.core.io.ModelData;

/**
 * Templates that resemble a given one.
 *
 * @param templates their indices in the model
 * @param delays for each, the seconds by which its peak follows the given template's when the two match best
 */
public record Links(int[] templates, float[] delays) {
    public int size() {
        return templates.length;
    }

    /** Adds {@code name.count} (int32 for each list), {@code name.templates} (int32) and {@code name.delays} (float32). */
    public static void store(ModelData data, String name, List<Links> lists) {
        data.put(name + ".count", lists.stream().mapToInt(Links::size).toArray())
                .put(
                        name + ".templates",
                        lists.stream()
                                .flatMapToInt(l -> Arrays.stream(l.templates()))
                                .toArray())
                .put(name + ".delays", Entries.join(lists, Links::delays));
    }

    /** Lists of {@code least} or more, among so many templates. */
    public static List<Links> load(ModelData data, String name, int least, int templateCount) {
        int[] templates = data.ints(name + ".templates");
        float[] delays = data.floats(name + ".delays");
        boolean sound = delays.length == templates.length;
        for (int i = 0; sound && i < templates.length; i++) {
            sound = templates[i] >= 0 && templates[i] < templateCount && Float.isFinite(delays[i]);
        }
        data.require(sound, name + ".templates");
        List<Links> lists = new ArrayList<>();
        int at = 0;
        for (int count : Entries.counts(data, name + ".count", least, templates.length)) {
            lists.add(new Links(
                    Arrays.copyOfRange(templates, at, at + count), Arrays.copyOfRange(delays, at, at + count)));
            at += count;
        }
        return List.copyOf(lists);
    }
}
