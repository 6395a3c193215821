package org.example.ecg;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.LongStream;
import org.tpopt.api.InputException;

/** Labels in the MIT format: 16-bit words, each a 6-bit code and the samples since the last label, then a zero word. */
final class Annotations {
    /** The codes of heartbeats. The others mark rhythms, noise and comments. */
    private static final Set<Integer> BEATS = Set.of(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 25, 30, 34, 35, 38, 41);
    /** A 32-bit interval follows, its high word first. Later codes add a field to a label, and take no time. */
    private static final int SKIP = 59;
    /** Text follows, padded to an even length. */
    private static final int TEXT = 63;

    private Annotations() {}

    /** The sample at which each heartbeat is labelled. */
    static long[] beats(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new InputException(file + " does not exist, and examples need its labels. Put it beside the header,"
                    + " or name another extension with `annotator=EXTENSION`.");
        }
        ByteBuffer words = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        LongStream.Builder beats = LongStream.builder();
        long sample = 0;
        try {
            for (int word = words.getChar(); word != 0; word = words.getChar()) {
                int code = word >> 10;
                int number = word & 0x3ff;
                if (code == SKIP) {
                    sample += (words.getChar() << 16) | words.getChar();
                } else if (code == TEXT) {
                    words.get(new byte[number + number % 2]);
                } else if (code < SKIP) {
                    sample += number;
                    if (BEATS.contains(code)) {
                        beats.add(sample);
                    }
                }
            }
        } catch (BufferUnderflowException e) {
            throw new InputException(file + " ends before its last label. Download it again.", e);
        }
        return beats.build().toArray();
    }
}
