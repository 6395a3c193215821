package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tpopt.signals.Samples.SOURCES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.Input;
import org.tpopt.api.Matrix;

class IdxTest {
    private static final int SIDE = 41;
    private static final int MIDDLE = 20;

    @TempDir
    Path folder;

    @Test
    void choosesByLabelAndGoesRound() throws IOException {
        Input images = Samples.file(
                folder.resolve("a-images-idx3-ubyte"), Samples.idx(new float[] {10, 11, 12, 13, 200}, 5, 1, 1));
        assertThatThrownBy(() -> SOURCES.read(images.with("label", 3))).hasMessageContaining("`labels=FILE`");
        Files.write(folder.resolve("a-labels-idx1-ubyte"), Samples.idx(new float[] {3, 1, 3, 2, 3}, 5));
        assertThat(SOURCES.read(images.with("label", 3).with("count", 4))
                        .signals()
                        .data())
                .containsExactly(10, 12, 200, 10);
        assertThat(SOURCES.read(images.with("exclude-label", 3)).signals().data())
                .containsExactly(11, 13);
        assertThat(SOURCES.read(images.with("label", 3).with("skip", 1).with("take", 1))
                        .signals()
                        .data())
                .containsExactly(12);
        assertThat(SOURCES.read(images.with("unit-norm", true)).signals().data())
                .containsOnly(1);
        assertThatThrownBy(() -> SOURCES.read(images.with("label", 7))).hasMessageContaining("none of its 5 images");
    }

    @Test
    void aDotMovesThroughTheWholeRangeAndNoFurther() throws IOException {
        Matrix shifted = SOURCES.read(dot().with("shift", 0.1)).signals();
        Matrix turned = SOURCES.read(dot().with("rotation", 30)).signals();
        DoubleSummaryStatistics across = new DoubleSummaryStatistics();
        DoubleSummaryStatistics down = new DoubleSummaryStatistics();
        DoubleSummaryStatistics angles = new DoubleSummaryStatistics();
        for (int row = 0; row < shifted.rows(); row++) {
            double[] centre = centre(shifted.row(row));
            across.accept(centre[0] - 12);
            down.accept(centre[1]);
            centre = centre(turned.row(row));
            assertThat(Math.hypot(centre[0], centre[1])).isCloseTo(12, within(0.2));
            angles.accept(Math.toDegrees(Math.atan2(centre[1], centre[0])));
        }
        for (DoubleSummaryStatistics shifts : List.of(across, down)) {
            assertThat(shifts.getMin()).isBetween(-4.101, -3.9);
            assertThat(shifts.getMax()).isBetween(3.9, 4.101);
        }
        assertThat(angles.getMin()).isCloseTo(-30, within(1.0));
        assertThat(angles.getMax()).isCloseTo(30, within(1.0));
    }

    @Test
    void theSeedAloneDecidesARow() throws IOException {
        Input input = dot().with("shift", 0.1).with("rotation", 30);
        float[] row = SOURCES.read(input).signals().row(5);
        assertThat(SOURCES.read(input.with("count", 6)).signals().row(5)).isEqualTo(row);
        assertThat(SOURCES.read(input.with("seed", 1)).signals().row(5)).isNotEqualTo(row);
    }

    /** One bright pixel, 12 to the right of the middle. */
    private Input dot() throws IOException {
        float[] image = new float[SIDE * SIDE];
        image[MIDDLE * SIDE + MIDDLE + 12] = 100;
        return Samples.file(folder.resolve("dot"), Samples.idx(image, 1, SIDE, SIDE))
                .with("count", 500);
    }

    private static double[] centre(float[] image) {
        double mass = 0;
        double x = 0;
        double y = 0;
        for (int i = 0; i < image.length; i++) {
            int row = i / SIDE;
            mass += image[i];
            x += image[i] * (i % SIDE - MIDDLE);
            y += image[i] * (row - MIDDLE);
        }
        return new double[] {x / mass, y / mass};
    }
}
