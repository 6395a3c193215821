package org.tpopt.api;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Signals of one length, read a few rows at a time so that a file may exceed the heap. Values are passed on as they
 * are, NaN included: whoever uses them checks them.
 */
public interface SignalReader extends Closeable {
    /** Samples in each signal. */
    int length();

    /** The number of signals. */
    long count();

    /**
     * Copies {@code rows} signals, from row {@code first}, to the start of {@code into}, row after row. Any rows may be
     * asked for, by several threads at once; rising order is the case to make fast.
     */
    void read(long first, int rows, float[] into) throws IOException;

    /** The physical parameters of each signal, or a table with no columns. */
    default Table parameters() throws IOException {
        return Table.empty(Math.toIntExact(count()));
    }

    /** Samples a second, where the signals have a clock. */
    default OptionalDouble sampleRate() {
        return OptionalDouble.empty();
    }

    /**
     * Where the signals are stored as spectra, the K frequencies in hertz, rising. A row then holds K amplitudes, and
     * then K unwrapped phases in radians, of the Fourier transform with exp(-2 pi i f t) and the signal's peak near
     * time 0. Both must be smooth enough for a cubic to follow them from one frequency to the next.
     */
    default Optional<double[]> frequencies() {
        return Optional.empty();
    }

    /**
     * Where each of the spectra is only a signal's dominant harmonic, its others, such as a binary's higher modes. A row
     * holds K amplitudes and K phases for each in turn, on the scale and the clock of the same row here. It is closed with
     * this reader.
     */
    default Optional<SignalReader> harmonics() {
        return Optional.empty();
    }

    /** Reads signals that are already in memory. */
    static SignalReader of(Examples examples) {
        return new MemoryReader(examples);
    }
}
