package org.tpopt.scan.run;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.api.Spectrum;
import org.tpopt.core.io.ModelData;
import org.tpopt.scan.condition.Interval;

/** Lists as entries of the model file's container, in which spans and their results are stored and sent. */
final class Entries {
    private Entries() {}

    static void putTexts(ModelData data, String name, List<String> texts) {
        data.put(name, texts.size());
        for (int i = 0; i < texts.size(); i++) {
            data.put(name + "." + i, texts.get(i));
        }
    }

    static List<String> texts(ModelData data, String name) {
        return IntStream.range(0, data.integer(name))
                .mapToObj(i -> data.text(name + "." + i))
                .toList();
    }

    static void putSpectrum(ModelData data, String name, Spectrum spectrum) {
        data.put(name + ".frequencies", spectrum.frequencies()).put(name, spectrum.power());
    }

    static Spectrum spectrum(ModelData data, String name) {
        return new Spectrum(data.doubles(name + ".frequencies"), data.doubles(name));
    }

    static void putIntervals(ModelData data, String name, List<Interval> intervals) {
        data.put(
                name,
                intervals.stream()
                        .flatMapToDouble(interval -> DoubleStream.of(interval.start(), interval.end()))
                        .toArray());
    }

    static List<Interval> intervals(ModelData data, String name) {
        double[] ends = data.doubles(name);
        return IntStream.range(0, ends.length / 2)
                .mapToObj(i -> new Interval(ends[2 * i], ends[2 * i + 1]))
                .toList();
    }
}
