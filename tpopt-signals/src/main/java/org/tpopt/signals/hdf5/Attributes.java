package org.tpopt.signals.hdf5;

import io.jhdf.AttributeImpl;
import io.jhdf.Utils;
import io.jhdf.api.Attribute;
import io.jhdf.api.Node;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The attributes of a group or a dataset. Only those asked for are parsed, so the others may be of any type. */
final class Attributes {
    private static final int HEAP_ID_BYTES = 8;

    private final HeaderMessages header;
    private @Nullable Map<String, ByteBuffer> stored;

    Attributes(HeaderMessages header) {
        this.header = header;
    }

    /** The attribute of this name, or null if there is none. One that cannot be parsed is an error, not absent. */
    synchronized @Nullable Attribute get(Node owner, String name) {
        ByteBuffer body = stored().get(name);
        if (body == null) {
            return null;
        }
        HdfBackingStorage storage = header.blocks().storage();
        ByteBuffer message = body.duplicate().order(ByteOrder.LITTLE_ENDIAN);
        return new AttributeImpl(storage, owner, new AttributeMessage(message, storage, new BitSet()));
    }

    synchronized boolean has(String name) {
        return stored().containsKey(name);
    }

    synchronized Map<String, Attribute> all(Node owner) {
        Map<String, Attribute> all = new HashMap<>();
        stored().keySet().forEach(name -> all.put(name, get(owner, name)));
        return all;
    }

    private Map<String, ByteBuffer> stored() {
        if (stored == null) {
            Map<String, ByteBuffer> found = new HashMap<>();
            header.all(HeaderMessages.ATTRIBUTE).forEach(body -> found.put(name(body), body));
            header.find(HeaderMessages.ATTRIBUTE_INFO).ifPresent(info -> addDense(info, found));
            stored = found;
        }
        return stored;
    }

    private void addDense(ByteBuffer info, Map<String, ByteBuffer> found) {
        Blocks blocks = header.blocks();
        boolean ordered = (info.get(1) & 1) != 0;
        long heap = blocks.address(info.position(ordered ? 4 : 2));
        if (heap != Blocks.NOWHERE) {
            DenseStorage dense = new DenseStorage(blocks, heap);
            BTrees.version2(blocks, blocks.address(info), record -> {
                if ((record.get(HEAP_ID_BYTES) & HeaderMessages.SHARED) != 0) {
                    throw HeaderMessages.sharedTable();
                }
                ByteBuffer body = dense.get(Blocks.take(record, HEAP_ID_BYTES));
                found.put(name(body), body);
            });
        }
    }

    /** The name follows the version, the flags, three sizes and, from version 3, its encoding. */
    private static String name(ByteBuffer body) {
        return Utils.readUntilNull(body.duplicate().position(body.get(0) < 3 ? 8 : 9));
    }
}
