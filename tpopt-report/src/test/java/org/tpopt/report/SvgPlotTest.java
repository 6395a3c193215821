package org.tpopt.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SvgPlotTest {
    @Test
    void aPointLiesWhereItsTicksAre() {
        String svg = SvgPlot.svg(new Figure(
                "f",
                "title",
                Figure.Axis.linear("x"),
                Figure.Axis.log("y"),
                List.of(series("", new double[] {0, 4, 10}, new double[] {1e-24, 1e-22, 1e-20}))));

        String across = find(svg, "<text x=\"([\\d.]+)\"[^>]*>4<");
        double down = Double.parseDouble(find(svg, "<text [^>]* y=\"([\\d.]+)\"[^>]*>1e-22<")) - 4;
        assertThat(svg).contains("L" + across + " " + Numbers.decimals(down, 1) + "L");
    }

    @Test
    void aLineIsBrokenAtWhatCannotBeDrawn() {
        String svg = SvgPlot.svg(new Figure(
                "f",
                "title",
                Figure.Axis.linear("x"),
                Figure.Axis.log("y"),
                List.of(series("", new double[] {1, 2, 3, 4, 5, 6}, new double[] {1, 2, 0, Double.NaN, 3, 4}))));

        assertThat(find(svg, "stroke-width=\"1.6\" d=\"(.*?)\"").replaceAll("[^A-Za-z]", ""))
                .isEqualTo("MLML");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-30, -7, 1e12})
    void oneValueStillGetsAScale(double value) {
        PlotScale scale = PlotScale.over(DoubleStream.of(value, Math.nextUp(value) - Double.MIN_VALUE), false, 0, 100);

        assertThat(scale.pixel(value)).isCloseTo(50, within(0.01));
        assertThat(Arrays.stream(scale.ticks()).mapToObj(PlotScale::label))
                .hasSizeBetween(2, 10)
                .doesNotHaveDuplicates();
    }

    @Test
    void usersTextStaysText() {
        String svg = SvgPlot.svg(new Figure(
                "f",
                "<b>&",
                Figure.Axis.linear("\0"),
                Figure.Axis.linear("y"),
                List.of(series("</text>\"", new double[] {1}, new double[] {1}))));

        assertThat(svg).contains(">&lt;b&gt;&amp;<", ">&lt;/text&gt;&quot;<").doesNotContain("\0");
    }

    private static Figure.Series series(String name, double[] x, double[] y) {
        return Figure.Series.of(name, Figure.Style.LINE, Colours.BLACK, x, y);
    }

    private static String find(String svg, String pattern) {
        return Pattern.compile(pattern)
                .matcher(svg)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}
