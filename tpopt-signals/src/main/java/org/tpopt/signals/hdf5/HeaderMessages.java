package org.tpopt.signals.hdf5;

import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.object.message.Message;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The messages in the header of a group or a dataset, not yet parsed. jHDF parses them all at once, so one that it
 * does not know, even a neighbour's, would put a whole group out of reach.
 */
final class HeaderMessages {
    static final int DATASPACE = 1;
    static final int LINK_INFO = 2;
    static final int DATATYPE = 3;
    static final int FILL_VALUE = 5;
    static final int LINK = 6;
    static final int EXTERNAL_FILES = 7;
    static final int LAYOUT = 8;
    static final int FILTERS = 11;
    static final int ATTRIBUTE = 12;
    static final int SYMBOL_TABLE = 17;
    static final int ATTRIBUTE_INFO = 21;

    private static final int CONTINUATION = 16;

    /** The flag of a message that only points to another object's, as a named type does. */
    static final int SHARED = 2;

    private record RawMessage(int type, int flags, ByteBuffer body) {}

    private final Blocks blocks;
    private final long address;
    private final List<RawMessage> messages = new ArrayList<>();
    private final Attributes attributes = new Attributes(this);

    HeaderMessages(Blocks blocks, long address) {
        this.blocks = blocks;
        this.address = address;
        ByteBuffer start = blocks.read(address, 12);
        boolean old = start.get(0) == 1;
        int flags = start.get(5);
        // Before each message come its type, size and flags, and then padding or its place in the order of creation.
        int prefix = old ? 8 : 4 + ((flags & 4) == 0 ? 0 : 2);
        Deque<ByteBuffer> parts = new ArrayDeque<>();
        parts.add(old ? blocks.read(address + 16, start.getInt(8)) : firstPart(flags));
        Set<Long> seen = new HashSet<>();
        while (!parts.isEmpty()) {
            ByteBuffer part = parts.remove();
            while (part.remaining() >= prefix) {
                ByteBuffer head = Blocks.take(part, prefix);
                int type = (int) Blocks.unsigned(head, old ? 2 : 1);
                ByteBuffer body = Blocks.take(part, Blocks.unsigned(head, 2));
                if (type != CONTINUATION) {
                    messages.add(new RawMessage(type, head.get(), body));
                    continue;
                }
                long next = blocks.address(body);
                long size = blocks.length(body);
                if (!seen.add(next)) {
                    throw new HdfException("the header at byte " + blocks.position(address) + " leads back to itself");
                }
                parts.add(
                        old
                                ? blocks.read(next, size)
                                : blocks.checked("OCHK", next, size - Blocks.CHECKSUM_BYTES)
                                        .position(4));
            }
        }
    }

    /** The flags tell whether four times and two thresholds precede the size, and how wide that is. */
    private ByteBuffer firstPart(int flags) {
        int at = 6 + ((flags & 0x20) == 0 ? 0 : 16) + ((flags & 0x10) == 0 ? 0 : 4);
        int sizeBytes = 1 << (flags & 3);
        long size =
                Blocks.unsigned(blocks.signed("OHDR", address, at + sizeBytes).position(at), sizeBytes);
        return blocks.checked("OHDR", address, at + sizeBytes + size).position(at + sizeBytes);
    }

    Blocks blocks() {
        return blocks;
    }

    long address() {
        return address;
    }

    Attributes attributes() {
        return attributes;
    }

    List<ByteBuffer> all(int type) {
        return messages.stream()
                .filter(message -> message.type() == type)
                .map(message -> (message.flags() & SHARED) == 0 ? body(message) : shared(message))
                .toList();
    }

    Optional<ByteBuffer> find(int type) {
        return all(type).stream().findFirst();
    }

    ByteBuffer get(int type) {
        return find(type).orElseThrow(() -> lacking(type));
    }

    /** Has jHDF parse the body of one message. */
    Message parse(int type, ByteBuffer body) {
        ByteBuffer message = ByteBuffer.allocate(4 + body.remaining()).order(ByteOrder.LITTLE_ENDIAN);
        message.put((byte) type)
                .putShort((short) body.remaining())
                .put((byte) 0)
                .put(body.duplicate());
        return Message.readObjectHeaderV2Message(message.flip(), blocks.storage(), false);
    }

    /** A copy of a message with another first byte, which holds the version. */
    static ByteBuffer withVersion(ByteBuffer body, int first) {
        return ByteBuffer.allocate(body.limit()).put(0, body, 0, body.limit()).put(0, (byte) first);
    }

    private ByteBuffer shared(RawMessage message) {
        ByteBuffer pointer = body(message);
        int version = pointer.get();
        if (version == 3 && pointer.get() == 1) {
            throw sharedTable();
        }
        HeaderMessages owner = new HeaderMessages(blocks, blocks.address(pointer.position(version == 1 ? 8 : 2)));
        return owner.messages.stream()
                .filter(other -> other.type() == message.type())
                .map(HeaderMessages::body)
                .findFirst()
                .orElseThrow(() -> owner.lacking(message.type()));
    }

    /** The refusal of messages that a whole file shares, which h5py never writes. */
    static HdfException sharedTable() {
        return new UnsupportedHdfException("a table of shared messages");
    }

    private static ByteBuffer body(RawMessage message) {
        return message.body().duplicate().order(ByteOrder.LITTLE_ENDIAN);
    }

    private HdfException lacking(int type) {
        return new HdfException("the header at byte " + blocks.position(address) + " lacks a message of type " + type);
    }
}
