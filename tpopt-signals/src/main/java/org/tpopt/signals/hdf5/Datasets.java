package org.tpopt.signals.hdf5;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.io.IOException;
import java.nio.ByteBuffer;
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

    private Datasets() {}

    /** Whether a dataset holds more than one real number. */
    static boolean isArray(Dataset dataset) {
        return numberType(dataset).isPresent() && !dataset.isScalar() && dataset.getSize() > 1;
    }

    /** The values in C order. They can be read while the file is open. */
    static Values values(Hdf5File file, Dataset dataset) throws IOException {
        String origin = file.origin(dataset);
        NumberType type = numberType(dataset)
                .orElseThrow(() -> new InputException(origin + " does not hold real numbers."
                        + " If it is a complex spectrum, save its inverse transform."));
        StoredArray array = new StoredArray(
                origin, dataset.getDimensionsAsLong(), type, ((OrderedDataType) dataset.getDataType()).getByteOrder());
        long bytes = Limits.elements(origin, array.shape()) * type.bytes();
        if (dataset.isEmpty()) {
            throw new InputException(origin + " was created but never written. Write the file again.");
        }
        if (dataset instanceof ContiguousDataset contiguous) {
            return array.map(file.path(), file.root().getUserBlockSize() + contiguous.getDataAddress());
        }
        // A spectrum is read whole, which leaves zero, meaning unknown, in any chunk that was never written.
        boolean whole = dataset.getAttribute(FREQUENCY_STEP) != null
                && bytes <= Math.min(Limits.CHUNK_BYTES, Runtime.getRuntime().maxMemory() / 8);
        if (dataset instanceof ChunkedDataset chunked && !whole) {
            return ChunkedValues.of(array, chunked);
        }
        ByteBuffer buffer = ((DatasetBase) dataset).getDataBuffer();
        if (buffer.remaining() < bytes) {
            throw Limits.truncated(origin, array.shape(), bytes, buffer.remaining());
        }
        return BufferValues.wrap(buffer, type, array.order());
    }

    static Sheet sheet(Hdf5File file, Dataset dataset) throws IOException {
        if (dataset.getAttribute(FREQUENCY_STEP) != null) {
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
        double start =
                Hdf5File.number(dataset, "start_time", "x0", "Xstart", "t0").orElse(0.0);
        return Hdf5File.number(dataset, "delta_t", "dx", "Xspacing", "dt")
                .or(() -> Hdf5File.number(dataset, "sample_rate").map(rate -> 1 / rate))
                .map(step -> Clock.ofStep(file.origin(dataset), start, step));
    }

    private static Optional<NumberType> numberType(Dataset dataset) {
        DataType type = dataset.getDataType();
        if (type instanceof FixedPoint integer) {
            return NumberType.of(integer.isSigned() ? 'i' : 'u', type.getSize());
        }
        return type instanceof FloatingPoint ? NumberType.of('f', type.getSize()) : Optional.empty();
    }
}
