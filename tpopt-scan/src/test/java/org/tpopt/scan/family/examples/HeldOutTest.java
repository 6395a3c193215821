package org.tpopt.scan.family.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.tpopt.api.Examples;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Table;
import org.tpopt.scan.ScanFitSettings;
import org.tpopt.scan.ScanFitter;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.Scans;
import org.tpopt.scan.family.TemplateFamily;

class HeldOutTest {
    private static final int LENGTH = 512;

    /** Two pulses of one frequency, whose Gaussian envelopes have the widths a and b, match to sqrt(2 a b / (a^2 + b^2)). */
    @Test
    void eachExampleIsMatchedWithTheOthers() throws IOException {
        double[] widths = {10, 10.1, 20};
        Matrix signals = Matrix.zeros(widths.length, LENGTH);
        for (int row = 0; row < widths.length; row++) {
            for (int i = 0; i < LENGTH; i++) {
                double time = i - LENGTH / 2.0;
                signals.set(row, i, (float) (Math.exp(-Math.pow(time / widths[row], 2) / 2) * Math.cos(0.8 * time)));
            }
        }

        ScanModel model = new ScanFitter(Providers.load(), Scans.ENGINE, Progress.silent())
                .fit(
                        new Examples("pulses", signals, Table.empty(widths.length), OptionalDouble.of(100)),
                        ScanFitSettings.defaults());

        assertThat(model.provenance().get(TemplateFamily.HELD_OUT))
                .contains("66.7% of 3 examples", "median match is 1.000")
                .containsPattern("worst 1% is 0\\.(89|90)");
    }
}
