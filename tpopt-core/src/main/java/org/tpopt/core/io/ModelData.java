package org.tpopt.core.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;

/**
 * The content of a model file: named texts and arrays, in the order in which they were put. Arrays are shared, not
 * copied. Asking for an entry that is missing or of another type is an {@link InputException} that names the file.
 */
public final class ModelData {
    private static final String KIND = "kind";
    private static final String PROVENANCE = "provenance.";

    private final String origin;
    private final Map<String, Object> entries = new LinkedHashMap<>();

    ModelData(String origin) {
        this.origin = origin;
    }

    /** Starts a model of the given kind, which tells a reader what entries to expect. */
    public static ModelData ofKind(String kind) {
        return new ModelData("the model").put(KIND, kind);
    }

    public String kind() {
        return text(KIND);
    }

    /** The file that it was read from, for messages. */
    public String origin() {
        return origin;
    }

    public ModelData put(String name, String text) {
        return putEntry(name, text);
    }

    public ModelData put(String name, byte[] values) {
        return putEntry(name, values);
    }

    public ModelData put(String name, int... values) {
        return putEntry(name, values);
    }

    public ModelData put(String name, float[] values) {
        return putEntry(name, values);
    }

    public ModelData put(String name, double[] values) {
        return putEntry(name, values);
    }

    /** Stores {@code name.shape} and {@code name}. */
    public ModelData put(String name, Matrix matrix) {
        int size = matrix.rows() * matrix.columns();
        float[] values = matrix.data().length == size ? matrix.data() : Arrays.copyOf(matrix.data(), size);
        return put(name + ".shape", matrix.rows(), matrix.columns()).put(name, values);
    }

    /** Stores {@code name.shape}, {@code name.0} and onward for the columns' names, and {@code name}. */
    public ModelData put(String name, Table table) {
        int width = table.names().size();
        put(name + ".shape", table.rows(), width);
        for (int column = 0; column < width; column++) {
            put(name + "." + column, table.names().get(column));
        }
        double[] values = new double[table.rows() * width];
        Arrays.setAll(values, i -> table.get(i / width, i % width));
        return put(name, values);
    }

    public ModelData putNumber(String name, double value) {
        return put(name, new double[] {value});
    }

    /** Stores how the model was made, a text entry for each fact. */
    public ModelData putProvenance(Map<String, String> facts) {
        facts.forEach((key, value) -> put(PROVENANCE + key, value));
        return this;
    }

    public boolean has(String name) {
        return entries.containsKey(name);
    }

    public String text(String name) {
        return get(name, String.class);
    }

    public byte[] bytes(String name) {
        return get(name, byte[].class);
    }

    public int[] ints(String name) {
        return get(name, int[].class);
    }

    public float[] floats(String name) {
        return get(name, float[].class);
    }

    public double[] doubles(String name) {
        return get(name, double[].class);
    }

    public int integer(String name) {
        require(ints(name).length == 1, name);
        return ints(name)[0];
    }

    public double number(String name) {
        require(doubles(name).length == 1, name);
        return doubles(name)[0];
    }

    public Matrix matrix(String name) {
        int[] shape = shape(name, floats(name).length);
        return Matrix.wrap(shape[0], shape[1], floats(name));
    }

    public Table table(String name) {
        int[] shape = shape(name, doubles(name).length);
        List<String> names = new ArrayList<>();
        for (int column = 0; column < shape[1]; column++) {
            names.add(text(name + "." + column));
        }
        return new Table(names, shape[0], doubles(name));
    }

    public Map<String, String> provenance() {
        Map<String, String> facts = new LinkedHashMap<>();
        for (String name : entries.keySet()) {
            if (name.startsWith(PROVENANCE)) {
                facts.put(name.substring(PROVENANCE.length()), text(name));
            }
        }
        return Collections.unmodifiableMap(facts);
    }

    /** Refuses the model, blaming the entry {@code name}, unless {@code sound} holds. */
    public void require(boolean sound, String name) {
        if (!sound) {
            throw unsound(name);
        }
    }

    /** The refusal that blames the entry {@code name}. */
    public InputException unsound(String name) {
        return new InputException(
                origin + " is not a sound model: its entry '" + name + "' is missing or wrong. Fit it again.");
    }

    ModelData putEntry(String name, Object value) {
        entries.put(name, value);
        return this;
    }

    Map<String, Object> entries() {
        return entries;
    }

    private int[] shape(String name, int size) {
        int[] shape = ints(name + ".shape");
        require(shape.length == 2 && shape[0] >= 0 && shape[1] >= 0 && (long) shape[0] * shape[1] == size, name);
        return shape;
    }

    private <T> T get(String name, Class<T> type) {
        Object value = entries.getOrDefault(name, Void.class);
        require(type.isInstance(value), name);
        return type.cast(value);
    }
}
