package org.tpopt.scan.network.report;

import static org.tpopt.report.Numbers.decimals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.tpopt.report.Colours;
import org.tpopt.report.Figure;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.output.OutputTable;
import org.tpopt.scan.output.Phrases;

/** The report's pictures of events. */
final class EventFigures {
    /** The SNR at the top of a picture's colours, unless the data are louder. Noise seldom passes 4. */
    private static final double BRIGHT = 5;

    private static final int MOST_EVENTS = 2000;
    private static final int LINE_POINTS = 60;

    private EventFigures() {}

    static Figure timeFrequency(Trigger trigger, Spectrogram picture) {
        double top = Math.max(
                BRIGHT,
                Arrays.stream(picture.snrs())
                        .flatMapToDouble(Arrays::stream)
                        .max()
                        .orElseThrow());
        int columns = picture.times().length;
        int colours = Colours.SCALE.size();
        List<Figure.Series> series = new ArrayList<>();
        for (int level = colours - 1; level >= 0; level--) {
            int own = level;
            // Colours go by energy, which leaves the noise dark.
            int[] tiles = IntStream.range(0, picture.hertz().length * columns)
                    .filter(i -> own
                            == Math.min(colours - 1, (int)
                                    (colours * Math.pow(picture.snrs()[i / columns][i % columns] / top, 2))))
                    .toArray();
            series.add(Figure.Series.of(
                    "SNR from " + decimals(top * Math.sqrt((double) level / colours), 1),
                    Figure.Style.TILES,
                    Colours.SCALE.get(level),
                    Arrays.stream(tiles)
                            .mapToDouble(i -> picture.times()[i % columns])
                            .toArray(),
                    Arrays.stream(tiles)
                            .mapToDouble(i -> picture.hertz()[i / columns])
                            .toArray()));
        }
        series.add(Figure.Series.of(
                "recovered track", Figure.Style.LINE, Colours.VERMILION, picture.track(), picture.hertz()));
        return new Figure(
                "time-frequency",
                title(trigger),
                Figure.Axis.linear("seconds from the peak"),
                Figure.Axis.log("frequency in hertz"),
                series);
    }

    static Figure waveform(Trigger trigger, EventPlot plot) {
        return Phrases.overData(
                "closeup", title(trigger), "peak", plot.times(), plot.data(), "recovered", plot.waveform());
    }

    /**
     * Of coincidences, of which there must be some. Noise makes T x far of them at a rate of far or less, in a time T.
     */
    static Figure againstBackground(NetworkResult result) {
        double years = result.coincidentSeconds() / Phrases.YEAR;
        double[] waits = OutputTable.loudest(result.coincidences(), event -> -event.far(), MOST_EVENTS).stream()
                .mapToDouble(event -> 1 / (event.far() * Phrases.YEAR))
                .toArray();
        double shortest = Math.min(waits[waits.length - 1], years);
        double longest = Math.max(waits[0], 10 * years);
        double[] line = IntStream.rangeClosed(0, LINE_POINTS)
                .mapToDouble(i -> shortest * Math.pow(longest / shortest, (double) i / LINE_POINTS))
                .toArray();
        double[] means = Arrays.stream(line).map(wait -> years / wait).toArray();
        DoubleFunction<double[]> band = chance ->
                Arrays.stream(means).map(mean -> poissonQuantile(mean, chance)).toArray();
        return new Figure(
                "background",
                "Events against the background's expectation",
                Figure.Axis.log("years for one false alarm"),
                Figure.Axis.log("events as rare or rarer"),
                List.of(
                        Figure.Series.of(
                                "expected of noise",
                                Figure.Style.LINE,
                                Colours.BLACK,
                                line,
                                Arrays.stream(means)
                                        .map(mean -> mean < 0.1 ? Double.NaN : mean)
                                        .toArray()),
                        Figure.Series.of("95% band", Figure.Style.DASHES, Colours.GREY, line, band.apply(0.975)),
                        Figure.Series.of("", Figure.Style.DASHES, Colours.GREY, line, band.apply(0.025)),
                        Figure.Series.of(
                                "found",
                                Figure.Style.DOTS,
                                Colours.VERMILION,
                                waits,
                                IntStream.rangeClosed(1, waits.length)
                                        .asDoubleStream()
                                        .toArray())));
    }

    /**
     * The least count that is not passed with the given chance. Terms go by their logarithms, which do not underflow.
     */
    private static int poissonQuantile(double mean, double chance) {
        int count = 0;
        double logTerm = -mean;
        for (double sum = Math.exp(logTerm); sum < chance; sum += Math.exp(logTerm)) {
            logTerm += Math.log(mean / ++count);
        }
        return count;
    }

    private static String title(Trigger trigger) {
        return trigger.instrument() + " at " + decimals(trigger.time(), 4) + ", SNR " + decimals(trigger.snr(), 1);
    }
}
