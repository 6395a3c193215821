package org.tpopt.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class CsvBufferTest {
    private final CsvBuffer buffer = new CsvBuffer();

    @Test
    void numbersLookAsJavaPrintsThem() {
        buffer.cell(0L);
        buffer.cell(Long.MAX_VALUE);
        for (float value : new float[] {0, -0.001f, 0.1f, 1, -12.5f, 0.99999994f, 9_999_999, 1e7f, 3e-21f}) {
            buffer.cell(value);
        }
        assertThat(text())
                .isEqualTo("0,9223372036854775807,0.0,-0.001,0.1,1.0,-12.5,0.99999994,9999999.0,1.0E7,3.0E-21,");
    }

    @Test
    void floatsAreReadBackExactlyFromFewDigits() {
        SplittableRandom random = new SplittableRandom(1);
        float[] values = new float[100_000];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (random.nextGaussian() * Math.pow(10, random.nextDouble(-4, 8)));
            buffer.cell(values[i]);
        }
        String[] cells = text().split(",", -1);
        for (int i = 0; i < values.length; i++) {
            assertThat(Float.parseFloat(cells[i])).isEqualTo(values[i]);
            assertThat(cells[i].length())
                    .isLessThanOrEqualTo(Float.toString(values[i]).length());
        }
    }

    private String text() {
        return new String(buffer.bytes(), 0, buffer.size(), UTF_8);
    }
}
