package org.tpopt.core.unrolled;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Compute;
import org.tpopt.api.Cost;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.InputException;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.api.Providers;
import org.tpopt.api.Table;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.math.Arithmetic;

/**
 * The paper's detector: from each start, K unrolled gradient steps in the embedding, then the inner product with the
 * template of the nearest anchor. The score is the largest of these inner products.
 */
public final class UnrolledDetector implements Detector {
    public static final String KIND = "unrolled";

    /** The samples of a block of observations, which stays in the second-level cache through all the layers. */
    private static final int BLOCK_VALUES = 1 << 17;

    private static final int MAX_BLOCK = 256;

    private final Network network;
    private final List<Layer> layers;
    private final KdTree tree;
    private final Table anchors;
    private final Kernel.@Nullable Profile kernel;
    private final Arithmetic arithmetic;

    /** The kernel may be null if the network has one neighbour. */
    public UnrolledDetector(Network network, Kernel.@Nullable Profile kernel, Compute compute) {
        this.network = network;
        this.layers =
                network.basis().map(basis -> inSamples(network, basis, compute)).orElse(network.layers());
        this.tree = new KdTree(network.coordinates());
        this.anchors = coordinateColumns(network.coordinates()).join(network.parameters());
        this.kernel = kernel;
        this.arithmetic = Arithmetic.of(compute);
    }

    /**
     * Rebuilds a stored detector.
     *
     * @throws InputException if an entry is unsound, or it interpolates with a kernel that is not among the providers
     */
    public static UnrolledDetector load(ModelData data, Providers providers, Compute compute) {
        Network network = Network.load(data);
        if (network.neighbours() == 1) {
            return new UnrolledDetector(network, null, compute);
        }
        Kernel.Profile kernel;
        try {
            kernel = providers.get(Kernel.class, network.kernel()).profile(network.kernelOptions());
        } catch (InputException e) {
            throw new InputException(
                    data.origin() + " needs the kernel '" + network.kernel() + "'. " + e.getMessage(), e);
        }
        return new UnrolledDetector(network, kernel, compute);
    }

    /** Its tables: the anchors' coordinates and templates, and each layer's step size and smoothing. */
    public Network network() {
        return network;
    }

    /** Its tables, under a kind from which {@link #load} rebuilds it. */
    public ModelData store() {
        return network.store();
    }

    @Override
    public int length() {
        return network.templates().columns();
    }

    @Override
    public Table anchors() {
        return anchors;
    }

    @Override
    public Cost cost() {
        int dimension = network.coordinates().columns();
        int neighbours = network.neighbours();
        int starts = network.starts().rows();
        int innerProducts = starts * (layers.size() * dimension * neighbours + 1);
        // A neighbour takes one product for the kernel's argument, one division, and one for each coordinate.
        long eachLayer = tree.multiplications(neighbours) + (long) neighbours * (dimension + 2);
        long rest = starts * (layers.size() * eachLayer + tree.multiplications(1));
        return new Cost(innerProducts, (long) innerProducts * length() + rest);
    }

    @Override
    public void detect(Matrix observations, Detections out) {
        requireLength(observations.columns());
        int size = Math.min(observations.rows(), Math.max(1, Math.min(MAX_BLOCK, BLOCK_VALUES / length())));
        ForwardPass pass = new ForwardPass(observations, size);
        for (int first = 0; first < observations.rows(); first += size) {
            int count = Math.min(size, observations.rows() - first);
            for (int start = 0; start < network.starts().rows(); start++) {
                pass.begin(first, count, start);
                layers.forEach(pass::advance);
                for (int i = 0; i < count; i++) {
                    int anchor = pass.end(i);
                    float score = correlate(anchor, observations.data(), (first + i) * length());
                    if (start == 0 || score > out.scores()[first + i]) {
                        out.scores()[first + i] = score;
                        out.anchors()[first + i] = anchor;
                    }
                }
            }
        }
        System.arraycopy(out.scores(), 0, out.correlations(), 0, observations.rows());
        out.recovered().ifPresent(recovered -> {
            for (int i = 0; i < observations.rows(); i++) {
                System.arraycopy(
                        network.templates().data(),
                        out.anchors()[i] * length(),
                        recovered.data(),
                        i * length(),
                        length());
            }
        });
    }

    /** The positions of an observation's best search, (K + 1) x d: its start, then where each layer leaves it. */
    public Matrix path(float[] observation) {
        requireLength(observation.length);
        ForwardPass pass = new ForwardPass(Matrix.wrap(1, length(), observation), 1);
        int dimension = network.coordinates().columns();
        Matrix best = Matrix.zeros(0, dimension);
        float bestScore = 0;
        for (int start = 0; start < network.starts().rows(); start++) {
            Matrix path = Matrix.zeros(layers.size() + 1, dimension);
            pass.begin(0, 1, start);
            for (int k = 0; k <= layers.size(); k++) {
                if (k > 0) {
                    pass.advance(layers.get(k - 1));
                }
                for (int axis = 0; axis < dimension; axis++) {
                    path.set(k, axis, (float) pass.positions[0][axis]);
                }
            }
            float score = correlate(pass.end(0), observation, 0);
            if (start == 0 || score > bestScore) {
                best = path;
                bestScore = score;
            }
        }
        return best;
    }

    /**
     * An observation's inner product with each anchor's template, averaged over the anchors around it (the paper's
     * equation 16). A layer's first steps climb the landscape of its {@link Layer#smoothing()}; a width of 0 gives the
     * inner products themselves.
     */
    public float[] landscape(float[] observation, double smoothing, Kernel.Profile profile) {
        requireLength(observation.length);
        float[] raw = new float[anchors.rows()];
        for (int anchor = 0; anchor < raw.length; anchor++) {
            raw[anchor] = correlate(anchor, observation, 0);
        }
        float[] smoothed = new float[raw.length];
        for (int anchor = 0; anchor < raw.length; anchor++) {
            float[] shares = Smoothing.shares(network.coordinates(), anchor, smoothing, profile);
            smoothed[anchor] = arithmetic.dot(shares, 0, raw, 0, raw.length);
        }
        return smoothed;
    }

    private float correlate(int anchor, float[] observations, int offset) {
        return arithmetic.dot(network.templates().data(), anchor * length(), observations, offset, length());
    }

    private void requireLength(int samples) {
        if (samples != length()) {
            throw new InputException("An observation has " + samples + " samples, but the model takes " + length()
                    + ". Give observations as long as its examples.");
        }
    }

    private static List<Layer> inSamples(Network network, Matrix basis, Compute compute) {
        Matrix columns = basis.transpose();
        List<Layer> expanded = new ArrayList<>();
        for (Layer layer : network.layers()) {
            expanded.add(layer.withSteps(compute.multiplyTransposed(layer.steps(), columns)));
        }
        return expanded;
    }

    private static Table coordinateColumns(Matrix coordinates) {
        double[] values = new double[coordinates.rows() * coordinates.columns()];
        Arrays.setAll(values, i -> coordinates.data()[i]);
        List<String> names = IntStream.rangeClosed(1, coordinates.columns())
                .mapToObj(k -> "coordinate" + k)
                .toList();
        return new Table(names, coordinates.rows(), values);
    }

    /** The searches of consecutive observations from one start. */
    private final class ForwardPass {
        private final Matrix observations;
        private final InterpolatedStep[] steps;
        private final double[][] positions;
        private final long[] byAnchor;
        private final KdTree.NeighbourQuery nearest = tree.search(1);
        private int first;
        private int count;

        ForwardPass(Matrix observations, int size) {
            this.observations = observations;
            steps = new InterpolatedStep[size];
            Arrays.setAll(steps, i -> new InterpolatedStep(tree, network.neighbours(), kernel, arithmetic));
            positions = new double[size][];
            byAnchor = new long[size];
        }

        void begin(int firstRow, int rows, int start) {
            first = firstRow;
            count = rows;
            Arrays.setAll(positions, i -> Network.position(network.starts(), start));
        }

        /** Observations at one anchor go in turn, so that its rows are fetched from memory once. */
        void advance(Layer layer) {
            for (int i = 0; i < count; i++) {
                byAnchor[i] = ((long) steps[i].locate(positions[i], layer.sharpness()) << Integer.SIZE) | i;
            }
            Arrays.sort(byAnchor, 0, count);
            for (int turn = 0; turn < count; turn++) {
                int i = (int) byAnchor[turn];
                steps[i].advance(layer.steps(), observations.data(), (first + i) * length(), positions[i]);
            }
        }

        int end(int i) {
            return nearest.find(positions[i]);
        }
    }
}
