package org.tpopt.signals.gwf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Where a file keeps its channels, found by one walk over its structures that reads no samples. The table of contents
 * is not used: it is optional, and does not lead to the dictionary.
 */
final class FrameIndex {
    private static final Set<String> CHANNEL_CLASSES = Set.of("FrProcData", "FrAdcData", "FrSimData");

    /** A file of so few channels may be read whatever they are called, so the first are always indexed. */
    private static final int FEW_CHANNELS = 16;

    /** Structures up to this size are verified in passing, so that damage to a class number cannot hide a channel. */
    private static final int SMALL_BYTES = 1 << 10;

    /** The types of FrProcData that may be series in time: unknown, and time series. */
    private static final double LAST_TIME_TYPE = 1;

    /**
     * The structures that describe one vector of a channel's samples.
     *
     * @param frame the FrameH
     * @param channel the FrProcData, FrAdcData or FrSimData
     * @param vector the FrVect
     * @param validity the FrVect in which LIGO's data acquisition marks blocks of samples as invalid
     */
    record VectorPlace(Structure frame, Structure channel, Structure vector, Optional<Structure> validity) {}

    private final FrameBytes bytes;
    private final FrameDictionary dictionary;
    private final Predicate<String> wanted;
    private final Set<String> names = new LinkedHashSet<>();
    private final Map<String, List<VectorPlace>> indexed = new HashMap<>();

    // Of the frame that the walk is in, since instances are numbered afresh in each.
    private @Nullable Structure frame;
    private final List<Fields> wantedInFrame = new ArrayList<>();
    private final Map<Long, Structure> vectorsInFrame = new HashMap<>();

    /** Lists every channel, and indexes those that may be wanted. */
    FrameIndex(FrameBytes bytes, Predicate<String> wanted) throws IOException {
        this.bytes = bytes;
        this.wanted = wanted;
        dictionary = new FrameDictionary(bytes);
        Structure structure = Structure.at(bytes, FrameBytes.HEADER_BYTES);
        while (!dictionary.name(structure).equals("FrEndOfFile")) {
            visit(structure);
            structure = Structure.at(bytes, structure.end());
        }
        endFrame();
        checkEnd(dictionary.fields(structure));
    }

    /** The channels that are series in time, in the file's order. */
    Set<String> names() {
        return names;
    }

    FrameBytes bytes() {
        return bytes;
    }

    Fields fields(Structure structure) throws IOException {
        return dictionary.fields(structure);
    }

    List<VectorPlace> places(String name) {
        return indexed.getOrDefault(name, List.of());
    }

    private void visit(Structure structure) throws IOException {
        String className = dictionary.name(structure);
        boolean isChannel = CHANNEL_CLASSES.contains(className);
        if (isChannel || structure.end() - structure.start() <= SMALL_BYTES) {
            structure.verify(bytes);
        }
        dictionary.learn(structure);
        if (isChannel) {
            addChannel(dictionary.fields(structure));
        } else if (className.equals("FrVect")) {
            vectorsInFrame.put(Structure.pointer(structure.kind(), structure.instance()), structure);
        } else if (className.equals("FrameH")) {
            endFrame();
            frame = structure;
        } else if (className.equals("FrEndOfFrame")) {
            endFrame();
        }
    }

    private void addChannel(Fields channel) {
        if (channel.number("type", 0) > LAST_TIME_TYPE) {
            return;
        }
        String name = channel.text("name");
        if (names.add(name) && (names.size() <= FEW_CHANNELS || wanted.test(name))) {
            indexed.put(name, new ArrayList<>());
        }
        if (indexed.containsKey(name)) {
            wantedInFrame.add(channel);
        }
    }

    private void endFrame() throws IOException {
        for (Fields channel : wantedInFrame) {
            Structure header = frame;
            if (header == null) {
                throw channel.damaged("is outside any frame");
            }
            String name = channel.text("name");
            List<Fields> aux = channel.has("aux") ? chain(channel, "aux") : List.of();
            Optional<Structure> validity = aux.stream()
                    .filter(vector -> vector.text("name").equals("dataValid"))
                    .map(Fields::structure)
                    .findFirst();
            List<Fields> data = chain(channel, "data");
            for (int i = 0; i < data.size(); i++) {
                Fields vector = data.get(i);
                // A later vector of another name is no part of the series.
                if (vector.whole("nData") != 0 && (i == 0 || List.of("", name).contains(vector.text("name")))) {
                    places(name).add(new VectorPlace(header, channel.structure(), vector.structure(), validity));
                }
            }
        }
        frame = null;
        wantedInFrame.clear();
        vectorsInFrame.clear();
    }

    /** The linked list of vectors that an element points to. */
    private List<Fields> chain(Fields channel, String element) throws IOException {
        List<Fields> vectors = new ArrayList<>();
        long pointer = channel.pointer(element);
        while (pointer != 0) {
            Structure structure = vectorsInFrame.get(pointer);
            if (structure == null || vectors.size() == vectorsInFrame.size()) {
                throw channel.damaged("points to vectors that its frame does not hold");
            }
            Fields vector = dictionary.fields(structure);
            vectors.add(vector);
            pointer = vector.pointer("next");
        }
        return vectors;
    }

    private void checkEnd(Fields end) throws IOException {
        if (end.structure().end() != bytes.size()) {
            throw bytes.damaged(end.structure().end(), "more follows its end, as when files are joined");
        }
        int stored = (int) (long) end.number("chkSumFrHeader", 0);
        if (stored != 0
                && stored != bytes.sum(new Cksum(), 0, FrameBytes.HEADER_BYTES).finish()) {
            throw bytes.damaged(0, "its header does not match its checksum");
        }
    }
}
