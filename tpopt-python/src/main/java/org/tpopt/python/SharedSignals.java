package org.tpopt.python;

import java.util.Optional;
import java.util.OptionalDouble;
import org.tpopt.api.SignalReader;
import org.tpopt.api.Table;

/**
 * An array with one signal a row.
 *
 * @param table the signals' parameters, if they have any
 */
public record SharedSignals(
        SharedNumbers samples, long count, int length, Optional<Table> table, OptionalDouble sampleRate)
        implements SignalReader {
    @Override
    public void read(long first, int rows, float[] into) {
        samples.read(first * length, rows * length, into);
    }

    @Override
    public Table parameters() {
        return table.orElseGet(() -> Table.empty(Math.toIntExact(count)));
    }

    @Override
    public void close() {}
}
