package org.tpopt.cli;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * A growing buffer of CSV text, in UTF-8, that is mostly numbers. The JDK's formatting of floats would take a fifth of the time of
 * {@code detect}, and as long again to be compiled.
 */
final class CsvBuffer {
    private static final long[] POWERS_OF_TEN = new long[13];
    /** More than the characters of any number. */
    private static final int ROOM = 32;

    static {
        POWERS_OF_TEN[0] = 1;
        for (int i = 1; i < POWERS_OF_TEN.length; i++) {
            POWERS_OF_TEN[i] = 10 * POWERS_OF_TEN[i - 1];
        }
    }

    private byte[] bytes = new byte[1 << 16];
    private int size;

    byte[] bytes() {
        return bytes;
    }

    int size() {
        return size;
    }

    void clear() {
        size = 0;
    }

    void append(byte[] text) {
        reserve(text.length);
        System.arraycopy(text, 0, bytes, size, text.length);
        size += text.length;
    }

    /** Appends a number that is not negative, and a comma. */
    void cell(long value) {
        decimal(value, 0);
    }

    /** Appends a number in the form of {@link Float#toString}, with just enough digits to be read back, and a comma. */
    void cell(float value) {
        float magnitude = Math.abs(value);
        if (!(magnitude >= 1e-3f && magnitude < 1e7f)) {
            append((value + ",").getBytes(StandardCharsets.US_ASCII));
            return;
        }
        // Starts at six significant digits, which never say more than a float holds. Nine always say all.
        int decimals = 1;
        while (magnitude * (double) POWERS_OF_TEN[decimals] < 1e5) {
            decimals++;
        }
        long digits = Math.round(magnitude * (double) POWERS_OF_TEN[decimals]);
        while ((float) (digits / (double) POWERS_OF_TEN[decimals]) != magnitude) {
            digits = Math.round(magnitude * (double) POWERS_OF_TEN[++decimals]);
        }
        for (; decimals > 1 && digits % 10 == 0; decimals--) {
            digits /= 10;
        }
        reserve(1);
        bytes[size] = '-';
        size += Float.floatToRawIntBits(value) >>> 31;
        decimal(digits, decimals);
    }

    /** Appends {@code digits / 10^decimals}, and a comma. It is written backward, and then moved into place. */
    private void decimal(long digits, int decimals) {
        reserve(ROOM);
        int end = size + ROOM;
        int at = end;
        bytes[--at] = ',';
        int place = 0;
        for (long left = digits; left > 0 || place <= decimals; left /= 10) {
            bytes[--at] = (byte) ('0' + left % 10);
            if (++place == decimals) {
                bytes[--at] = '.';
            }
        }
        System.arraycopy(bytes, at, bytes, size, end - at);
        size += end - at;
    }

    private void reserve(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (size + more));
        }
    }
}
