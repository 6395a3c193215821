package org.tpopt.scan.output;

import static org.tpopt.scan.output.CsvOutputs.fixed;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** A small chart as inline SVG, so that a report is one file and needs no fonts or display to be drawn. */
final class Plot {
    private static final int WIDTH = 860;
    private static final int HEIGHT = 300;
    private static final int LEFT = 70;
    private static final int RIGHT = WIDTH - 20;
    private static final int TOP = 28;
    private static final int BOTTOM = HEIGHT - 46;

    private record Series(String name, String colour, boolean dots, double[] x, double[] y) {}

    /** Maps values, or their logarithms, onto pixels. */
    private record Axis(double low, double high, boolean logarithmic, int from, int to) {
        static Axis over(DoubleStream values, boolean logarithmic, int from, int to) {
            DoubleSummaryStatistics range = values.map(value -> logarithmic ? Math.log10(value) : value)
                    .filter(Double::isFinite)
                    .summaryStatistics();
            if (range.getCount() == 0) {
                return new Axis(0, 1, logarithmic, from, to);
            }
            double pad = range.getMax() > range.getMin() ? 0.03 * (range.getMax() - range.getMin()) : 1;
            return new Axis(range.getMin() - pad, range.getMax() + pad, logarithmic, from, to);
        }

        double pixel(double value) {
            return from + (to - from) * ((logarithmic ? Math.log10(value) : value) - low) / (high - low);
        }

        double[] ticks() {
            if (logarithmic) {
                return LongStream.rangeClosed((long) Math.floor(low), (long) Math.ceil(high))
                        .mapToDouble(power -> Math.pow(10, (double) power))
                        .flatMap(ten -> high - low > 3 ? DoubleStream.of(ten) : DoubleStream.of(ten, 2 * ten, 5 * ten))
                        .filter(value -> Math.log10(value) >= low && Math.log10(value) <= high)
                        .toArray();
            }
            double ten = Math.pow(10, Math.floor(Math.log10((high - low) / 4)));
            double fits = (high - low) / 4 / ten;
            double step = ten * (fits >= 5 ? 5 : Math.min(2, Math.rint(fits)));
            return LongStream.rangeClosed((long) Math.ceil(low / step), (long) Math.floor(high / step))
                    .mapToDouble(i -> (double) i * step)
                    .toArray();
        }
    }

    private final String xLabel;
    private final String yLabel;
    private final boolean logarithmic;
    private final List<Series> series = new ArrayList<>();

    /** Both axes are logarithmic, or neither. */
    Plot(String xLabel, String yLabel, boolean logarithmic) {
        this.xLabel = xLabel;
        this.yLabel = yLabel;
        this.logarithmic = logarithmic;
    }

    void line(String name, String colour, double[] x, double[] y) {
        series.add(new Series(name, colour, false, x, y));
    }

    void dots(String name, String colour, double[] x, double[] y) {
        series.add(new Series(name, colour, true, x, y));
    }

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    String svg() {
        Axis x = Axis.over(series.stream().flatMapToDouble(s -> Arrays.stream(s.x)), logarithmic, LEFT, RIGHT);
        Axis y = Axis.over(series.stream().flatMapToDouble(s -> Arrays.stream(s.y)), logarithmic, BOTTOM, TOP);
        StringBuilder svg = new StringBuilder("<svg role=\"img\" aria-label=\"" + escape(yLabel + " against " + xLabel)
                + "\" viewBox=\"0 0 " + WIDTH + " " + HEIGHT + "\" font-size=\"12\">\n");
        for (double tick : x.ticks()) {
            svg.append(path("#e4e4e4", 1, "M" + fixed(x.pixel(tick), 1) + " " + TOP + "V" + BOTTOM))
                    .append(text(x.pixel(tick), BOTTOM + 16, "middle", "#333", number(tick)));
        }
        for (double tick : y.ticks()) {
            svg.append(path("#e4e4e4", 1, "M" + LEFT + " " + fixed(y.pixel(tick), 1) + "H" + RIGHT))
                    .append(text(LEFT - 6, y.pixel(tick) + 4, "end", "#333", number(tick)));
        }
        svg.append(text((LEFT + RIGHT) / 2.0, HEIGHT - 8, "middle", "#333", xLabel))
                .append(text(LEFT, 16, "start", "#333", yLabel));
        double legend = RIGHT;
        for (Series one : series) {
            svg.append(path(one.colour, one.dots ? 5 : 1.4, trace(one, x, y)))
                    .append(text(legend, 16, "end", one.colour, one.name));
            legend -= 20 + 7.0 * one.name.length();
        }
        return svg.append("</svg>\n").toString();
    }

    private static String trace(Series one, Axis x, Axis y) {
        StringBuilder trace = new StringBuilder();
        boolean joined = false;
        for (int i = 0; i < one.x.length; i++) {
            boolean shown = Double.isFinite(x.pixel(one.x[i])) && Double.isFinite(y.pixel(one.y[i]));
            if (shown) {
                trace.append(joined ? 'L' : 'M')
                        .append(fixed(x.pixel(one.x[i]), 1))
                        .append(' ')
                        .append(fixed(y.pixel(one.y[i]), 1))
                        .append(one.dots ? "h0" : "");
            }
            joined = shown && !one.dots;
        }
        return trace.toString();
    }

    private static String path(String colour, double width, String trace) {
        return "<path fill=\"none\" stroke-linecap=\"round\" stroke=\"" + colour + "\" stroke-width=\"" + width
                + "\" d=\"" + trace + "\"/>\n";
    }

    private static String text(double x, double y, String anchor, String colour, String text) {
        return "<text x=\"" + fixed(x, 1) + "\" y=\"" + fixed(y, 1) + "\" text-anchor=\"" + anchor + "\" fill=\""
                + colour + "\">" + escape(text) + "</text>\n";
    }

    private static String number(double value) {
        BigDecimal rounded = new BigDecimal(value, new MathContext(8)).stripTrailingZeros();
        return Math.abs(value) >= 1 && Math.abs(value) < 1e9 ? rounded.toPlainString() : rounded.toString();
    }
}
