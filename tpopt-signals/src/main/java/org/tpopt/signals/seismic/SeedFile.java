package org.tpopt.signals.seismic;

import edu.sc.seis.seisFile.mseed.SeedFormatException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ObjLongConsumer;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.signals.array.Spill;

/** The records of a miniSEED file. It is mapped into memory, so it needs no closing, and threads may share it. */
final class SeedFile {
    static final Option<Boolean> SKIP_DAMAGED = Option.flag(
                    "skip-damaged", "take damaged miniSEED records for gaps, and do not refuse the file")
            .withDefault(false);

    /** A buffer holds under 2 GB. Each window runs on by the longest record, so that none is cut. */
    private static final int WINDOW = 1 << 30;
    /** Every record of version 2 is a multiple of this long. */
    static final int BLOCK = 64;

    private final Input input;
    private final long size;
    private final List<ByteBuffer> windows = new ArrayList<>();
    private final AtomicBoolean damageNoted = new AtomicBoolean();

    SeedFile(Input input) throws IOException {
        this.input = input;
        try (FileChannel file = Spill.unzipped(input.path())) {
            size = file.size();
            for (long at = 0; at < size; at += WINDOW) {
                windows.add(file.map(
                        FileChannel.MapMode.READ_ONLY, at, Math.min(size - at, WINDOW + (long) SeedHeader.LONGEST)));
            }
        }
    }

    /** Whether the bytes start a full SEED volume, in which control headers come before the data records. */
    static boolean isVolume(ByteBuffer start) {
        return SeedHeader.isOfKind(start, "V");
    }

    /** Gives the header and place of every record that has samples, in the file's order. */
    void forEachRecord(ObjLongConsumer<SeedHeader> consumer) throws IOException {
        boolean volume = size > 0 && isVolume(from(0));
        boolean inControlHeader = false;
        long at = 0;
        while (at < size) {
            ByteBuffer record = from(at);
            if (!SeedHeader.isData(record)) {
                inControlHeader |= volume && SeedHeader.isOfKind(record, "VAST");
                if (inControlHeader || isPadding(record)) {
                    at += BLOCK;
                    continue;
                }
            }
            inControlHeader = false;
            try {
                SeedHeader header = SeedHeader.of(record);
                if (header.count() > 0) {
                    checkEncoding(header, at);
                    consumer.accept(header, at);
                }
                at += header.bytes();
            } catch (SeedFormatException | EOFException e) {
                damaged(
                        at,
                        e instanceof EOFException
                                ? "is cut short by the end of the file"
                                : String.valueOf(e.getMessage()));
                do {
                    at++;
                } while (at < size && !SeedHeader.isData(from(at)));
            }
        }
    }

    /** Decodes the adjacent records that begin at a place and hold {@code count} samples in all. */
    void decode(long place, int count, double[] into, int offset) throws IOException {
        long at = place;
        for (int done = 0; done < count; ) {
            SeedHeader header = header(at);
            try {
                Encodings.decode(header, from(at), into, offset + done);
            } catch (SeedFormatException e) {
                damaged(
                        at,
                        "(" + header.channel() + " at " + MiniSeedSource.date(header.micros()) + ") " + e.getMessage());
                Arrays.fill(into, offset + done, offset + done + header.count(), Double.NaN);
            }
            done += header.count();
            at += header.bytes();
        }
    }

    /** The header of a record that {@link #forEachRecord} gave. */
    SeedHeader header(long at) throws IOException {
        try {
            return SeedHeader.of(from(at));
        } catch (SeedFormatException e) {
            throw new IOException(input.location() + " changed while it was read", e);
        }
    }

    private ByteBuffer from(long at) {
        ByteBuffer window = windows.get((int) (at / WINDOW));
        int within = (int) (at % WINDOW);
        return window.slice(within, window.limit() - within);
    }

    /** Recorders fill unused records with spaces or zeros, perhaps after a sequence number. */
    static boolean isPadding(ByteBuffer record) {
        for (int i = SeedHeader.isOfKind(record, " ") ? 8 : 0; i < Math.min(BLOCK, record.limit()); i++) {
            if (record.get(i) != 0 && record.get(i) != ' ') {
                return false;
            }
        }
        return true;
    }

    private void checkEncoding(SeedHeader header, long at) throws SeedFormatException {
        if (Encodings.isGeoscope(header.encoding())) {
            throw new InputException(input.location() + ": the record at byte " + at + " has GEOSCOPE's encoding,"
                    + " which is not read. In ObsPy, rewrite the file with"
                    + " read(NAME).write(NEW, format='MSEED', encoding='FLOAT32').");
        }
        // ObsPy reads none of the others either.
        SeedHeader.require(
                Encodings.isKnown(header.encoding()), "has the encoding " + header.encoding() + ", which is not read");
    }

    private void damaged(long at, String problem) {
        String found = input.location() + ": the record at byte " + at + " " + problem + ".";
        if (!input.options().get(SKIP_DAMAGED)) {
            throw new InputException(
                    found
                            + " If it is damaged, download it again, or take damaged records for gaps with `skip-damaged=true`.");
        }
        if (!damageNoted.getAndSet(true)) {
            input.progress().note(found + " It is left out, as is any other that is damaged.");
        }
    }
}
