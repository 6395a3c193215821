package org.tpopt.scan.condition;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.exceptions.HdfException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.core.io.AtomicFile;

/**
 * Spectra as PyCBC saves them: two columns of text (gzipped or not), an N x 2 {@code .npy}, or an HDF5 dataset with
 * {@code delta_f}. The signal sources cannot serve here, since a strain's power underflows their single precision.
 */
public final class SpectrumFile {
    private static final int MAX_BYTES = 1 << 28;
    private static final int MAX_DEPTH = 8;
    private static final Pattern NPY_HEADER = Pattern.compile(
            "'descr': *'([<>])f([48])', *'fortran_order': *(True|False), *'shape': *\\((\\d{1,8}), *2\\)");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern UNKNOWN = Pattern.compile("(?i)\\+?inf(inity)?");

    private SpectrumFile() {}

    /** Reads an amplitude or a power spectral density; the file does not say which it holds. */
    public static Spectrum read(Path file, boolean amplitude) {
        try {
            byte[] bytes = bytes(file);
            String magic = new String(bytes, 0, Math.min(bytes.length, 6), StandardCharsets.ISO_8859_1);
            Spectrum raw;
            if (magic.startsWith("\u0089HDF")) {
                raw = hdf5(file);
            } else {
                raw = magic.equals("\u0093NUMPY") ? npy(file, bytes) : text(file, bytes);
            }
            return checked(file, raw, amplitude);
        } catch (NoSuchFileException e) {
            throw new InputException(file + " does not exist. Check the path.", e);
        } catch (IOException | HdfException e) {
            throw new InputException(file + " cannot be read (" + e.getMessage() + "). Check that it is whole.", e);
        }
    }

    /** Writes frequency and power as two columns of text that read back exactly. */
    public static void write(Path file, Spectrum spectrum) throws IOException {
        StringBuilder text = new StringBuilder();
        for (int k = 0; k < spectrum.power().length; k++) {
            text.append(spectrum.frequencies()[k])
                    .append(' ')
                    .append(spectrum.power()[k])
                    .append('\n');
        }
        AtomicFile.write(file, text.toString());
    }

    private static byte[] bytes(Path file) throws IOException {
        byte[] bytes = limited(Files.newInputStream(file));
        boolean gzipped = bytes.length > 2 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b;
        return gzipped ? limited(new GZIPInputStream(new ByteArrayInputStream(bytes))) : bytes;
    }

    private static byte[] limited(InputStream stream) throws IOException {
        try (stream) {
            byte[] bytes = stream.readNBytes(MAX_BYTES);
            if (stream.read() >= 0) {
                throw new IOException("a spectrum may have " + (MAX_BYTES >> 20) + " MB at most");
            }
            return bytes;
        }
    }

    private static Spectrum text(Path file, byte[] bytes) {
        List<double[]> rows = new ArrayList<>();
        int number = 0;
        for (String raw :
                new String(bytes, charset(bytes)).replace("\uFEFF", "").lines().toList()) {
            number++;
            String line = raw.replaceFirst("[#%].*", "").replace("\"", "").strip();
            // Beside a semicolon or a tab, a comma is a decimal point.
            String[] cells = (line.contains(";") || line.contains("\t") ? line.replace(',', '.') : line)
                    .split("[\\s\\u00a0,;]+", 0);
            boolean numeric = cells.length > 0 && NUMBER.matcher(cells[0]).matches();
            if (line.isEmpty() || cells.length == 0 || (!numeric && rows.isEmpty() && isHeading(cells))) {
                continue;
            }
            boolean unknown = cells.length == 2 && UNKNOWN.matcher(cells[1]).matches();
            if (!numeric
                    || cells.length != 2
                    || !(unknown || NUMBER.matcher(cells[1]).matches())) {
                throw new InputException(file + ", line " + number
                        + " is not two numbers. A spectrum has a frequency in hertz and a density on each line.");
            }
            rows.add(new double[] {Double.parseDouble(cells[0]), unknown ? 0 : Double.parseDouble(cells[1])});
        }
        return new Spectrum(
                rows.stream().mapToDouble(row -> row[0]).toArray(),
                rows.stream().mapToDouble(row -> row[1]).toArray());
    }

    /** A line that ends in a density is a row whose frequency is damaged, and must not be skipped. */
    private static boolean isHeading(String[] cells) {
        String last = cells[cells.length - 1];
        return cells.length > 3 || !NUMBER.matcher(last).matches() || last.matches("\\d+");
    }

    private static Charset charset(byte[] bytes) {
        if (bytes.length >= 2 && (bytes[0] == (byte) 0xff || (bytes[0] != 0 && bytes[1] == 0))) {
            return StandardCharsets.UTF_16LE;
        }
        boolean big = bytes.length >= 2 && (bytes[0] == (byte) 0xfe || bytes[0] == 0);
        return big ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }

    private static Spectrum npy(Path file, byte[] bytes) {
        String start = new String(bytes, 0, Math.min(bytes.length, 4096), StandardCharsets.ISO_8859_1);
        Matcher header = NPY_HEADER.matcher(start);
        if (!header.find()) {
            throw new InputException(file + " is not an N x 2 array of floats. Save a column of frequencies and one"
                    + " of densities, as PyCBC's FrequencySeries.save does.");
        }
        int width = Integer.parseInt(header.group(2));
        int rows = Integer.parseInt(header.group(4));
        int offset = start.indexOf('\n', header.end()) + 1;
        if (offset == 0 || bytes.length - offset != 2L * rows * width) {
            throw new InputException(file + " does not hold the " + rows + " rows that it claims. Save it again.");
        }
        ByteBuffer values = ByteBuffer.wrap(bytes)
                .order(header.group(1).equals("<") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        boolean byColumn = header.group(3).equals("True");
        double[][] columns = new double[2][rows];
        for (int i = 0; i < 2 * rows; i++) {
            double value = width == 8 ? values.getDouble(offset + 8 * i) : values.getFloat(offset + 4 * i);
            columns[byColumn ? i / rows : i % 2][byColumn ? i % rows : i / 2] = value;
        }
        return new Spectrum(columns[0], columns[1]);
    }

    private static Spectrum hdf5(Path file) {
        try (HdfFile hdf = new HdfFile(file)) {
            List<Dataset> found = new ArrayList<>();
            collect(hdf, 0, found);
            if (found.size() != 1 || !(found.get(0).getAttribute("delta_f").getData() instanceof Number step)) {
                throw new InputException(file + " holds " + found.size()
                        + " real series with a delta_f, but a spectrum is one. Save it in a file of its own.");
            }
            Object data = found.get(0).getData();
            double[] frequencies = new double[Array.getLength(data)];
            double[] power = new double[frequencies.length];
            Arrays.setAll(frequencies, k -> k * step.doubleValue());
            Arrays.setAll(power, k -> Array.getDouble(data, k));
            return new Spectrum(frequencies, power);
        }
    }

    private static void collect(Group group, int depth, List<Dataset> found) {
        for (Node node : group) {
            if (node instanceof Group child && depth < MAX_DEPTH) {
                collect(child, depth + 1, found);
            } else if (node instanceof Dataset dataset
                    && dataset.getAttributes().containsKey("delta_f")
                    && dataset.getDimensions().length == 1
                    && dataset.getSizeInBytes() <= MAX_BYTES
                    && dataset.getJavaType().isPrimitive()) {
                found.add(dataset);
            }
        }
    }

    private static Spectrum checked(Path file, Spectrum raw, boolean amplitude) {
        double[] frequencies = raw.frequencies();
        double[] power = raw.power();
        for (int k = 0; k < power.length; k++) {
            if (!(power[k] >= 0
                    && Double.isFinite(frequencies[k])
                    && (k == 0 || frequencies[k] > frequencies[k - 1]))) {
                throw new InputException(file + " has " + power[k] + " at " + frequencies[k] + " Hz, in row " + (k + 1)
                        + ". Frequencies must rise, and densities be zero or more.");
            }
            double value = amplitude ? power[k] * power[k] : power[k];
            power[k] = Double.isInfinite(value) ? 0 : value;
        }
        if (Arrays.stream(power).filter(value -> value > 0).count() < 2) {
            throw new InputException(
                    file + " holds no spectrum. Give two columns: frequency in hertz, and a density above zero.");
        }
        return raw;
    }
}
