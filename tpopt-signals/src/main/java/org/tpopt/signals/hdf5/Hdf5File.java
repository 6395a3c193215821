package org.tpopt.signals.hdf5;

import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.object.datatype.DataType;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.Listing;
import org.tpopt.signals.array.NumberType;
import org.tpopt.signals.io.FileContent;

/**
 * An open HDF5 file, shared by the recordings that are read from it and closed with the last of them. jHDF reports
 * damage with many unchecked exceptions, which become one kind of refusal here.
 */
final class Hdf5File {
    private final String origin;
    private final Progress progress;
    private final boolean temporary;
    private final Blocks blocks;
    private final Hdf5Group root;
    private final Set<String> noted = new HashSet<>();
    private final AtomicInteger users = new AtomicInteger(1);

    /** Work on an open file. */
    interface Hdf5Action<T> {
        T run(Hdf5File file) throws IOException;
    }

    private Hdf5File(Input input, Blocks blocks, boolean temporary) {
        this.origin = input.location();
        this.progress = input.progress();
        this.blocks = blocks;
        this.temporary = temporary;
        try {
            blocks.checkWhole(origin);
            root = Hdf5Group.root(blocks);
        } catch (RuntimeException e) {
            blocks.close();
            throw e;
        }
    }

    /** Runs an action, and closes the file unless the action has {@linkplain #retain retained} it. */
    static <T> T with(Input input, Hdf5Action<T> action) throws IOException {
        boolean gzipped = FileContent.gzipped(input.path());
        Path path = gzipped ? Files.createTempFile("tpopt-", ".hdf") : input.path();
        Hdf5File opened = null;
        try {
            if (gzipped) {
                path.toFile().deleteOnExit();
                try (InputStream in = FileContent.open(input.path())) {
                    Files.copy(in, path, StandardCopyOption.REPLACE_EXISTING);
                }
            }
            opened = new Hdf5File(input, new Blocks(path), gzipped);
            return action.run(opened);
        } catch (RuntimeException e) {
            throw damaged(input.location(), e);
        } finally {
            if (opened != null) {
                opened.release();
            } else if (gzipped) {
                Files.deleteIfExists(path);
            }
        }
    }

    /** Whether the file passes a test. One that cannot be opened does not, and the generic source then says why. */
    static boolean has(Input input, Hdf5Action<Boolean> test) throws IOException {
        try {
            return with(input, test);
        } catch (InputException e) {
            return false;
        }
    }

    static InputException damaged(String origin, RuntimeException cause) {
        if (cause instanceof InputException refusal) {
            return refusal;
        }
        // jHDF wraps each error in vaguer ones.
        Throwable first = cause;
        while (first.getCause() instanceof HdfException earlier) {
            first = earlier;
        }
        if (first instanceof UnsupportedHdfException) {
            return new InputException(
                    origin + " uses a part of HDF5 that TpopT does not read (" + first.getMessage()
                            + "). Read its arrays and attributes with h5py, and write them to a new file.",
                    cause);
        }
        return new InputException(
                origin + " is damaged, or its writer has not closed it ("
                        + (first instanceof HdfException ? first.getMessage() : "a header makes no sense")
                        + "). Write or download it again.",
                cause);
    }

    /** Keeps the file open until the result is closed. */
    Closeable retain() {
        users.incrementAndGet();
        AtomicInteger closings = new AtomicInteger();
        return () -> {
            if (closings.getAndIncrement() == 0) {
                release();
            }
        };
    }

    private void release() throws IOException {
        if (users.decrementAndGet() == 0) {
            blocks.close();
            if (temporary) {
                Files.deleteIfExists(blocks.path());
            }
        }
    }

    Group root() {
        return root;
    }

    /** Tells the user something once, however often it is come upon. */
    void note(String message) {
        if (noted.add(message)) {
            progress.note(message);
        }
    }

    /** The file and a node in it, for messages. */
    String origin(Node node) {
        return origin + ", dataset " + name(node);
    }

    /** A node's path with no leading slash. */
    static String name(Node node) {
        return node.getPath().replaceAll("^/|/$", "");
    }

    Optional<Node> find(String name) {
        return root.find(name);
    }

    Optional<Dataset> findDataset(String name) {
        return find(name).filter(Dataset.class::isInstance).map(Dataset.class::cast);
    }

    Dataset dataset(String name) {
        return findDataset(name)
                .orElseThrow(() ->
                        new InputException(origin + " lacks the dataset '" + name + "'. Write or download it again."));
    }

    /**
     * Every dataset at or under a node, by path. Soft links are not followed, and external links only if there is
     * nothing else, as in a file that just gathers others.
     */
    List<Dataset> datasets(Node top) {
        List<Dataset> found = new ArrayList<>();
        walk(top, false, 0, new HashSet<>(), found);
        if (found.isEmpty()) {
            walk(top, true, 0, new HashSet<>(), found);
        }
        found.sort(Comparator.comparing(Hdf5File::name, Listing.NATURAL_ORDER));
        return found;
    }

    private void walk(Node node, boolean external, int depth, Set<NodeIdentity> seen, List<Dataset> found) {
        Path file = Hdf5Group.header(node).blocks().path();
        if (!seen.add(new NodeIdentity(file.toAbsolutePath().normalize(), node.getAddress()))) {
            return;
        }
        if (depth > Limits.NESTING || seen.size() > Limits.MEMBERS) {
            throw new InputException(origin + " is beyond the limit of " + Limits.NESTING + " nested groups or "
                    + Limits.MEMBERS + " objects. Name what to read with `dataset=PATH`.");
        }
        if (node instanceof Dataset dataset) {
            found.add(dataset);
        } else if (node instanceof Hdf5Group group) {
            group.forEach(child -> walk(child, external, depth + 1, seen, found));
            if (external) {
                group.external().forEach(child -> walk(child, true, depth + 1, seen, found));
            }
        }
    }

    private record NodeIdentity(Path file, long address) {}

    /** The first of these attributes that the node has and that is a number. */
    static Optional<Double> number(Node node, String... names) {
        for (String name : names) {
            Object value = attribute(node, name);
            if (value instanceof Double number) {
                return Optional.of(number);
            }
            if (value instanceof String text
                    && text.matches(" *[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)? *")) {
                return Optional.of(Double.parseDouble(text));
            }
        }
        return Optional.empty();
    }

    /** A text attribute, or the empty string. */
    static String text(Node node, String name) {
        return attribute(node, name) instanceof String text ? text : "";
    }

    /** Whether the node has an attribute, of whatever type. */
    static boolean hasAttribute(Node node, String name) {
        return Hdf5Group.header(node).attributes().has(name);
    }

    /** The value of an attribute that is one number or one text, or else null. */
    private static @Nullable Object attribute(Node node, String name) {
        if (!hasAttribute(node, name)) {
            return null;
        }
        Attribute attribute;
        try {
            attribute = node.getAttribute(name);
        } catch (HdfException e) {
            // Every type of number or text is one that jHDF knows.
            return null;
        }
        if (attribute.isEmpty() || attribute.getSize() != 1) {
            return null;
        }
        DataType type = attribute.getDataType();
        Optional<NumberType> number = Datasets.numberType(type);
        if (number.isPresent()) {
            return Datasets.isStandard(type)
                    ? number.get().get(attribute.getBuffer().order(Datasets.order(type)), 0)
                    : null;
        }
        Object value = type.getJavaType() == String.class ? attribute.getData() : null;
        while (value != null && value.getClass().isArray()) {
            value = Array.get(value, 0);
        }
        return value;
    }
}
