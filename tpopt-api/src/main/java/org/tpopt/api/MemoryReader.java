package org.tpopt.api;

import java.util.OptionalDouble;

/** Serves signals that are already in memory. */
record MemoryReader(Examples examples) implements SignalReader {
    @Override
    public int length() {
        return examples.signals().columns();
    }

    @Override
    public long count() {
        return examples.signals().rows();
    }

    @Override
    public void read(long first, int rows, float[] into) {
        System.arraycopy(examples.signals().data(), Math.toIntExact(first * length()), into, 0, rows * length());
    }

    @Override
    public Table parameters() {
        return examples.parameters();
    }

    @Override
    public OptionalDouble sampleRate() {
        return examples.sampleRate();
    }

    @Override
    public void close() {}
}
