package org.tpopt.core.unrolled;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.tpopt.api.InputException;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.api.Table;
import org.tpopt.core.io.ModelData;

/**
 * The tables of an unrolled detector, as they are stored. The entries are listed in {@code docs/architecture.md}.
 *
 * @param coordinates A x d: the anchors in the embedding
 * @param templates A x D: the unit-norm signal that each anchor reads out
 * @param parameters A rows of physical parameters
 * @param starts M x d: where the searches begin
 * @param basis r x D, where the layers' steps are written in a basis of r directions and not in samples
 * @param neighbours the anchors that are interpolated in a layer
 * @param kernel the name of the kernel that interpolates them
 */
public record Network(
        Matrix coordinates,
        Matrix templates,
        Table parameters,
        Matrix starts,
        Optional<Matrix> basis,
        List<Layer> layers,
        int neighbours,
        String kernel,
        Options kernelOptions) {
    public Network {
        layers = List.copyOf(layers);
    }

    /** Those of the user's options that a kernel reads, with its defaults written out. */
    public static Options optionsOf(Kernel kernel, Options options) {
        Map<String, String> values = new TreeMap<>();
        Options scoped = options.scopedTo(kernel.name());
        kernel.options()
                .forEach(option -> scoped.find(option).ifPresent(value -> values.put(option.name(), value.toString())));
        return Options.of(values);
    }

    /** Refuses tables of {@code values} float32 numbers that the heap could not hold. */
    public static void requireRoom(double values, String what, String remedy) {
        long needed = (long) (values * Float.BYTES) >> 20;
        long heap = Runtime.getRuntime().maxMemory() >> 20;
        if (needed > 0.85 * heap) {
            throw new InputException(what + " needs " + needed + " MB, but the heap has " + heap + " MB. " + remedy
                    + ", or raise the heap with JAVA_OPTS=-Xmx<size>.");
        }
    }

    ModelData store() {
        ModelData data = ModelData.ofKind(UnrolledDetector.KIND)
                .put("coordinates", coordinates)
                .put("templates", templates)
                .put("parameters", parameters)
                .put("starts", starts)
                .put("neighbours", neighbours)
                .put("kernel", kernel)
                .put("kernel.options", kernelOptions.asMap().size());
        int index = 0;
        for (Map.Entry<String, String> option : kernelOptions.asMap().entrySet()) {
            data.put("kernel.option." + index++, option.getKey() + "=" + option.getValue());
        }
        basis.ifPresent(rows -> data.put("basis", rows));
        data.put("layers", layers.size());
        for (int k = 0; k < layers.size(); k++) {
            Layer layer = layers.get(k);
            data.put("layer." + k + ".steps", layer.steps())
                    .putNumber("layer." + k + ".sharpness", layer.sharpness())
                    .putNumber("layer." + k + ".stepSize", layer.stepSize())
                    .putNumber("layer." + k + ".smoothing", layer.smoothing());
        }
        return data;
    }

    static Network load(ModelData data) {
        data.require(data.kind().equals(UnrolledDetector.KIND), "kind");
        Matrix coordinates = finite(data, "coordinates");
        Matrix templates = finite(data, "templates");
        data.require(templates.rows() == coordinates.rows(), "templates");
        Table parameters = data.table("parameters");
        data.require(parameters.rows() == coordinates.rows(), "parameters");
        Matrix starts = finite(data, "starts");
        data.require(starts.columns() == coordinates.columns(), "starts");
        int neighbours = data.integer("neighbours");
        data.require(neighbours >= 1 && neighbours <= coordinates.rows(), "neighbours");
        Optional<Matrix> basis = data.has("basis") ? Optional.of(finite(data, "basis")) : Optional.empty();
        basis.ifPresent(rows -> data.require(rows.columns() == templates.columns(), "basis"));

        int count = data.integer("layers");
        double innerProducts = starts.rows() * ((double) count * starts.columns() * neighbours + 1);
        data.require(count >= 0 && innerProducts <= Integer.MAX_VALUE, "layers");
        int rows = coordinates.rows() * coordinates.columns();
        int width = basis.map(Matrix::rows).orElse(templates.columns());
        List<Layer> layers = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            layers.add(loadLayer(data, "layer." + k + ".", rows, width));
        }
        if (basis.isPresent()) {
            requireRoom((double) count * rows * templates.columns(), data.origin(), "Fit a smaller model");
        }
        return new Network(
                coordinates,
                templates,
                parameters,
                starts,
                basis,
                layers,
                neighbours,
                data.text("kernel"),
                loadKernelOptions(data));
    }

    /** A row of anchors or starts, as a position that a search can move. */
    public static double[] position(Matrix points, int row) {
        double[] position = new double[points.columns()];
        Arrays.setAll(position, k -> points.get(row, k));
        return position;
    }

    private static Layer loadLayer(ModelData data, String prefix, int rows, int width) {
        Matrix steps = finite(data, prefix + "steps");
        data.require(steps.rows() == rows && steps.columns() == width, prefix + "steps");
        double sharpness = notNegative(data, prefix + "sharpness");
        data.require(sharpness > 0, prefix + "sharpness");
        return new Layer(
                steps, sharpness, notNegative(data, prefix + "stepSize"), notNegative(data, prefix + "smoothing"));
    }

    private static Options loadKernelOptions(ModelData data) {
        int count = data.integer("kernel.options");
        data.require(count >= 0, "kernel.options");
        Map<String, String> values = new TreeMap<>();
        for (int i = 0; i < count; i++) {
            String[] pair = data.text("kernel.option." + i).split("=", 2);
            data.require(pair.length == 2, "kernel.option." + i);
            values.put(pair[0], pair[1]);
        }
        return Options.of(values);
    }

    private static double notNegative(ModelData data, String name) {
        double value = data.number(name);
        data.require(Double.isFinite(value) && value >= 0, name);
        return value;
    }

    private static Matrix finite(ModelData data, String name) {
        Matrix matrix = data.matrix(name);
        boolean sound = matrix.rows() > 0 && matrix.columns() > 0;
        for (float value : matrix.data()) {
            sound &= Float.isFinite(value);
        }
        data.require(sound, name);
        return matrix;
    }
}
