package org.example.ecg;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.tpopt.api.InputException;

/** Labels in the MIT format: 16-bit words, each a 6-bit code and the samples since the last label, then a zero word. */
final class Annotations {
    /** The symbol of each heartbeat, at its code. The codes left blank mark rhythms, noise and comments. */
    private static final String SYMBOLS = " NLRaVFJASEj/Q           B    ?   en  f  r";
    /** A 32-bit interval follows, its high word first. Later codes add a field to a label, and take no time. */
    private static final int SKIP = 59;
    /** Text follows, padded to an even length. */
    private static final int TEXT = 63;

    private Annotations() {}

    /** A heartbeat: the sample at which it is labelled, and its kind, such as N for normal or V for ventricular. */
    record Beat(long sample, String symbol) {}

    static List<Beat> beats(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new InputException(file + " does not exist, and the beats are labelled there. Put it beside the header,"
                    + " or name another extension with `annotator=EXTENSION`.");
        }
        ByteBuffer words = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        List<Beat> beats = new ArrayList<>();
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
                    if (code < SYMBOLS.length() && SYMBOLS.charAt(code) != ' ') {
                        beats.add(new Beat(sample, SYMBOLS.substring(code, code + 1)));
                    }
                }
            }
        } catch (BufferUnderflowException e) {
            throw new InputException(file + " ends before its last label. Download it again.", e);
        }
        return beats;
    }
}
