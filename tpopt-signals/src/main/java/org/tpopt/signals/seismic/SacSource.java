package org.tpopt.signals.seismic;

import edu.sc.seis.seisFile.sac.SacConstants;
import edu.sc.seis.seisFile.sac.SacHeader;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;
import org.tpopt.signals.array.Clock;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.array.Spill;
import org.tpopt.signals.array.StoredArray;
import org.tpopt.signals.array.Values;
import org.tpopt.signals.io.FileContent;

/** A SAC file of version 6 or 7, as text or in either byte order: one trace. */
public final class SacSource extends SeismicSource {
    static final int HEADER_BYTES = SacConstants.data_offset;
    private static final int HEADER_FLOATS = 70;
    /** Version 7 repeats some fields as float64 after the samples. The step and the start come first. */
    private static final int FOOTER_BYTES = 2 * Double.BYTES;

    private static final int FOOTER_NUMBERS = 22;

    /** Text has seven digits of the step. A rate that is a whole number to within this share is read as one. */
    private static final double TEXT_ROUNDING = 5e-7;

    @Override
    public String name() {
        return "sac";
    }

    @Override
    public String description() {
        return "SAC: one seismic trace";
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        String head = FileContent.head(input, 2 * HEADER_BYTES);
        return header(head).isPresent() || AlphanumericSac.START.matcher(head).matches();
    }

    /** SAC has no magic number. A header is known by its version, and by the value that marks unused fields. */
    private static Optional<ByteBuffer> header(String head) {
        if (head.length() < HEADER_BYTES) {
            return Optional.empty();
        }
        byte[] bytes = head.getBytes(StandardCharsets.ISO_8859_1);
        return Stream.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)
                .map(order -> ByteBuffer.wrap(bytes).order(order))
                .filter(header -> version(header) == 6 || version(header) == 7)
                .filter(header -> IntStream.range(0, HEADER_FLOATS)
                        .anyMatch(field -> SacConstants.isUndef(header.getFloat(Float.BYTES * field))))
                .findFirst();
    }

    private static int version(ByteBuffer header) {
        return header.getInt(SacConstants.NVHDR_OFFSET);
    }

    @Override
    public List<Recording> traces(Input input) throws IOException {
        Optional<ByteBuffer> binary = header(FileContent.head(input, HEADER_BYTES));
        return List.of(binary.isPresent() ? binary(input, binary.get()) : alphanumeric(input));
    }

    private static Recording binary(Input input, ByteBuffer bytes) throws IOException {
        SacHeader header = timeSeries(input, bytes);
        long length = header.getNpts();
        try (FileChannel file = Spill.unzipped(input.path())) {
            Values values = new StoredArray(input.location(), new long[] {length}, NumberType.FLOAT32, bytes.order())
                    .map(file, HEADER_BYTES);
            if (version(bytes) != 7) {
                return trace(input, header, values, step(header), header.getB());
            }
            ByteBuffer footer = ByteBuffer.allocate(FOOTER_BYTES).order(bytes.order());
            if (file.read(footer, HEADER_BYTES + Float.BYTES * length) < FOOTER_BYTES) {
                throw new InputException(input.location() + " ends before its footer. Write or download it again.");
            }
            return trace(input, header, values, footer.getDouble(0), footer.getDouble(Double.BYTES));
        }
    }

    private static Recording alphanumeric(Input input) throws IOException {
        AlphanumericSac text = AlphanumericSac.read(input);
        SacHeader header = timeSeries(input, text.header());
        long length = header.getNpts();
        boolean hasFooter = version(text.header()) == 7;
        if (length < 1 || text.count() != length + (hasFooter ? FOOTER_NUMBERS : 0)) {
            throw new InputException(input.location() + " promises " + length + " samples"
                    + (hasFooter ? " and a footer" : "") + ", but " + text.count()
                    + " numbers follow. Write or download it again.");
        }
        if (hasFooter) {
            Grid numbers = Grid.rowMajor(text.numbers(), text.count(), 1);
            return trace(input, header, text.numbers(), numbers.get(length, 0), numbers.get(length + 1, 0));
        }
        double step = step(header);
        double wholeRate = Math.rint(1 / step);
        boolean rounded = Math.abs(step * wholeRate - 1) <= TEXT_ROUNDING;
        return trace(input, header, text.numbers(), rounded ? 1 / wholeRate : step, header.getB());
    }

    private static SacHeader timeSeries(Input input, ByteBuffer bytes) throws IOException {
        // seisFile knows only version 6, whose header is the same.
        byte[] older = new byte[HEADER_BYTES];
        bytes.get(0, older);
        ByteBuffer.wrap(older).order(bytes.order()).putInt(SacConstants.NVHDR_OFFSET, 6);
        SacHeader header = new SacHeader(new DataInputStream(new ByteArrayInputStream(older)));
        if (header.getLeven() == SacConstants.FALSE
                || (header.getIftype() != SacConstants.ITIME && !SacConstants.isUndef(header.getIftype()))) {
            throw new InputException(input.location() + " is not an evenly sampled time series, by its fields IFTYPE"
                    + " and LEVEN. Give the trace that it was made from, or resample it with SAC's INTERPOLATE.");
        }
        return header;
    }

    /** The step's shortest decimal is the one that was meant: 0.3 s, not 0.30000001192. */
    private static double step(SacHeader header) {
        return Double.parseDouble(Float.toString(header.getDelta()));
    }

    private static Recording trace(Input input, SacHeader header, Values samples, double step, double begin) {
        boolean dated = !SacConstants.isUndef(header.getNzyear());
        double start = (SacConstants.isUndef(header.getB()) ? 0 : begin) + (dated ? reference(input, header) : 0);
        Clock clock = Clock.ofStep(input.location(), start, step);
        return trace(channel(header), Grid.rowMajor(samples, header.getNpts(), 1), clock, dated);
    }

    /** The Unix time from which the header's other times count. Old files give the year in two digits. */
    private static double reference(Input input, SacHeader header) {
        int year = header.getNzyear() + (header.getNzyear() >= 0 && header.getNzyear() < 100 ? 1900 : 0);
        try {
            if (SacConstants.isUndef(header.getNzmsec())) {
                throw new DateTimeException("NZMSEC is not set");
            }
            return (double) unixSeconds(
                            year, header.getNzjday(), header.getNzhour(), header.getNzmin(), header.getNzsec())
                    + header.getNzmsec() / 1e3;
        } catch (DateTimeException e) {
            throw new InputException(
                    input.location() + " has an impossible reference time (" + e.getMessage()
                            + "). Repair its fields NZYEAR to NZMSEC.",
                    e);
        }
    }

    private static String channel(SacHeader header) {
        return String.join(
                ".",
                Stream.of(header.getKnetwk(), header.getKstnm(), header.getKhole(), header.getKcmpnm())
                        .map(code -> code.replaceFirst("(?s)\0.*", "").strip())
                        .map(code -> code.startsWith("-12345") ? "" : code)
                        .toList());
    }
}
