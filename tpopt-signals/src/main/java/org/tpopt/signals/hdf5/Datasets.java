package org.tpopt.signals.hdf5;

import io.jhdf.api.Dataset;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.CompactDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.Optional;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.BufferValues;
import org.tpopt.signals.array.Clock;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.array.Sheet;
import org.tpopt.signals.array.StoredArray;
import org.tpopt.signals.array.Values;

/** Streams the numbers of an HDF5 dataset, however they are stored, and reads its clock. */
final class Datasets {
    /** The attribute that marks a frequency series, in hertz. */
    static final String FREQUENCY_STEP = "delta_f";

    private static final String[] STARTS = {"start_time", "x0", "Xstart", "t0"};
    private static final String[] STEPS = {"delta_t", "dx", "Xspacing", "dt"};
    private static final String RATE = "sample_rate";

    /** By the bytes of a float: IEEE's three, and x86's long double. */
    private static final Map<Integer, Integer> MANTISSA_BITS = Map.of(2, 10, 4, 23, 8, 52, 16, 64);

    private Datasets() {}

    /** Whether a dataset holds more than one real number. */
    static boolean isArray(Dataset dataset) {
        return numberType(dataset.getDataType()).isPresent() && !dataset.isScalar() && dataset.getSize() > 1;
    }

    /** The values in C order. They can be read while the file is open. */
    static Values values(Hdf5File file, Dataset dataset) throws IOException {
        String origin = file.origin(dataset);
        try {
            return values(file, origin, (Hdf5Dataset) dataset);
        } catch (RuntimeException e) {
            throw Hdf5File.damaged(origin, e);
        }
    }

    private static Values values(Hdf5File file, String origin, Hdf5Dataset dataset) throws IOException {
        NumberType type = numberType(dataset.getDataType())
                .orElseThrow(() -> new InputException(origin + " does not hold real numbers. Save them as an array of"
                        + " floats or integers. If it is a complex spectrum, save its inverse transform."));
        if (!isStandard(dataset.getDataType())) {
            throw dataset.unreadable(origin, "holds numbers with an unusual layout of bits", "h5py");
        }
        StoredArray array = new StoredArray(origin, dataset.getDimensionsAsLong(), type, order(dataset.getDataType()));
        long bytes = Limits.elements(origin, array.shape()) * type.bytes();
        DataLayoutMessage layout = dataset.layout(origin);
        if (layout instanceof ContiguousDataLayoutMessage contiguous) {
            Blocks blocks = dataset.messages().blocks();
            return array.map(blocks.path(), blocks.position(dataset.dataAddress(origin, contiguous)));
        }
        if (layout instanceof CompactDataLayoutMessage compact) {
            ByteBuffer buffer = compact.getDataBuffer();
            if (buffer.remaining() < bytes) {
                throw Limits.truncated(origin, array.shape(), bytes, buffer.remaining());
            }
            return BufferValues.wrap(buffer, type, array.order());
        }
        Chunks chunks = new Chunks(origin, dataset, layout);
        chunks.unwritten(type, array.order()).ifPresent(file::note);
        return ChunkedValues.of(array, chunks);
    }

    static Sheet sheet(Hdf5File file, Dataset dataset) throws IOException {
        if (Hdf5File.hasAttribute(dataset, FREQUENCY_STEP)) {
            throw new InputException(file.origin(dataset)
                    + " is a frequency series. Save its inverse transform, with to_timeseries() in PyCBC.");
        }
        return Sheet.of(
                file.origin(dataset),
                values(file, dataset),
                dataset.getDimensionsAsLong(),
                false,
                clock(file, dataset));
    }

    /** The clock in the attributes that PyCBC, GWpy or GWOSC write, or a stated rate. */
    static Optional<Clock> clock(Hdf5File file, Dataset dataset) {

        Optional<Double> step = Hdf5File.number(dataset, STEPS)
                .or(() -> Hdf5File.number(dataset, RATE).map(rate -> 1 / rate));
        Optional<Double> start = Hdf5File.number(dataset, STARTS);
        if (step.isEmpty()) {
            noteIgnored(file, dataset, "it has no clock", STEPS);
            noteIgnored(file, dataset, "it has no clock", RATE);
        } else if (start.isEmpty()) {
            noteIgnored(file, dataset, "its times count from 0", STARTS);
        }
        return step.map(seconds -> Clock.ofStep(file.origin(dataset), start.orElse(0.0), seconds));
    }

    private static void noteIgnored(Hdf5File file, Dataset dataset, String outcome, String... names) {
        for (String name : names) {
            if (Hdf5File.hasAttribute(dataset, name)) {
                file.note(file.origin(dataset) + ": its attribute " + name + " is not one real number, so " + outcome
                        + ". Store it as a float, in " + (name.equals(RATE) ? "hertz." : "seconds."));
            }
        }
    }

    static Optional<NumberType> numberType(DataType type) {
        if (type instanceof FixedPoint integer) {
            return NumberType.of(integer.isSigned() ? 'i' : 'u', type.getSize());
        }
        return type instanceof FloatingPoint ? NumberType.of('f', type.getSize()) : Optional.empty();
    }

    static ByteOrder order(DataType number) {
        return ((OrderedDataType) number).getByteOrder();
    }

    /** HDF5 can also describe, say, a 12-bit integer within two bytes, or a bfloat16. Their sizes alone mislead. */
    static boolean isStandard(DataType number) {
        if (number instanceof FixedPoint integer) {
            boolean zeroPadded = !integer.isSigned() && !integer.isHighPadding();
            return integer.getBitOffset() == 0 && (zeroPadded || integer.getBitPrecision() == 8 * number.getSize());
        }
        FloatingPoint real = (FloatingPoint) number;
        int mantissa = MANTISSA_BITS.getOrDefault(number.getSize(), 0);
        return real.getMantissaLocation() == 0
                && real.getMantissaSize() == mantissa
                && real.getSignLocation() == Math.min(8 * number.getSize(), 80) - 1
                && real.getExponentSize() == real.getSignLocation() - mantissa
                && real.getExponentBias() == (1 << (real.getExponentSize() - 1)) - 1;
    }
}
