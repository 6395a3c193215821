package org.tpopt.signals.array;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class BufferValuesTest {
    @ParameterizedTest
    @EnumSource(names = {"FLOAT32", "FLOAT64"})
    void readsAcrossWindowsAtAnyStride(NumberType type, @TempDir Path folder) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(3 + 1000 * type.bytes()).position(3);
        for (int i = 0; i < 1000; i++) {
            if (type == NumberType.FLOAT32) {
                bytes.putFloat((float) i);
            } else {
                bytes.putDouble(i);
            }
        }
        Values values;
        try (FileChannel file = FileChannel.open(Files.write(folder.resolve("x"), bytes.array()))) {
            values = BufferValues.map(file, 3, 1000, type, ByteOrder.BIG_ENDIAN, 64);
        }
        SplittableRandom random = new SplittableRandom(1);
        for (int stride : new int[] {1, 1, 1, 2, 7, 16, 100}) {
            int first = random.nextInt(100);
            int count = 900 / stride;
            float[] floats = new float[count + 1];
            double[] doubles = new double[count + 1];
            values.read(first, stride, count, floats, 1);
            values.read(first, stride, count, doubles, 1);
            for (int i = 0; i < count; i++) {
                assertThat(doubles[i + 1]).isEqualTo(first + i * stride).isEqualTo(floats[i + 1]);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "INT8, ff, -1",
        "UINT8, ff, 255",
        "UINT16, ffff, 65535",
        "UINT32, ffffffff, 4294967295",
        "UINT64, ffffffffffffffff, 18446744073709551615",
        "FLOAT16, c100, -2.5",
        "FLOAT16, 0001, 5.9604644775390625E-8",
        "FLOAT16, fc00, -Infinity",
        "FLOAT16, 7e00, NaN",
        "FLOAT80, 000000000000c000a000000000000000, -2.5"
    })
    void decodesTheEdgesOfEachType(NumberType type, String hex, Double expected) {
        assertThat(Double.valueOf(type.get(ByteBuffer.wrap(HexFormat.of().parseHex(hex)), 0)))
                .isEqualTo(expected);
    }
}
