package org.tpopt.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CsvWriterTest {
    private final CsvWriter buffer = new CsvWriter();

    @Test
    void numbersLookAsJavaPrintsThem() {
        buffer.index(0);
        buffer.index(Long.MAX_VALUE);
        for (float value : new float[] {0, -0.001f, 0.1f, 1, -12.5f, 0.99999994f, 9_999_999, 1e7f, 3e-21f}) {
            buffer.number(value);
        }
        assertThat(buffer.toString())
                .isEqualTo("0,9223372036854775807,0.0,-0.001,0.1,1.0,-12.5,0.99999994,9999999.0,1.0E7,3.0E-21,");
    }

    @Test
    void floatsAreReadBackExactlyFromFewDigits() {
        SplittableRandom random = new SplittableRandom(1);
        float[] values = new float[100_000];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (random.nextGaussian() * Math.pow(10, random.nextDouble(-4, 8)));
            buffer.number(values[i]);
        }
        String[] cells = buffer.toString().split(",", -1);
        for (int i = 0; i < values.length; i++) {
            assertThat(Float.parseFloat(cells[i])).isEqualTo(values[i]);
            assertThat(cells[i].length())
                    .isLessThanOrEqualTo(Float.toString(values[i]).length());
        }
    }

    @Test
    void usersTextStaysText() {
        buffer.header(List.of("mass1", "=SUM(A1,\"x\")", "-1"));

        assertThat(buffer).hasToString("mass1,\"'=SUM(A1,\"\"x\"\")\",'-1\n");
    }

    @Test
    void aLongTableIsStreamedWhole() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        CsvWriter.write(out, table -> {
            IntStream.range(0, 50_000).forEach(row -> table.index(row).text("é").endRow());
            assertThat(out.size()).isPositive();
        });

        assertThat(out.toString(UTF_8).lines())
                .containsExactlyElementsOf(
                        IntStream.range(0, 50_000).mapToObj(row -> row + ",é").toList());
    }
}
