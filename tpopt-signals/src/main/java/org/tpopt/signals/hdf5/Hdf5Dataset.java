package org.tpopt.signals.hdf5;

import io.jhdf.ObjectHeader;
import io.jhdf.api.Attribute;
import io.jhdf.api.Group;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.filter.FilterManager;
import io.jhdf.filter.PipelineFilterWithData;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.object.message.DataLayoutMessage.CompactDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import io.jhdf.object.message.Message;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;

/** A dataset. Its shape and type are read at once and its storage when needed, so that any dataset can be listed. */
final class Hdf5Dataset extends DatasetBase {
    /** The latest versions of two messages that jHDF parses. Later ones differ only in what it is not asked to read. */
    private static final int TYPE_VERSION = 3;

    private static final int LAYOUT_VERSION = 4;

    /** HDF5 2.0's, which widens the sizes of chunks in their index. */
    private static final int LATEST_LAYOUT_VERSION = 5;

    private static final int VIRTUAL = 3;
    private static final int OPAQUE_TYPE = 0x15;
    private static final int NEVER_FILLED = 1;

    private final HeaderMessages messages;

    Hdf5Dataset(HeaderMessages messages, String name, Group parent) {
        super(
                messages.blocks().storage(),
                messages.address(),
                name,
                parent,
                new ObjectHeader.ObjectHeaderV2(
                        messages.address(),
                        List.of(
                                type(messages),
                                messages.parse(HeaderMessages.DATASPACE, messages.get(HeaderMessages.DATASPACE)))));
        this.messages = messages;
    }

    /** A type that jHDF does not know is no real number, so it may pass for opaque bytes. */
    private static Message type(HeaderMessages messages) {
        ByteBuffer type = messages.get(HeaderMessages.DATATYPE);
        int version = Math.min(TYPE_VERSION, type.get(0) >> 4);
        try {
            return messages.parse(
                    HeaderMessages.DATATYPE, HeaderMessages.withVersion(type, version << 4 | (type.get(0) & 0xf)));
        } catch (RuntimeException e) {
            ByteBuffer opaque = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN);
            opaque.put(0, (byte) OPAQUE_TYPE).put(1, (byte) 8).putInt(4, type.getInt(4));
            return messages.parse(HeaderMessages.DATATYPE, opaque);
        }
    }

    HeaderMessages messages() {
        return messages;
    }

    /** Where the values are, or a refusal if that is not in this dataset. */
    DataLayoutMessage layout(String origin) {
        ByteBuffer layout = messages.get(HeaderMessages.LAYOUT);
        int version = layout.get(0);
        if (messages.find(HeaderMessages.EXTERNAL_FILES).isPresent()) {
            throw unreadable(origin, "keeps its values in external files", "h5py");
        }
        if (version >= LAYOUT_VERSION && layout.get(1) == VIRTUAL) {
            throw unreadable(origin, "is a virtual dataset", "h5py");
        }
        if (version > LATEST_LAYOUT_VERSION) {
            throw unreadable(origin, "has a layout of version " + version, "h5py");
        }
        return (DataLayoutMessage) messages.parse(
                HeaderMessages.LAYOUT, HeaderMessages.withVersion(layout, Math.min(version, LAYOUT_VERSION)));
    }

    List<FilterInfo> filters() {
        return messages.find(HeaderMessages.FILTERS)
                .map(body -> ((FilterPipelineMessage) messages.parse(HeaderMessages.FILTERS, body)).getFilters())
                .orElse(List.of());
    }

    /** The bytes of the value that h5py gives where nothing was written. */
    byte[] fill() {
        byte[] fill = new byte[getDataType().getSize()];
        messages.find(HeaderMessages.FILL_VALUE).ifPresent(body -> {
            boolean old = body.get(0) < 3;
            boolean defined = old ? body.get(3) != 0 : (body.get(1) & 0x20) != 0;
            int when = old ? body.get(2) : (body.get(1) >> 2) & 3;
            if (defined && when != NEVER_FILLED && body.position(old ? 4 : 2).getInt() == fill.length) {
                body.get(fill);
            }
        });
        return fill;
    }

    /**
     * The refusal of sound storage that is not read here. Its remedy leaves the rest of the file as it is, so that
     * clocks, masks and neighbours are still found.
     *
     * @param modules what Python must import to read it
     */
    InputException unreadable(String origin, String fault, String modules) {
        return rewrite(
                origin + " " + fault + ", which TpopT does not read. Store it, and any like it, plainly", modules);
    }

    InputException rewrite(String advice, String modules) {
        String path = "'" + getPath().replace("\\", "\\\\").replace("'", "\\'") + "'";
        return new InputException(advice + " in a copy of the file, beside it. In Python: import " + modules
                + "; f = h5py.File(COPY, 'r+'); d = f.pop(" + path + "); f.create_dataset(" + path
                + ", data=d).attrs.update(d.attrs); f.close()");
    }

    /** All the bytes, for the few short texts that are read whole. Numbers are {@linkplain Datasets streamed}. */
    @Override
    public ByteBuffer getDataBuffer() {
        String origin = getFileAsPath() + ", dataset " + Hdf5File.name(this);
        DataLayoutMessage layout = layout(origin);
        if (layout instanceof CompactDataLayoutMessage compact) {
            return compact.getDataBuffer().order(ByteOrder.LITTLE_ENDIAN);
        }
        if (layout instanceof ContiguousDataLayoutMessage contiguous) {
            return messages.blocks().read(dataAddress(origin, contiguous), getSizeInBytes());
        }
        ByteBuffer whole = ByteBuffer.allocate(Math.toIntExact(getSizeInBytes()));
        new Chunks(origin, this, layout)
                .tiles()
                .copyTo((at, bytes, from, length) -> whole.put((int) at, bytes, from, length));
        return whole.order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Whether it has no values, or was created and never given any. */
    boolean isUnwritten(String origin) {
        DataLayoutMessage layout = layout(origin);
        long address = 0;
        if (layout instanceof ContiguousDataLayoutMessage contiguous) {
            address = contiguous.getAddress();
        } else if (layout instanceof ChunkedDataLayoutMessageV4 recent) {
            address = recent.getAddress();
        } else if (layout instanceof ChunkedDataLayoutMessage chunked) {
            address = chunked.getBTreeAddress();
        }
        return getSize() == 0 || messages.blocks().defined(address) == Blocks.NOWHERE;
    }

    long dataAddress(String origin, ContiguousDataLayoutMessage layout) {
        if (messages.blocks().defined(layout.getAddress()) == Blocks.NOWHERE) {
            throw neverWritten(origin);
        }
        return layout.getAddress();
    }

    static InputException neverWritten(String origin) {
        return new InputException(origin + " was created but never written. Write the file again.");
    }

    @Override
    public ByteBuffer getSliceDataBuffer(long[] offset, int[] shape) {
        throw new UnsupportedHdfException("slices, which Datasets.values gives");
    }

    @Override
    public List<PipelineFilterWithData> getFilters() {
        return FilterManager.getPipeline(filters()).getFilters();
    }

    @Override
    public ObjectHeader getHeader() {
        return oh;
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
