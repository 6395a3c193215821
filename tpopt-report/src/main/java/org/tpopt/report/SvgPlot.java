package org.tpopt.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import org.knowm.xchart.VectorGraphicsEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Draws a {@link Figure} as SVG, with XChart. */
final class SvgPlot {
    private static final int WIDTH = 760;
    private static final int HEIGHT = 420;
    private static final int LONG = 12;
    private static final Color GRID = new Color(0xE4E4E4);
    private static final BasicStroke SOLID = new BasicStroke(1.8f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
    private static final BasicStroke DASHED =
            new BasicStroke(1.5f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {6, 4}, 0);

    /** A shape for each colour, so that a reader need not rely on colour. */
    private static final List<Marker> SHAPES = List.of(
            SeriesMarkers.CIRCLE,
            SeriesMarkers.SQUARE,
            SeriesMarkers.TRIANGLE_UP,
            SeriesMarkers.DIAMOND,
            SeriesMarkers.TRIANGLE_DOWN,
            SeriesMarkers.CROSS,
            SeriesMarkers.PLUS);

    private SvgPlot() {}

    static String svg(Figure figure) throws IOException {
        XYChart chart = new XYChart(WIDTH, HEIGHT);
        chart.setTitle(figure.title());
        chart.setXAxisTitle(figure.x().label());
        chart.setYAxisTitle(figure.y().label());
        style(chart.getStyler(), figure);
        for (int i = 0; i < figure.series().size(); i++) {
            add(chart, "series " + i, figure.series().get(i));
        }
        // Given a long, evenly spaced series, XChart labels its samples and not round numbers. A hidden point between
        // two of them prevents that.
        figure.series().stream()
                .filter(series -> series.x().length > LONG)
                .limit(1)
                .forEach(series -> {
                    double[] x = {series.x()[0] + (series.x()[1] - series.x()[0]) / 3};
                    add(chart, "spacer", Figure.Series.of("", Figure.Mark.LINE, 0, x, new double[] {series.y()[0]}));
                });
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        VectorGraphicsEncoder.saveVectorGraphic(chart, out, VectorGraphicsEncoder.VectorGraphicsFormat.SVG);
        // Text is written as outlines, whose coordinates would otherwise make up most of the file.
        return out.toString(StandardCharsets.UTF_8)
                .replaceAll("(\\.\\d\\d)\\d++(?![eE])", "$1")
                .replaceFirst("(?s)<!DOCTYPE.*?>\\s*", "");
    }

    private static void style(XYStyler styler, Figure figure) {
        Font text = new Font(Font.SANS_SERIF, Font.PLAIN, 14);
        styler.setLocale(Locale.ROOT);
        styler.setChartBackgroundColor(Color.WHITE);
        styler.setChartTitleFont(text.deriveFont(Font.BOLD, 16));
        styler.setChartTitlePadding(10);
        styler.setXAxisTickMarkSpacingHint(80);
        styler.setLegendFont(text);
        styler.setLegendBorderColor(Color.WHITE);
        styler.setLegendPosition(Styler.LegendPosition.OutsideE);
        styler.setLegendPadding(6);
        styler.setLegendVisible(
                figure.series().stream().anyMatch(series -> !series.name().isEmpty()));
        styler.setAxisTitleFont(text);
        styler.setAxisTickLabelsFont(text);
        styler.setPlotGridLinesColor(GRID);
        styler.setPlotGridLinesStroke(new BasicStroke(0.7f));
        styler.setPlotTicksMarksVisible(false);
        styler.setPlotContentSize(0.95);
        styler.setErrorBarsColorSeriesColor(true);
        styler.setMarkerSize(8);
        styler.setXAxisLogarithmic(figure.x().logarithmic());
        styler.setYAxisLogarithmic(figure.y().logarithmic());
        styler.setXAxisTickLabelsFormattingFunction(SvgPlot::tick);
        styler.setYAxisTickLabelsFormattingFunction(SvgPlot::tick);
    }

    private static String tick(double value) {
        if (Math.abs(value) < 1e-14) {
            return "0";
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(6)).stripTrailingZeros();
        return Math.abs(value) < 0.99e-4 || Math.abs(value) > 9999
                ? String.format(Locale.ROOT, "%." + (rounded.precision() - 1) + "e", value)
                        .replaceFirst("e\\+?(-?)0?", "e$1")
                : rounded.toPlainString();
    }

    private static void add(XYChart chart, String key, Figure.Series data) {
        if (data.x().length == 0) {
            return;
        }
        XYSeries series = data.errors().length == 0
                ? chart.addSeries(key, data.x(), data.y())
                : chart.addSeries(key, data.x(), data.y(), data.errors());
        series.setShowInLegend(!data.name().isEmpty());
        series.setLabel(data.name().isEmpty() ? key : data.name());
        series.setLineColor(new Color(data.colour()));
        series.setMarkerColor(new Color(data.colour()));
        series.setLineStyle(
                switch (data.mark()) {
                    case LINE, LINE_AND_POINTS -> SOLID;
                    case DASHES -> DASHED;
                    case RINGS, DOTS, TILES -> SeriesLines.NONE;
                });
        series.setMarker(
                switch (data.mark()) {
                    case LINE, DASHES -> SeriesMarkers.NONE;
                    case LINE_AND_POINTS -> SHAPES.get(Math.max(0, Colours.CATEGORIES.indexOf(data.colour())));
                    case RINGS -> new Ring();
                    case DOTS -> new Block(4.5, 4.5);
                    case TILES -> new Block(18.5, 11.6);
                });
    }

    private static final class Ring extends Marker {
        @Override
        public void paint(Graphics2D graphics, double x, double y, int size) {
            graphics.setStroke(SOLID);
            graphics.draw(new Ellipse2D.Double(x - size, y - size, 2.0 * size, 2.0 * size));
        }
    }

    private static final class Block extends Marker {
        private final double width;
        private final double height;

        Block(double width, double height) {
            this.width = width;
            this.height = height;
        }

        @Override
        public void paint(Graphics2D graphics, double x, double y, int size) {
            graphics.fill(new Rectangle2D.Double(x - width / 2, y - height / 2, width, height));
        }
    }
}
