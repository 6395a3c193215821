package org.tpopt.signals.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.NumberType;

/**
 * What precedes the numbers in a {@code .npy} file of format 1, 2 or 3.
 *
 * @param descriptor NumPy's name for the type, such as {@code <f4}; empty for an array of records
 * @param bytes the header's own size, which is where the numbers start
 */
record NpyHeader(String descriptor, boolean fortranOrder, long[] shape, int bytes) {
    static final String MAGIC = "\u0093NUMPY";

    private static final Pattern DESCRIPTOR = Pattern.compile("['\"]descr['\"]\\s*:\\s*(?:['\"]([^'\"]*)['\"]|\\[)");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([^)]*)\\)");
    private static final Pattern NUMBER = Pattern.compile("[<>|=][iufb][0-9]{1,2}");
    private static final Pattern TIMES = Pattern.compile("[<>=][Mm]8\\[(ns|us|ms|s)]");

    /** Reads the header and leaves the stream at the first number. */
    static NpyHeader read(String origin, InputStream in) throws IOException {
        byte[] lead = in.readNBytes(8);
        if (lead.length < 8 || !new String(lead, StandardCharsets.ISO_8859_1).startsWith(MAGIC)) {
            throw damaged(origin, "it does not start as a NumPy array does");
        }
        int version = lead[6];
        if (version < 1 || version > 3) {
            throw new InputException(origin + " is in NumPy format " + version
                    + ", but only 1 to 3 are known. Save it again with numpy.save.");
        }
        int width = version == 1 ? 2 : 4;
        byte[] size = in.readNBytes(width);
        long length = 0;
        for (int i = 0; i < size.length; i++) {
            length |= (size[i] & 0xffL) << (8 * i);
        }
        if (length > Limits.HEADER_BYTES) {
            throw damaged(origin, "its header claims " + length + " bytes, beyond the limit of " + Limits.HEADER_BYTES);
        }
        byte[] body = in.readNBytes((int) length);
        if (size.length < width || body.length < length) {
            throw damaged(origin, "it is truncated within its header");
        }
        String text = new String(body, StandardCharsets.ISO_8859_1);
        String descriptor = field(origin, text, DESCRIPTOR, "descr").group(1);
        return new NpyHeader(
                descriptor == null ? "" : descriptor,
                field(origin, text, ORDER, "fortran_order").group(1).equals("True"),
                shape(origin, field(origin, text, SHAPE, "shape").group(1)),
                8 + width + body.length);
    }

    /** The type of the elements, if they are real numbers. */
    Optional<NumberType> numberType() {
        if (!NUMBER.matcher(descriptor).matches()) {
            return Optional.empty();
        }
        char kind = descriptor.charAt(1);
        return NumberType.of(kind == 'b' ? 'u' : kind, Integer.parseInt(descriptor.substring(2)));
    }

    /** The unit, if the elements are NumPy's dates or durations, which are counts of it in 64 bits. */
    Optional<String> timeUnit() {
        Matcher matcher = TIMES.matcher(descriptor);
        return matcher.matches() ? Optional.of(matcher.group(1)) : Optional.empty();
    }

    /** The type of the elements, or a refusal that says how to convert them. */
    NumberType requireNumbers(String origin) {
        Optional<NumberType> type = numberType();
        if (type.isPresent()) {
            return type.get();
        }
        String problem;
        if (descriptor.isEmpty()) {
            problem = "records with named fields. Save one field of it";
        } else if (descriptor.contains("c")) {
            problem = "complex numbers. Save its real part, or its inverse transform if it is a spectrum";
        } else if (descriptor.contains("O")) {
            problem =
                    "pickled Python objects. Save a numeric array, or signals of unequal length as one .npz member each";
        } else {
            problem = "the type '" + descriptor.replaceAll("[^ -~]", "?") + "'. Save it as floats or integers";
        }
        throw new InputException(origin + " holds " + problem + ".");
    }

    ByteOrder order() {
        return descriptor.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }

    private static Matcher field(String origin, String text, Pattern pattern, String key) {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.find()) {
            throw damaged(origin, "its header has no valid '" + key + "'");
        }
        return matcher;
    }

    private static long[] shape(String origin, String text) {
        String[] parts = text.split(",", -1);
        long[] shape = new long[parts.length];
        int rank = 0;
        for (int i = 0; i < parts.length; i++) {
            // Python 2 wrote long integers with an L.
            String part = parts[i].replace("L", "").strip();
            if (part.isEmpty() && i == parts.length - 1) {
                break;
            }
            try {
                shape[rank++] = Long.parseLong(part);
            } catch (NumberFormatException e) {
                throw damaged(origin, "its shape is not a list of whole numbers");
            }
        }
        if (rank > Limits.DIMENSIONS) {
            throw damaged(origin, "it claims " + rank + " dimensions, beyond the limit of " + Limits.DIMENSIONS);
        }
        return Arrays.copyOf(shape, rank);
    }

    private static InputException damaged(String origin, String problem) {
        return new InputException(origin + " is not a whole .npy file: " + problem + ". Write or download it again.");
    }
}
