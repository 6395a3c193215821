package org.tpopt.experiments.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.core.math.Seeds;
import org.tpopt.experiments.file.Section;
import org.tpopt.report.Colours;
import org.tpopt.report.Figure;
import org.tpopt.report.Figure.Axis;
import org.tpopt.report.Figure.Series;
import org.tpopt.report.Figure.Style;
import org.tpopt.report.Numbers;

/** Pictures of the family itself, which need no detector. */
final class FamilyPictures {
    private FamilyPictures() {}

    /** A test signal, alone and in noise. */
    record WaveformPicture(int signal, double noise) implements Picture {
        @Override
        public String heading() {
            return "A signal";
        }

        @Override
        public String caption() {
            return "Test signal " + signal + ", at unit norm.";
        }

        @Override
        public void check(StudyData data, Section table) {
            Picture.checkSignal(signal, data, table);
        }

        @Override
        public List<Figure> draw(StudyData data, DetectorEvaluator evaluator) {
            OptionalDouble rate = data.examples().sampleRate();
            double[] clean = Picture.widen(data.signals().signals().row(signal));
            double[] times = IntStream.range(0, clean.length)
                    .mapToDouble(i -> i / rate.orElse(1))
                    .toArray();
            Axis time = Axis.linear(rate.isPresent() ? "time (s)" : "sample");
            Axis amplitude = Axis.linear("amplitude");
            List<Figure> figures = new ArrayList<>(List.of(new Figure(
                    "waveform",
                    "The signal",
                    time,
                    amplitude,
                    List.of(Series.of("", Style.LINE, Colours.category(0), times, clean)))));
            if (noise > 0) {
                figures.add(new Figure(
                        "observation",
                        "In noise " + Numbers.plain(noise),
                        time,
                        amplitude,
                        List.of(
                                Series.of(
                                        "observation",
                                        Style.LINE,
                                        Colours.GREY,
                                        times,
                                        Picture.widen(data.observation(signal, noise))),
                                Series.of("signal", Style.LINE, Colours.category(0), times, clean))));
            }
            return figures;
        }
    }

    /** The first two coordinates of the examples; with more, of the slice where the third is near its median. */
    record EmbeddingPicture(int dimension, String colour, Options options) implements Picture {
        private static final int MAX_POINTS = 2500;
        private static final double SLICE = 0.25;

        @Override
        public String heading() {
            return "The embedding";
        }

        @Override
        public String caption() {
            return (dimension > 2
                            ? "The quarter of the examples whose third coordinate is nearest its median"
                            : "Examples")
                    + ", at most 2,500 of them, in an embedding of " + dimension + " dimensions.";
        }

        @Override
        public void check(StudyData data, Section table) {
            if (!colour.isEmpty()) {
                Picture.checkSum("colour", colour, data, table);
            }
        }

        @Override
        public List<Figure> draw(StudyData data, DetectorEvaluator evaluator) {
            Matrix all = evaluator.services(options).embed(data.examples().signals(), dimension, 1);
            IntStream rows = Arrays.stream(Seeds.sample(Seeds.stream(1, "picture", 0), all.rows(), all.rows()));
            if (dimension > 2) {
                double[] depths = Arrays.stream(Picture.column(all, 2)).sorted().toArray();
                double low = depths[(int) (depths.length * (1 - SLICE) / 2)];
                double high = depths[(int) (depths.length * (1 + SLICE) / 2)];
                rows = rows.filter(row -> all.get(row, 2) >= low && all.get(row, 2) <= high);
            }
            int[] shown = rows.limit(MAX_POINTS).toArray();
            double[] x = Picture.column(all.select(shown), 0);
            double[] y = Picture.column(all.select(shown), 1);
            List<Series> series = colour.isEmpty()
                    ? List.of(Series.of("", Style.DOTS, Colours.category(0), x, y))
                    : new Shading(
                                    x,
                                    y,
                                    Picture.sum(
                                            colour, data.examples().parameters().select(shown)))
                            .series(Style.DOTS);
            String title = (dimension > 2 ? "A slice of the embedding" : "The embedding")
                    + (colour.isEmpty() ? "" : ", coloured by " + colour);
            return List.of(
                    new Figure("embedding", title, Axis.linear("coordinate 1"), Axis.linear("coordinate 2"), series));
        }
    }

    /** The correlation of the examples with one test signal, over two sums of their physical parameters. */
    record LandscapePicture(int signal, String x, String y) implements Picture {
        @Override
        public String heading() {
            return "The landscape in physical parameters";
        }

        @Override
        public String caption() {
            return "The correlation of each example with test signal " + signal + ", averaged in each tile over the"
                    + " parameters that are not shown. White tiles hold no example.";
        }

        @Override
        public void check(StudyData data, Section table) {
            Picture.checkSignal(signal, data, table);
            Picture.checkSum("x", x, data, table);
            Picture.checkSum("y", y, data, table);
        }

        @Override
        public List<Figure> draw(StudyData data, DetectorEvaluator evaluator) {
            Matrix correlations = evaluator
                    .compute()
                    .multiplyTransposed(
                            data.examples().signals(), data.signals().signals().slice(signal, signal + 1));
            List<Series> series = new ArrayList<>(new Shading(
                            Picture.sum(x, data.examples().parameters()),
                            Picture.sum(y, data.examples().parameters()),
                            Picture.column(correlations, 0))
                    .tiled()
                    .series(Style.TILES));
            series.add(Series.of(
                    "the signal",
                    Style.CIRCLES,
                    Colours.VERMILION,
                    new double[] {Picture.sum(x, data.signals().parameters())[signal]},
                    new double[] {Picture.sum(y, data.signals().parameters())[signal]}));
            return List.of(
                    new Figure("landscape", "Correlation with one signal", Axis.linear(x), Axis.linear(y), series));
        }
    }
}
