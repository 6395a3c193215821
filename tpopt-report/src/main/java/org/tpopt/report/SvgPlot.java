package org.tpopt.report;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Draws a {@link Figure} as SVG. Java's plotting libraries measure their text with AWT, which fails on a machine that
 * has no font, as a cluster's nodes often have none. Here the text is left to the reader's browser.
 */
final class SvgPlot {
    private static final int WIDTH = 760;
    private static final int HEIGHT = 420;
    private static final int LEFT = 84;
    private static final int TOP = 40;
    private static final int BOTTOM = HEIGHT - 54;

    /** A generous mean width of a character, in pixels. */
    private static final double CHARACTER = 7.2;

    private static final String GRID = "#e4e4e4";

    /** Path data around the current point: a shape for each colour, so that a reader need not rely on colour. */
    private static final List<String> SHAPES = List.of(
            "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
            "m-3-3h6v6h-6z",
            "m0-4l4 7h-8z",
            "m0-4l4 4l-4 4l-4-4z",
            "m0 4l4-7h-8z",
            "m-4-4l8 8m0-8l-8 8",
            "m-5 0h10m-5-5v10");

    private static final String CIRCLE = "m-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0";

    private final Figure figure;
    private final StringBuilder svg = new StringBuilder();
    private final PlotScale x;
    private final PlotScale y;

    private SvgPlot(Figure figure) {
        this.figure = figure;
        int longest = figure.series().stream()
                .mapToInt(one -> one.name().length())
                .max()
                .orElse(0);
        int legend = longest == 0 ? 24 : (int) Math.min(WIDTH / 2.0, 52 + CHARACTER * longest);
        x = PlotScale.over(
                figure.series().stream().flatMapToDouble(one -> Arrays.stream(one.x())),
                figure.x().logarithmic(),
                LEFT,
                WIDTH - legend);
        y = PlotScale.over(
                figure.series().stream().flatMapToDouble(SvgPlot::heights),
                figure.y().logarithmic(),
                BOTTOM,
                TOP);
    }

    static String svg(Figure figure) {
        SvgPlot plot = new SvgPlot(figure);
        plot.frame();
        figure.series().forEach(plot::series);
        plot.legend();
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" + WIDTH + "\" height=\"" + HEIGHT
                + "\" viewBox=\"0 0 " + WIDTH + " " + HEIGHT
                + "\" font-family=\"sans-serif\" font-size=\"13\" stroke-linejoin=\"round\">\n"
                + "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n" + plot.svg + "</svg>\n";
    }

    private void frame() {
        for (double tick : x.ticks()) {
            path(GRID, "none", "", move(x.pixel(tick), TOP) + "V" + BOTTOM);
            text(x.pixel(tick), BOTTOM + 18, "middle", "", PlotScale.label(tick));
        }
        for (double tick : y.ticks()) {
            path(GRID, "none", "", move(LEFT, y.pixel(tick)) + "H" + x.to());
            text(LEFT - 6, y.pixel(tick) + 4, "end", "", PlotScale.label(tick));
        }
        path("#888", "none", "", move(LEFT, TOP) + "H" + x.to() + "V" + BOTTOM + "H" + LEFT + "z");
        text(WIDTH / 2.0, 24, "middle", " font-size=\"15\" font-weight=\"bold\"", figure.title());
        text((LEFT + x.to()) / 2.0, HEIGHT - 12, "middle", "", figure.x().label());
        text(
                -(TOP + BOTTOM) / 2.0,
                18,
                "middle",
                " transform=\"rotate(-90)\"",
                figure.y().label());
    }

    private void series(Figure.Series series) {
        StringBuilder line = new StringBuilder();
        StringBuilder marks = new StringBuilder();
        StringBuilder bars = new StringBuilder();
        String shape = series.style() == Figure.Style.TILES ? tile() : shape(series);
        boolean joined = false;
        for (int i = 0; i < series.x().length; i++) {
            double across = x.pixel(series.x()[i]);
            double down = y.pixel(series.y()[i]);
            boolean shown = Double.isFinite(across) && Double.isFinite(down);
            if (shown) {
                line.append(joined ? "L" : "M").append(point(across, down));
                marks.append(move(across, down)).append(shape);
            }
            if (shown && series.errors().length > 0 && series.errors()[i] > 0) {
                double top = y.pixel(series.y()[i] + series.errors()[i]);
                double foot = y.pixel(series.y()[i] - series.errors()[i]);
                // On a logarithmic scale, a bar that reaches zero runs off the plot.
                bars.append(move(across, top))
                        .append("m-3 0h6m-3 0V")
                        .append(Numbers.decimals(Double.isFinite(foot) ? foot : BOTTOM, 1))
                        .append("m-3 0h6");
            }
            joined = shown;
        }
        path(colour(series), "none", "", bars.toString());
        draw(series, line.toString(), marks.toString());
    }

    private void legend() {
        List<Figure.Series> named = figure.series().stream()
                .filter(one -> !one.name().isEmpty() && one.x().length > 0)
                .toList();
        double spacing = Math.min(22, (HEIGHT - TOP - 10.0) / Math.max(1, named.size()));
        for (int i = 0; i < named.size(); i++) {
            double down = TOP + 8 + spacing * i;
            draw(named.get(i), move(x.to() + 12, down) + "h24", move(x.to() + 24, down) + shape(named.get(i)));
            text(x.to() + 42, down + 4, "start", "", named.get(i).name());
        }
    }

    /** Draws whichever of the line and the marks the series has. */
    private void draw(Figure.Series series, String line, String marks) {
        String colour = colour(series);
        switch (series.style()) {
            case LINE -> path(colour, "none", " stroke-width=\"1.6\"", line);
            case DASHES -> path(colour, "none", " stroke-width=\"1.5\" stroke-dasharray=\"6 4\"", line);
            case LINE_AND_POINTS -> {
                path(colour, "none", " stroke-width=\"1.8\"", line);
                path(colour, colour, " stroke-width=\"1.8\"", marks);
            }
            case CIRCLES -> path(colour, "none", " stroke-width=\"1.8\"", marks);
            case DOTS -> path(colour, "none", " stroke-width=\"4.5\" stroke-linecap=\"round\"", marks);
            case TILES -> path(colour, colour, "", marks);
        }
    }

    private static String shape(Figure.Series series) {
        return switch (series.style()) {
            case LINE, DASHES -> "";
            case LINE_AND_POINTS -> SHAPES.get(Math.max(0, Colours.CATEGORIES.indexOf(series.colour())));
            case CIRCLES -> CIRCLE;
            case DOTS -> "h0";
            case TILES -> "m-6-6h12v12h-12z";
        };
    }

    /** A rectangle as large as a cell of the grid that the figure's tiles lie on. */
    private String tile() {
        double width = leastGap(Figure.Series::x, x);
        double height = leastGap(Figure.Series::y, y);
        return "m" + point(-width / 2, -height / 2) + "l" + point(width, 0) + " " + point(0, height) + " "
                + point(-width, 0) + "z";
    }

    private double leastGap(Function<Figure.Series, double[]> values, PlotScale scale) {
        double[] pixels = figure.series().stream()
                .filter(one -> one.style() == Figure.Style.TILES)
                .flatMapToDouble(one -> Arrays.stream(values.apply(one)))
                .map(scale::pixel)
                .sorted()
                .toArray();
        return IntStream.range(1, pixels.length)
                .mapToDouble(i -> pixels[i] - pixels[i - 1])
                .filter(gap -> gap > 0.5)
                .min()
                .orElse(12);
    }

    /** The values of a series, with the ends of its bars. */
    private static DoubleStream heights(Figure.Series series) {
        DoubleStream ends = IntStream.range(0, series.errors().length)
                .boxed()
                .flatMapToDouble(
                        i -> DoubleStream.of(series.y()[i] - series.errors()[i], series.y()[i] + series.errors()[i]));
        return DoubleStream.concat(Arrays.stream(series.y()), ends);
    }

    private void path(String stroke, String fill, String attributes, String data) {
        if (!data.isEmpty()) {
            svg.append(
                    "<path stroke=\"" + stroke + "\" fill=\"" + fill + "\"" + attributes + " d=\"" + data + "\"/>\n");
        }
    }

    private void text(double across, double down, String anchor, String attributes, String text) {
        svg.append("<text x=\"" + Numbers.decimals(across, 1) + "\" y=\"" + Numbers.decimals(down, 1)
                + "\" text-anchor=\"" + anchor + "\"" + attributes + ">" + Report.escape(text) + "</text>\n");
    }

    private static String colour(Figure.Series series) {
        return String.format(Locale.ROOT, "#%06x", series.colour());
    }

    private static String move(double across, double down) {
        return "M" + point(across, down);
    }

    private static String point(double across, double down) {
        return Numbers.decimals(across, 1) + " " + Numbers.decimals(down, 1);
    }
}
