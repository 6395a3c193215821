package org.tpopt.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/**
 * Maps the values along one axis onto the pixels from {@code from} to {@code to}.
 *
 * @param low the least value, or on a logarithmic scale its logarithm, as {@code high} is the greatest
 */
record PlotScale(double low, double high, boolean logarithmic, int from, int to) {
    /** Covers every value that can be drawn, with a little room at each end. */
    static PlotScale over(DoubleStream values, boolean logarithmic, int from, int to) {
        DoubleSummaryStatistics range = values.map(value -> logarithmic ? Math.log10(value) : value)
                .filter(Double::isFinite)
                .summaryStatistics();
        if (range.getCount() == 0) {
            return new PlotScale(0, 1, logarithmic, from, to);
        }
        double size = Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
        double width = range.getMax() - range.getMin();
        // Values that differ only by rounding are one value.
        double room = width > 1e-9 * size ? 0.03 * width : logarithmic || size == 0 ? 0.5 : 0.1 * size;
        return new PlotScale(range.getMin() - room, range.getMax() + room, logarithmic, from, to);
    }

    /** Not finite for a value that the scale cannot show. */
    double pixel(double value) {
        return from + (to - from) * ((logarithmic ? Math.log10(value) : value) - low) / (high - low);
    }

    /** A few round values: 1, 2 or 5 times a power of ten, or the multiples of such a step. */
    double[] ticks() {
        if (!logarithmic) {
            return multiples(low, high);
        }
        if (high - low < 0.8) {
            return multiples(Math.pow(10, low), Math.pow(10, high));
        }
        long stride = (long) Math.ceil((high - low) / 8);
        return LongStream.rangeClosed((long) Math.floor(low), (long) Math.ceil(high))
                .filter(power -> power % stride == 0)
                .mapToDouble(power -> Math.pow(10, (double) power))
                .flatMap(ten -> high - low > 2.5 ? DoubleStream.of(ten) : DoubleStream.of(ten, 2 * ten, 5 * ten))
                .filter(value -> Math.log10(value) >= low && Math.log10(value) <= high)
                .toArray();
    }

    static String label(double tick) {
        BigDecimal rounded = new BigDecimal(tick, new MathContext(10)).stripTrailingZeros();
        boolean plain = tick == 0 || (Math.abs(tick) > 0.99e-4 && Math.abs(tick) < 1e6);
        return plain
                ? rounded.toPlainString()
                : String.format(Locale.ROOT, "%." + (rounded.precision() - 1) + "e", tick)
                        .replaceFirst("e\\+?(-?)0?", "e$1");
    }

    private static double[] multiples(double least, double greatest) {
        double ten = Math.pow(10, Math.floor(Math.log10((greatest - least) / 4)));
        double fits = (greatest - least) / 4 / ten;
        double step = ten * (fits >= 5 ? 5 : Math.min(2, Math.rint(fits)));
        return LongStream.rangeClosed((long) Math.ceil(least / step), (long) Math.floor(greatest / step))
                .mapToDouble(i -> (double) i * step)
                .toArray();
    }
}
