package org.tpopt.signals.seismic;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.signals.io.FileContent;

/** miniSEED 2 and 3, and the data records of a full SEED volume. Opening reads only the records' headers. */
public final class MiniSeedSource extends SeismicSource {
    /** It must reach past any blank records at the start. */
    private static final int HEAD_BYTES = 1 << 13;

    /** The place of the hour, which is a control character in any record and so tells one from text. */
    private static final int HOUR = 24;

    @Override
    public String name() {
        return "mseed";
    }

    @Override
    public String description() {
        return "miniSEED 2 and 3: seismic channels, in any order and with gaps";
    }

    @Override
    public List<Option<?>> options() {
        return Stream.concat(super.options().stream(), Stream.of(SeedFile.SKIP_DAMAGED))
                .toList();
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        String head = FileContent.head(input, HEAD_BYTES);
        ByteBuffer bytes = ByteBuffer.wrap(head.getBytes(StandardCharsets.ISO_8859_1));
        if (SeedFile.isVolume(bytes)) {
            // The first blockette's type and length, and the format's version.
            return head.substring(8).matches("(?s)0(05|08|10|11)[ 0-9]{4}.*");
        }
        while (bytes.limit() > SeedFile.BLOCK && SeedFile.isPadding(bytes)) {
            bytes = bytes.slice(SeedFile.BLOCK, bytes.limit() - SeedFile.BLOCK);
        }
        return head.startsWith("MS\3")
                || (SeedHeader.isData(bytes) && bytes.limit() > HOUR && bytes.get(HOUR) >= 0 && bytes.get(HOUR) < 24);
    }

    @Override
    public List<Recording> traces(Input input) throws IOException {
        SeedFile file = new SeedFile(input);
        Map<String, List<SeedChannel>> channels = new HashMap<>();
        file.forEachRecord((header, place) -> atRate(
                        channels.computeIfAbsent(header.channel(), name -> new ArrayList<>()), header.rate())
                .add(header, place));
        List<Recording> all = new ArrayList<>();
        for (Map.Entry<String, List<SeedChannel>> named : new TreeMap<>(channels).entrySet()) {
            List<SeedTrace> traces = new ArrayList<>();
            for (SeedChannel channel : named.getValue()) {
                traces.addAll(channel.traces(file));
            }
            traces.sort(Comparator.comparingDouble(SeedTrace::start));
            all.addAll(traces);
        }
        return all;
    }

    private static SeedChannel atRate(List<SeedChannel> known, double rate) {
        for (SeedChannel channel : known) {
            if (channel.hasRate(rate)) {
                return channel;
            }
        }
        known.add(new SeedChannel(rate));
        return known.get(known.size() - 1);
    }

    static Instant date(long micros) {
        return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
    }
}
