package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.api.Input;
import org.tpopt.api.Recording;

/** A recording that was read whole, and what its source told the user. */
record Reading(String detector, double start, double rate, double[] samples, String notes) {
    static List<Reading> all(Input input) throws IOException {
        List<String> notes = new ArrayList<>();
        List<Reading> readings = new ArrayList<>();
        for (Recording one :
                Samples.SOURCES.openRecordings(new Input(input.location(), input.options(), new Notes(notes)))) {
            try (one) {
                readings.add(new Reading(
                        one.detector(), one.start(), one.rate(), Samples.all(one), String.join("\n", notes)));
            }
        }
        return readings;
    }

    static Reading only(Input input) throws IOException {
        List<Reading> readings = all(input);
        assertThat(readings).hasSize(1);
        return readings.get(0);
    }

    /** The indices of the samples that are NaN. */
    int[] missing() {
        return IntStream.range(0, samples.length)
                .filter(i -> Double.isNaN(samples[i]))
                .toArray();
    }
}
