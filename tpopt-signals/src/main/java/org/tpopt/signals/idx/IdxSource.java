package org.tpopt.signals.idx;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;
import org.tpopt.signals.io.FileContent;

/** Images in the format of MNIST, one a row, chosen by label and moved at random as in the paper. */
public final class IdxSource implements SignalSource {
    private static final Option<String> LABELS =
            Option.text("labels", "the labels file; by default the one beside the images, named as in MNIST");
    private static final Option<Integer> LABEL =
            Option.integer("label", "keep only the images with this label", 0, Integer.MAX_VALUE);
    private static final Option<Integer> EXCLUDE_LABEL =
            Option.integer("exclude-label", "leave out the images with this label", 0, Integer.MAX_VALUE);
    private static final Option<Integer> SKIP = Option.integer(
                    "skip", "leave out this many of the chosen images, from the start", 0, Integer.MAX_VALUE)
            .withDefault(0);
    private static final Option<Integer> TAKE =
            Option.integer("take", "use at most this many of the images that remain", 1, Integer.MAX_VALUE);
    private static final Option<Integer> COUNT = Option.integer(
            "count", "rows to give, going round the images in order; by default one each", 1, Integer.MAX_VALUE - 8);
    private static final Option<Double> SHIFT = Option.real(
                    "shift", "the largest random shift on each axis, as a share of the side; the paper's is 0.1", 0, 1)
            .withDefault(0.0);
    private static final Option<Double> ROTATION = Option.real(
                    "rotation", "the largest random rotation, in degrees; the paper's is 30", 0, 180)
            .withDefault(0.0);
    private static final Option<Integer> SEED = Option.integer(
                    "seed", "of the shifts and rotations", Integer.MIN_VALUE, Integer.MAX_VALUE)
            .withDefault(0);
    private static final Option<Boolean> UNIT_NORM =
            Option.flag("unit-norm", "scale each row to unit norm").withDefault(false);

    @Override
    public String name() {
        return "idx";
    }

    @Override
    public String description() {
        return "IDX images such as MNIST, one a row, chosen by label and randomly shifted and rotated";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(LABELS, LABEL, EXCLUDE_LABEL, SKIP, TAKE, COUNT, SHIFT, ROTATION, SEED, UNIT_NORM);
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        return IdxFile.type(FileContent.head(input, IdxFile.MAGIC_BYTES)).isPresent();
    }

    @Override
    public Optional<SignalReader> openSignals(Input input) throws IOException {
        Options options = input.options();
        IdxFile images = IdxFile.read(input.path());
        long[] shape = images.shape();
        if (shape.length == 1) {
            throw new InputException(input.location() + " has one dimension, as a labels file does. Give the images.");
        }
        Optional<RandomMotion> motion = Optional.empty();
        if (options.get(SHIFT) > 0 || options.get(ROTATION) > 0) {
            if (shape.length != 3) {
                throw new InputException(input.location() + " has " + shape.length
                        + " dimensions, but only images x height x width can be moved. Leave out shift and rotation.");
            }
            motion = Optional.of(new RandomMotion(
                    (int) shape[1], (int) shape[2], options.get(SHIFT), options.get(ROTATION), options.get(SEED)));
        }
        int[] chosen = chosen(input, (int) shape[0]);
        return Optional.of(new ImageReader(
                images.grid(), chosen, options.find(COUNT).orElse(chosen.length), motion, options.get(UNIT_NORM)));
    }

    private static int[] chosen(Input input, int images) throws IOException {
        if (images > Runtime.getRuntime().maxMemory() / 32) {
            throw new InputException(input.location() + " has " + images
                    + " images, too many to index in the heap. Raise it with JAVA_OPTS=-Xmx<size>.");
        }
        Options options = input.options();
        Optional<Integer> kept = options.find(LABEL);
        Optional<Integer> excluded = options.find(EXCLUDE_LABEL);
        IntStream indices = IntStream.range(0, images);
        if (kept.isPresent() || excluded.isPresent()) {
            double[] labels = labels(input, images);
            indices = indices.filter(i ->
                    (kept.isEmpty() || labels[i] == kept.get()) && (excluded.isEmpty() || labels[i] != excluded.get()));
        }
        int[] chosen = indices.skip(options.get(SKIP))
                .limit(options.find(TAKE).orElse(images))
                .toArray();
        if (chosen.length == 0) {
            throw new InputException(input.location() + ": none of its " + images
                    + " images is left. Check the options label, exclude-label and skip.");
        }
        return chosen;
    }

    private static double[] labels(Input input, int images) throws IOException {
        Path file = input.options().find(LABELS).map(Path::of).orElseGet(() -> beside(input.path()));
        if (!Files.isRegularFile(file) || file.equals(input.path())) {
            throw new InputException(
                    input.location() + ": its labels are not at " + file + ". Say where they are with `labels=FILE`.");
        }
        IdxFile labels = IdxFile.read(file);
        if (labels.grid().rows() != images || labels.grid().columns() != 1) {
            throw new InputException(file + " does not hold one label for each of the " + images + " images of "
                    + input.location() + ". Give the right file with `labels=FILE`.");
        }
        double[] values = new double[images];
        labels.grid().readColumn(0, 0, images, values, 0);
        return values;
    }

    private static Path beside(Path images) {
        String name = String.valueOf(images.getFileName());
        return images.resolveSibling(name.replace("images", "labels").replace("idx3", "idx1"));
    }
}
