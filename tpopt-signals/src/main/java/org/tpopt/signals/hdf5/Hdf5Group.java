package org.tpopt.signals.hdf5;

import io.jhdf.AbstractNode;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.NodeType;
import io.jhdf.exceptions.HdfInvalidPathException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;

/** A group. Its children are what it holds itself; soft and external links are followed when asked for by name. */
final class Hdf5Group extends AbstractNode implements Group {
    /** HDF5's own limit on the links in one path, which ends a loop of them. */
    private static final int MOST_LINKS = 16;

    private static final int HARD = 0;
    private static final int SOFT = 1;
    private static final int EXTERNAL = 64;
    private static final int SOFT_LINK_ENTRY = 2;
    private static final int NAME_HASH_BYTES = 4;

    /** Where a link leads: a path in the file that it names, or in this one if that name is empty. */
    private record LinkTarget(String file, String path) {}

    private final HeaderMessages messages;
    private final Map<String, Long> members = new TreeMap<>();
    private final Map<String, LinkTarget> links = new TreeMap<>();
    private final Map<String, Optional<Node>> opened = new TreeMap<>();

    private Hdf5Group(HeaderMessages messages, String name, Group parent) {
        super(messages.blocks().storage(), messages.address(), name, parent);
        this.messages = messages;
        messages.find(HeaderMessages.SYMBOL_TABLE).ifPresent(this::listSymbols);
        messages.all(HeaderMessages.LINK).forEach(this::add);
        messages.find(HeaderMessages.LINK_INFO).ifPresent(this::listDense);
    }

    static Hdf5Group root(Blocks blocks) {
        return new Hdf5Group(new HeaderMessages(blocks, blocks.file().getAddress()), "", blocks.file());
    }

    /** The header of a node that this package made. */
    static HeaderMessages header(Node node) {
        return node instanceof Hdf5Group group ? group.messages : ((Hdf5Dataset) node).messages();
    }

    private void listSymbols(ByteBuffer table) {
        Blocks blocks = messages.blocks();
        long tree = blocks.address(table);
        ByteBuffer names = new LocalHeap(blocks.storage(), blocks.address(table)).getDataBuffer();
        BTrees.version1(blocks, tree, blocks.lengthBytes(), (key, node) -> {
            for (SymbolTableEntry entry : new GroupSymbolTableNode(blocks.storage(), node).getSymbolTableEntries()) {
                String child = Utils.readUntilNull(names.position(entry.getLinkNameOffset()));
                if (entry.getCacheType() == SOFT_LINK_ENTRY) {
                    links.put(
                            child, new LinkTarget("", Utils.readUntilNull(names.position(entry.getLinkValueOffset()))));
                } else {
                    members.put(child, entry.getObjectHeaderAddress());
                }
            }
        });
    }

    private void listDense(ByteBuffer info) {
        Blocks blocks = messages.blocks();
        boolean ordered = (info.get(1) & 1) != 0;
        long heap = blocks.address(info.position(ordered ? 10 : 2));
        if (heap != Blocks.NOWHERE) {
            DenseStorage dense = new DenseStorage(blocks, heap);
            BTrees.version2(blocks, blocks.address(info), record -> add(dense.get(record.position(NAME_HASH_BYTES))));
        }
    }

    /** The flags tell which of a link's kind, order of creation and encoding precede its name. */
    private void add(ByteBuffer link) {
        int flags = Blocks.skip(link, 1).get();
        int kind = (flags & 8) == 0 ? HARD : link.get();
        Blocks.skip(link, ((flags & 4) == 0 ? 0 : 8) + ((flags & 16) == 0 ? 0 : 1));
        String child = text(link, 1 << (flags & 3));
        if (kind == HARD) {
            members.put(child, messages.blocks().address(link));
        } else if (kind == SOFT) {
            links.put(child, new LinkTarget("", text(link, 2)));
        } else if (kind == EXTERNAL) {
            links.put(child, new LinkTarget(Utils.readUntilNull(Blocks.skip(link, 3)), Utils.readUntilNull(link)));
        }
    }

    /** A text that follows its length. h5py writes UTF-8 even where the link says ASCII. */
    private static String text(ByteBuffer from, int lengthBytes) {
        return StandardCharsets.UTF_8
                .decode(Blocks.take(from, Blocks.unsigned(from, lengthBytes)))
                .toString();
    }

    /** The node at a path from this group, if there is one. */
    Optional<Node> find(String path) {
        return find(path, 0);
    }

    /** What the links to other files lead to. */
    List<Node> external() {
        return links.entrySet().stream()
                .filter(link -> !link.getValue().file().isEmpty())
                .flatMap(link -> child(link.getKey(), 0).stream())
                .toList();
    }

    private Optional<Node> find(String path, int followed) {
        Optional<Node> node = Optional.of(this);
        for (String part : path.split("/", -1)) {
            if (!part.isEmpty() && !part.equals(".")) {
                node = node.flatMap(
                        at -> at instanceof Hdf5Group group ? group.child(part, followed) : Optional.empty());
            }
        }
        return node;
    }

    private synchronized Optional<Node> child(String child, int followed) {
        Long member = members.get(child);
        if (member != null) {
            return opened.computeIfAbsent(child, key -> open(new HeaderMessages(messages.blocks(), member), child));
        }
        LinkTarget link = links.get(child);
        if (link == null || followed == MOST_LINKS) {
            return Optional.empty();
        }
        if (link.file().isEmpty()) {
            return (link.path().startsWith("/") ? root(messages.blocks()) : this).find(link.path(), followed + 1);
        }
        // The other file's node takes the link's name, since that is what `dataset=PATH` must say.
        return root(linked(child, link.file()))
                .find(link.path(), followed + 1)
                .flatMap(node -> open(header(node), child));
    }

    /** Looks where HDF5 does: beside this file, in the working folder, and beside this file by name alone. */
    private Blocks linked(String child, String file) {
        Path here = messages.blocks().path();
        Path named = Path.of(file);
        return Stream.of(here.resolveSibling(named), named, here.resolveSibling(String.valueOf(named.getFileName())))
                .filter(Files::isRegularFile)
                .findFirst()
                .map(messages.blocks()::link)
                .orElseThrow(() -> new InputException(here + ": " + getPath() + child + " is a link to the file " + file
                        + ", which is missing. Put that file beside this one."));
    }

    /** A dataset or a group. A named type is neither. */
    private Optional<Node> open(HeaderMessages header, String child) {
        if (header.find(HeaderMessages.DATASPACE).isPresent()) {
            return Optional.of(new Hdf5Dataset(header, child, this));
        }
        return header.find(HeaderMessages.DATATYPE).isPresent()
                ? Optional.empty()
                : Optional.of(new Hdf5Group(header, child, this));
    }

    @Override
    public Map<String, Node> getChildren() {
        Map<String, Node> children = new LinkedHashMap<>();
        members.keySet().forEach(child -> child(child, 0).ifPresent(node -> children.put(child, node)));
        return children;
    }

    @Override
    public Iterator<Node> iterator() {
        return getChildren().values().iterator();
    }

    @Override
    public @Nullable Node getChild(String child) {
        return child(child, 0).orElse(null);
    }

    @Override
    public Node getByPath(String path) {
        return find(path).orElseThrow(() -> new HdfInvalidPathException(getPath() + path, getFileAsPath()));
    }

    @Override
    public Dataset getDatasetByPath(String path) {
        return (Dataset) getByPath(path);
    }

    @Override
    public boolean isLinkCreationOrderTracked() {
        return messages.find(HeaderMessages.LINK_INFO)
                .filter(info -> (info.get(1) & 1) != 0)
                .isPresent();
    }

    @Override
    public String getPath() {
        return name.isEmpty() ? "/" : super.getPath() + "/";
    }

    @Override
    public NodeType getType() {
        return NodeType.GROUP;
    }

    @Override
    public @Nullable Attribute getAttribute(String attribute) {
        return messages.attributes().get(this, attribute);
    }

    @Override
    public Map<String, Attribute> getAttributes() {
        return messages.attributes().all(this);
    }
}
