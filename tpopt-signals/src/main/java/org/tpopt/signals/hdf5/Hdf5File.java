package org.tpopt.signals.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Link;
import io.jhdf.api.Node;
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
import org.tpopt.signals.array.Limits;
import org.tpopt.signals.array.Listing;
import org.tpopt.signals.io.FileContent;

/**
 * An open HDF5 file, shared by the recordings that are read from it and closed with the last of them. jHDF reports
 * damage with many unchecked exceptions, which become one kind of refusal here.
 */
final class Hdf5File {
    private final String origin;
    private final Path path;
    private final boolean temporary;
    private final HdfFile file;
    private final AtomicInteger users = new AtomicInteger(1);

    /** Work on an open file. */
    interface Hdf5Action<T> {
        T run(Hdf5File file) throws IOException;
    }

    private Hdf5File(String origin, Path path, boolean temporary) {
        this.origin = origin;
        this.path = path;
        this.temporary = temporary;
        file = new HdfFile(path);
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
            opened = new Hdf5File(input.location(), path, gzipped);
            opened.checkWhole();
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
        return new InputException(
                origin + " is damaged, truncated, or uses a part of HDF5 that cannot be read (" + cause.getMessage()
                        + "). Write or download it again, or rewrite it with h5repack.",
                cause);
    }

    private void checkWhole() throws IOException {
        long claimed = file.getHdfBackingStorage().getSuperblock().getEndOfFileAddress();
        if (claimed > Files.size(path)) {
            throw new InputException(origin + " is truncated: its header claims " + claimed + " bytes, but it has "
                    + Files.size(path) + ". Write or download it again.");
        }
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
            file.close();
            if (temporary) {
                Files.deleteIfExists(path);
            }
        }
    }

    Path path() {
        return path;
    }

    HdfFile root() {
        return file;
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
        Node node = file;
        for (String part : name.split("/", -1)) {
            if (!part.isEmpty()) {
                node = node instanceof Group group ? group.getChildren().get(part) : null;
                if (node instanceof Link link) {
                    node = link.isBrokenLink() ? null : link.getTarget();
                }
            }
        }
        return Optional.ofNullable(node);
    }

    Optional<Dataset> findDataset(String name) {
        return find(name).filter(Dataset.class::isInstance).map(Dataset.class::cast);
    }

    Dataset dataset(String name) {
        return findDataset(name)
                .orElseThrow(() ->
                        new InputException(origin + " lacks the dataset '" + name + "'. Write or download it again."));
    }

    /** Every dataset at or under a node, by path. Links are not followed. */
    List<Dataset> datasets(Node top) {
        List<Dataset> found = new ArrayList<>();
        walk(top, 0, new HashSet<>(), found);
        found.sort(Comparator.comparing(Hdf5File::name, Listing.NATURAL_ORDER));
        return found;
    }

    private void walk(Node node, int depth, Set<Long> seen, List<Dataset> found) {
        if (node.isLink() || !seen.add(node.getAddress())) {
            return;
        }
        if (depth > Limits.NESTING || seen.size() > Limits.MEMBERS) {
            throw new InputException(origin + " is beyond the limit of " + Limits.NESTING + " nested groups or "
                    + Limits.MEMBERS + " objects. Name what to read with `dataset=PATH`.");
        }
        if (node instanceof Dataset dataset) {
            found.add(dataset);
        } else if (node instanceof Group group) {
            for (Node child : group) {
                walk(child, depth + 1, seen, found);
            }
        }
    }

    /** The first of these attributes that the node has and that is a number. */
    static Optional<Double> number(Node node, String... names) {
        for (String name : names) {
            Object value = attribute(node, name);
            if (value instanceof Number number) {
                return Optional.of(number.doubleValue());
            }
            if (value instanceof String text && text.matches("-?[0-9]+(\\.[0-9]*)?([eE][-+]?[0-9]+)?")) {
                return Optional.of(Double.parseDouble(text));
            }
        }
        return Optional.empty();
    }

    /** A text attribute, or the empty string. */
    static String text(Node node, String name) {
        return attribute(node, name) instanceof String text ? text : "";
    }

    private static @Nullable Object attribute(Node node, String name) {
        Attribute attribute = node.getAttribute(name);
        if (attribute == null || attribute.isEmpty() || attribute.getSize() != 1) {
            return null;
        }
        Object value = attribute.getData();
        while (value != null && value.getClass().isArray()) {
            value = Array.get(value, 0);
        }
        return value;
    }
}
