package org.tpopt.signals.gwf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.tpopt.api.InputException;
import org.tpopt.signals.array.NumberType;

/** The elements of one structure, by name. Of an array only the first value and the place are kept. */
final class Fields {
    /** The number of a class, then of an instance. */
    private static final int POINTER_BYTES = 6;

    private static final Pattern DIGITS = Pattern.compile("[0-9]+");

    /** Bytes that are left in the file until they are needed. */
    record Extent(long start, long length) {}

    private final FrameBytes bytes;
    private final Structure structure;
    private final String className;
    private final Map<String, Object> values = new HashMap<>();
    private final Map<String, Extent> extents = new HashMap<>();
    private long position;

    /** The last number that is no array, which is the size of an array that names none. */
    private double lastNumber;

    Fields(FrameBytes bytes, Structure structure, String className, List<Element> elements) throws IOException {
        this.bytes = bytes;
        this.structure = structure;
        this.className = className;
        position = structure.start() + Structure.HEAD_BYTES;
        for (Element element : elements) {
            long start = position;
            read(element, count(element));
            extents.put(element.name(), new Extent(start, position - start));
        }
        // Only a checksum may go undeclared.
        if (structure.end() - position > Integer.BYTES) {
            throw damaged("is longer than the file's dictionary says");
        }
    }

    Structure structure() {
        return structure;
    }

    boolean has(String name) {
        return values.containsKey(name.toLowerCase(Locale.ROOT));
    }

    String text(String name) {
        return get(values, name, String.class);
    }

    double number(String name) {
        return get(values, name, Double.class);
    }

    /** A number that only some classes or versions have. */
    double number(String name, double otherwise) {
        return has(name) ? number(name) : otherwise;
    }

    long whole(String name) {
        return (long) number(name);
    }

    /** As {@link Structure#pointer} gives it. */
    long pointer(String name) {
        return get(values, name, Long.class);
    }

    Extent extent(String name) {
        return get(extents, name, Extent.class);
    }

    InputException damaged(String problem) {
        return bytes.damaged(structure.start(), "the " + className + " there " + problem);
    }

    private <T> T get(Map<String, ?> from, String name, Class<T> type) {
        Object value = from.get(name.toLowerCase(Locale.ROOT));
        if (!type.isInstance(value)) {
            throw damaged("lacks the element " + name);
        }
        return type.cast(value);
    }

    private long count(Element element) {
        double count = 1;
        for (String size : element.sizes()) {
            count *= DIGITS.matcher(size).matches() ? Double.parseDouble(size) : number(size, lastNumber);
        }
        if (!(count >= 0 && count <= (double) (structure.end() - position))) {
            throw damaged("is too short for its element " + element.name());
        }
        return (long) count;
    }

    private void read(Element element, long count) throws IOException {
        if (element.number().isPresent()) {
            NumberType type = element.number().get();
            long start = advance(count * type.bytes());
            if (count > 0) {
                double first = type.get(bytes.at(start, type.bytes()), 0);
                values.put(element.name(), first);
                lastNumber = element.sizes().isEmpty() ? first : lastNumber;
            }
            return;
        }
        for (long i = 0; i < count; i++) {
            Object value = switch (element.type()) {
                case "STRING" -> string();
                case "PTR_STRUCT" -> {
                    ByteBuffer pointer = take(POINTER_BYTES);
                    yield Structure.pointer(pointer.getChar(), pointer.getInt());
                }
                default -> throw damaged("has an element of the unknown type '" + element.type() + "'");
            };
            values.putIfAbsent(element.name(), value);
        }
    }

    /** A length of two bytes, then that many characters, which end in a zero. */
    private String string() throws IOException {
        String padded = ISO_8859_1.decode(take(take(2).getChar())).toString();
        int end = padded.indexOf(0);
        return end < 0 ? padded : padded.substring(0, end);
    }

    private ByteBuffer take(int length) throws IOException {
        return bytes.at(advance(length), length);
    }

    private long advance(long length) {
        if (length > structure.end() - position) {
            throw damaged("is shorter than the file's dictionary says");
        }
        position += length;
        return position - length;
    }
}
