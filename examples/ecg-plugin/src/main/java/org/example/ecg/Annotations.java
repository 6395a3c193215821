package org.example.ecg;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tpopt.api.InputException;

/** Labels in the MIT format: 16-bit words, each a 6-bit code and the ticks since the last label, then a zero word. */
final class Annotations {
    /** The symbol of each heartbeat, at its code. The codes left blank mark rhythms, noise and comments. */
    private static final String SYMBOLS = " NLRaVFJASEj/Q           B    ?   en  f  r";
    /** A 32-bit interval follows, its high word first. Later codes add a field to a label, and take no time. */
    private static final int SKIP = 59;
    /** Text follows, padded to an even length. */
    private static final int TEXT = 63;
    /** A first note may give the ticks in a second. Otherwise a tick is a sample. */
    private static final Pattern RESOLUTION = Pattern.compile("## time resolution: ((?=[0.]*[1-9])\\d+\\.?\\d*)");

    private Annotations() {}

    /** A heartbeat: the sample at which it is labelled, and its kind, such as N for normal or V for ventricular. */
    record Beat(long sample, String symbol) {}

    /** The beats of a record that has {@code rate} samples a second. */
    static List<Beat> beats(Path file, double rate) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new InputException(
                    file + " does not exist, and the beats are labelled there. Put it beside the header,"
                            + " or name another extension with `annotator=EXTENSION`.");
        }
        ByteBuffer words = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        List<Beat> beats = new ArrayList<>();
        long tick = 0;
        double samplesATick = 1;
        try {
            for (int word = words.getChar(); word != 0; word = words.getChar()) {
                int code = word >> 10;
                int number = word & 0x3ff;
                if (code == SKIP) {
                    tick += (words.getChar() << 16) | words.getChar();
                } else if (code == TEXT) {
                    byte[] text = new byte[number + number % 2];
                    words.get(text);
                    Matcher resolution = RESOLUTION.matcher(new String(text, StandardCharsets.ISO_8859_1));
                    if (tick == 0 && resolution.lookingAt()) {
                        samplesATick = rate / Double.parseDouble(resolution.group(1));
                    }
                } else if (code < SKIP) {
                    tick += number;
                    if (code < SYMBOLS.length() && SYMBOLS.charAt(code) != ' ') {
                        beats.add(new Beat(Math.round(tick * samplesATick), SYMBOLS.substring(code, code + 1)));
                    }
                }
            }
        } catch (BufferUnderflowException e) {
            throw new InputException(file + " ends before its last label. Download it again.", e);
        }
        return beats;
    }
}
