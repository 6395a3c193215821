package org.tpopt.core.chart;

import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tpopt.api.Matrix;
import org.tpopt.core.io.ModelData;

/** Reads back, and checks, what {@link Chart#store} wrote. */
final class ChartReader {
    private final ModelData data;
    private final int rank;
    private final IntBuffer sizes;
    private final FloatBuffer values;
    private final IntBuffer anchors;

    private ChartReader(ModelData data, int rank) {
        this.data = data;
        this.rank = rank;
        sizes = IntBuffer.wrap(data.ints("charts.sizes"));
        values = FloatBuffer.wrap(data.floats("charts.values"));
        anchors = IntBuffer.wrap(data.ints("charts.anchors"));
    }

    static Chart read(ModelData data, int rank, int anchorCount) {
        data.require(
                Arrays.stream(data.ints("charts.anchors")).allMatch(a -> a >= 0 && a < anchorCount), "charts.anchors");
        return new ChartReader(data, rank).chart(0, 1);
    }

    private Chart chart(int measuredBefore, int depth) {
        data.require(sizes.remaining() >= 3 && depth <= Chart.MAX_DEPTH, "charts.sizes");
        int width = sizes.get();
        int count = sizes.get();
        int onward = sizes.get();
        data.require(
                width > 0 && width <= rank - measuredBefore && count > 0 && (onward == 0 || onward == count),
                "charts.sizes");
        Matrix directions = matrix(width, rank);
        Matrix points = matrix(count, measuredBefore + width);
        float[] offsets = matrix(count, 1).data();
        int[] ends = new int[count - onward];
        data.require(anchors.remaining() >= ends.length, "charts.anchors");
        anchors.get(ends);
        List<Chart> next = new ArrayList<>();
        for (int i = 0; i < onward; i++) {
            next.add(chart(measuredBefore + width, depth + 1));
        }
        return new Chart(directions, points, offsets, next, ends);
    }

    private Matrix matrix(int rows, int columns) {
        data.require((long) rows * columns <= values.remaining(), "charts.values");
        Matrix matrix = Matrix.zeros(rows, columns);
        values.get(matrix.data());
        return matrix;
    }
}
