package org.tpopt.experiments.detection;

import java.util.ArrayList;
import java.util.List;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.unrolled.Layer;
import org.tpopt.core.unrolled.UnrolledDetector;
import org.tpopt.experiments.file.Section;
import org.tpopt.report.Colours;
import org.tpopt.report.Figure;
import org.tpopt.report.Figure.Axis;
import org.tpopt.report.Figure.Series;
import org.tpopt.report.Figure.Style;
import org.tpopt.report.Numbers;

/** One search of the paper's detector: a figure for each layer, over the landscape that the layer climbs. */
record PathPicture(String detector, DetectorSpec spec, int signal, double noise, int budget) implements Picture {
    @Override
    public String heading() {
        return "An optimisation path";
    }

    @Override
    public String caption() {
        return "How '" + detector + "' searches for test signal " + signal + " in noise " + Numbers.plain(noise)
                + ". Colour is the observation's correlation with the anchors, smoothed to the width that the layer"
                + " chose. The last plot shows the correlation itself.";
    }

    @Override
    public void check(StudyData data, Section table) {
        Picture.checkSignal(signal, data, table);
    }

    @Override
    public List<Figure> draw(StudyData data, DetectorEvaluator evaluator) {
        UnrolledDetector fitted = (UnrolledDetector) evaluator.make(spec, noise, budget, 1);
        Matrix anchors = fitted.network().coordinates();
        Kernel.Profile kernel = evaluator.services(spec.options()).profile();
        float[] observation = data.observation(signal, noise);
        Matrix path = fitted.path(observation);
        float[] raw = fitted.landscape(observation, 0, kernel);
        int best = Arithmetic.of(evaluator.compute()).argmax(raw, 0, raw.length);
        List<Layer> layers = fitted.network().layers();
        List<Figure> figures = new ArrayList<>();
        for (int k = 0; k <= layers.size(); k++) {
            boolean last = k == layers.size();
            double smoothing = last ? 0 : layers.get(k).smoothing();
            double[] heights = Picture.widen(fitted.landscape(observation, smoothing, kernel));
            List<Series> series = new ArrayList<>(new Shading(Picture.column(anchors, 0), second(anchors), heights)
                    .tiled()
                    .series(Style.TILES));
            Matrix walked = path.slice(0, Math.min(path.rows(), k + 2));
            series.add(series(last ? "path" : "path so far", Style.LINE_AND_POINTS, Colours.VERMILION, walked));
            series.add(series("best anchor", Style.CIRCLES, Colours.VERMILION, anchors.slice(best, best + 1)));
            figures.add(new Figure(
                    last ? "path" : "path-layer-" + (k + 1),
                    last ? "The whole path" : "Layer " + (k + 1) + ", smoothing " + Numbers.significant(smoothing, 2),
                    Axis.linear("coordinate 1"),
                    Axis.linear("coordinate 2"),
                    series));
        }
        return figures;
    }

    private static Series series(String name, Style style, int colour, Matrix points) {
        return Series.of(name, style, colour, Picture.column(points, 0), second(points));
    }

    private static double[] second(Matrix points) {
        return points.columns() > 1 ? Picture.column(points, 1) : new double[points.rows()];
    }
}
