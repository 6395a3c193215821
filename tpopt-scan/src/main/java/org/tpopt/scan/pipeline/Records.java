package org.tpopt.scan.pipeline;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Turns records into bytes and back: each component in turn, with no names or types. The reader says which record it
 * expects, so the bytes choose no class. They suit only the build that wrote them, which {@link ScanSetup} ensures.
 *
 * <p>A component is a record, an enum, text, a boolean, an int, a long, a double, an array of floats or of doubles, or
 * a list or an optional of those.
 */
final class Records {
    /** A record's components, looked up once: a follow-up's result has many thousands of peaks. */
    private record RecordShape(RecordComponent[] components, Type[] types, Constructor<?> constructor) {}

    private static final Map<Class<?>, RecordShape> SHAPES = new ConcurrentHashMap<>();

    private Records() {}

    static byte[] encode(Object record) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            write(record, new DataOutputStream(bytes));
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
        return bytes.toByteArray();
    }

    static <R> R decode(Class<R> type, byte[] bytes) {
        try {
            return type.cast(read(type, ByteBuffer.wrap(bytes)));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void write(Object value, DataOutputStream out) throws IOException, ReflectiveOperationException {
        if (value instanceof Double number) {
            out.writeDouble(number);
        } else if (value instanceof Integer number) {
            out.writeInt(number);
        } else if (value instanceof Long number) {
            out.writeLong(number);
        } else if (value instanceof Boolean flag) {
            out.writeBoolean(flag);
        } else if (value instanceof Enum<?> constant) {
            write(constant.name(), out);
        } else if (value instanceof String text) {
            out.writeInt(text.length());
            out.writeChars(text);
        } else if (value instanceof float[] numbers) {
            out.writeInt(numbers.length);
            for (float number : numbers) {
                out.writeFloat(number);
            }
        } else if (value instanceof double[] numbers) {
            write(Arrays.stream(numbers).boxed().toList(), out);
        } else if (value instanceof Optional<?> optional) {
            write(optional.stream().toList(), out);
        } else if (value instanceof List<?> items) {
            out.writeInt(items.size());
            for (Object item : items) {
                write(item, out);
            }
        } else {
            for (RecordComponent component : shape(value.getClass()).components) {
                write(component.getAccessor().invoke(value), out);
            }
        }
    }

    private static Object read(Type type, ByteBuffer in) throws ReflectiveOperationException {
        if (type == double.class || type == Double.class) {
            return in.getDouble();
        } else if (type == int.class) {
            return in.getInt();
        } else if (type == long.class) {
            return in.getLong();
        } else if (type == boolean.class) {
            return in.get() != 0;
        } else if (type == String.class) {
            char[] text = new char[in.getInt()];
            for (int i = 0; i < text.length; i++) {
                text[i] = in.getChar();
            }
            return new String(text);
        } else if (type == float[].class) {
            float[] numbers = new float[in.getInt()];
            for (int i = 0; i < numbers.length; i++) {
                numbers[i] = in.getFloat();
            }
            return numbers;
        } else if (type == double[].class) {
            return IntStream.range(0, in.getInt())
                    .mapToDouble(i -> in.getDouble())
                    .toArray();
        } else if (type instanceof ParameterizedType container) {
            List<Object> items = new ArrayList<>();
            for (int left = in.getInt(); left > 0; left--) {
                items.add(read(container.getActualTypeArguments()[0], in));
            }
            return container.getRawType() == Optional.class ? items.stream().findFirst() : List.copyOf(items);
        }
        Class<?> named = (Class<?>) type;
        if (named.isEnum()) {
            return named.getField((String) read(String.class, in)).get(null);
        }
        RecordShape shape = shape(named);
        Object[] values = new Object[shape.types.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = read(shape.types[i], in);
        }
        return shape.constructor.newInstance(values);
    }

    private static RecordShape shape(Class<?> type) {
        return SHAPES.computeIfAbsent(type, unused -> {
            RecordComponent[] components = type.getRecordComponents();
            Arrays.stream(components)
                    .forEach(component -> component.getAccessor().setAccessible(true));
            Class<?>[] classes =
                    Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
            Constructor<?> canonical = Arrays.stream(type.getDeclaredConstructors())
                    .filter(constructor -> Arrays.equals(constructor.getParameterTypes(), classes))
                    .findFirst()
                    .orElseThrow();
            canonical.setAccessible(true);
            return new RecordShape(
                    components,
                    Arrays.stream(components)
                            .map(RecordComponent::getGenericType)
                            .toArray(Type[]::new),
                    canonical);
        });
    }
}
