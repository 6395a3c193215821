package org.tpopt.signals;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.tpopt.api.Input;
import org.tpopt.api.Matrix;
import org.tpopt.api.Providers;
import org.tpopt.api.Recording;
import org.tpopt.api.Sources;

/** Known numbers, and small writers of the formats that hold them. */
final class Samples {
    static final Sources SOURCES = new Sources(Providers.load());
    static final double GPS = 1126259446;

    private Samples() {}

    /** Whole numbers that every type holds exactly. */
    static Matrix whole(int rows, int columns) {
        Matrix matrix = Matrix.zeros(rows, columns);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                matrix.set(i, j, (float) ((7L * i * i + 3L * j * j + (long) i * j) % 101));
            }
        }
        return matrix;
    }

    static double[] strain(int length) {
        return IntStream.range(0, length)
                .mapToDouble(i -> 1e-21 * ((long) i * i * 37 % 1009 - 504.0))
                .toArray();
    }

    static double[] all(Recording recording) throws IOException {
        double[] samples = new double[(int) recording.length()];
        recording.read(0, samples.length, samples, 0);
        return samples;
    }

    static byte[] npy(String descriptor, String shape, byte[] body) {
        String header = "{'descr': '" + descriptor + "', 'fortran_order': False, 'shape': (" + shape + "), }\n";
        return ByteBuffer.allocate(10 + header.length() + body.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("\u0093NUMPY\1\0".getBytes(ISO_8859_1))
                .putShort((short) header.length())
                .put(header.getBytes(ISO_8859_1))
                .put(body)
                .array();
    }

    static byte[] npy(Matrix matrix) {
        ByteBuffer body = ByteBuffer.allocate(4 * matrix.data().length).order(ByteOrder.LITTLE_ENDIAN);
        body.asFloatBuffer().put(matrix.data());
        return npy("<f4", matrix.rows() + ", " + matrix.columns(), body.array());
    }

    static byte[] npy(double[] samples) {
        ByteBuffer body = ByteBuffer.allocate(8 * samples.length);
        body.asDoubleBuffer().put(samples);
        return npy(">f8", samples.length + ",", body.array());
    }

    static byte[] npz(byte[]... arrays) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (int i = 0; i < arrays.length; i++) {
                ZipEntry entry = new ZipEntry("arr_" + i + ".npy");
                entry.setTime(0);
                zip.putNextEntry(entry);
                zip.write(arrays[i]);
            }
        }
        return bytes.toByteArray();
    }

    /** An IDX file of unsigned bytes. */
    static byte[] idx(float[] values, int... shape) {
        ByteBuffer bytes =
                ByteBuffer.allocate(4 + 4 * shape.length + values.length).putInt(0x800 + shape.length);
        for (int size : shape) {
            bytes.putInt(size);
        }
        for (float value : values) {
            bytes.put((byte) value);
        }
        return bytes.array();
    }

    static String csv(Matrix matrix) {
        return IntStream.range(0, matrix.rows())
                .mapToObj(i -> IntStream.range(0, matrix.columns())
                        .mapToObj(j -> Float.toString(matrix.get(i, j)))
                        .collect(Collectors.joining(",", "", "\n")))
                .collect(Collectors.joining());
    }

    static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(content);
        }
        return bytes.toByteArray();
    }

    static Input hdf5(Path path, Consumer<WritableHdfFile> content) {
        try (WritableHdfFile file = HdfFile.write(path)) {
            content.accept(file);
        }
        return Input.of(path);
    }

    static Input file(Path path, byte[] content) throws IOException {
        return Input.of(Files.write(path, content));
    }

    static byte[] resource(String name) throws IOException {
        try (InputStream in = Samples.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        }
    }

    /** Little-endian float32 with no header. */
    static float[] raw(byte[] bytes) {
        float[] values = new float[bytes.length / 4];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(values);
        return values;
    }

    /** Runs the Python that has PyCBC, GWpy and h5py, or skips the test. Its log goes into the folder. */
    static void python(Path folder, String... arguments) throws IOException, InterruptedException {
        String python = System.getenv("TPOPT_PYTHON");
        assumeTrue(python != null, "TPOPT_PYTHON does not name a Python that has PyCBC and GWpy");
        List<String> command = new ArrayList<>(List.of(arguments));
        command.add(0, python);
        Path log = folder.resolve("python.log");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment()
                .put("PYTHONPATH", Path.of("../python").toAbsolutePath().toString());
        int status = builder.start().waitFor();
        assertThat(status).as("%s", Files.readString(log)).isZero();
    }

    /** What a source tells the user while it reads an input as signals. */
    static String notes(Input input) {
        List<String> notes = new ArrayList<>();
        SOURCES.read(new Input(input.location(), input.options(), new Notes(notes)));
        return String.join("\n", notes);
    }
}
