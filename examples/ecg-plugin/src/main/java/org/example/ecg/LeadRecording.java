package org.example.ecg;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;

/** A span of one lead, read in pieces from a file that interleaves it with others. Time 0 is the record's start. */
final class LeadRecording implements Recording {
    private static final int PIECE = 1 << 14;

    private final Header.LeadHeader lead;
    private final String channel;
    private final double rate;
    private final int bits;
    private final long leadsInFile;
    private final long placeInFile;
    private final long skipped;
    private final long length;
    private final FileChannel samples;

    LeadRecording(Header header, int index, double from, double until) throws IOException {
        lead = header.leads().get(index);
        channel = header.channel(index);
        rate = header.rate();
        bits = switch (lead.format()) {
            case 80 -> 8;
            case 212 -> 12;
            default -> 16;
        };
        leadsInFile = sharingFile(header, header.leads().size());
        placeInFile = sharingFile(header, index);

        Path file = header.file().resolveSibling(lead.file());
        if (!Files.isRegularFile(file)) {
            throw new InputException(header.file() + " names " + file + ", which does not exist. Put it there.");
        }
        long held = Math.max(0, Files.size(file) - lead.offset()) * Byte.SIZE / bits / leadsInFile;
        if (held < header.length()) {
            throw new InputException(file + " holds " + held + " samples of each lead, but its header promises "
                    + header.length() + ". Download it again.");
        }
        long total = header.length() == 0 ? held : header.length();
        skipped = Math.round(from * rate);
        length = Math.min(total, Math.round(until * rate)) - skipped;
        if (length <= 0) {
            throw new InputException(header.file() + " lasts " + Math.round(total / rate)
                    + " s, and none of it lies between 'from' and 'until'. Change them.");
        }
        samples = FileChannel.open(file);
    }

    /** Compares all of the lead with its checksum. A header with no length has none, and 0 is what writers put for none. */
    LeadRecording verified(Header header) throws IOException {
        int claimed = lead.checksum().orElse(0);
        int sum = 0;
        for (long frame = 0; claimed != 0 && frame < header.length(); frame += PIECE) {
            sum += Arrays.stream(stored(frame, (int) Math.min(PIECE, header.length() - frame)))
                    .sum();
        }
        if (claimed != 0 && header.length() > 0 && (short) sum != (short) claimed) {
            close();
            throw new InputException(header.file().resolveSibling(lead.file())
                    + " is damaged or was altered: the samples of lead " + channel + " do not have the checksum that "
                    + header.file() + " gives. Download it again, or say `checksum=false`.");
        }
        return this;
    }

    /** The samples of the record that come before this span. */
    long skipped() {
        return skipped;
    }

    @Override
    public String detector() {
        return lead.name();
    }

    @Override
    public String channel() {
        return channel;
    }

    @Override
    public double start() {
        return skipped / rate;
    }

    @Override
    public double rate() {
        return rate;
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public void read(long first, int count, double[] into, int offset) throws IOException {
        int missing = -(1 << (bits - 1));
        for (int done = 0; done < count; done += PIECE) {
            int[] stored = stored(skipped + first + done, Math.min(PIECE, count - done));
            for (int i = 0; i < stored.length; i++) {
                into[offset + done + i] =
                        stored[i] == missing ? Double.NaN : (stored[i] - lead.baseline()) / lead.gain();
            }
        }
    }

    @Override
    public void close() throws IOException {
        samples.close();
    }

    private int[] stored(long frame, int count) throws IOException {
        // Format 212 packs values in pairs, so a read begins at an even one.
        long firstValue = frame * leadsInFile / 2 * 2;
        long values = (frame + count) * leadsInFile - firstValue;
        ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact((values * bits + Byte.SIZE - 1) / Byte.SIZE));
        while (bytes.hasRemaining()) {
            if (samples.read(bytes, lead.offset() + firstValue * bits / Byte.SIZE + bytes.position()) < 0) {
                throw new EOFException(lead.file() + " became shorter while it was read");
            }
        }
        int[] stored = new int[count];
        Arrays.setAll(stored, i -> decode(bytes.array(), (int) ((frame + i) * leadsInFile + placeInFile - firstValue)));
        return stored;
    }

    private int decode(byte[] bytes, int index) {
        if (bits == 8) {
            return (bytes[index] & 0xff) - 128;
        }
        if (bits == 16) {
            return (bytes[2 * index + 1] << 8) | (bytes[2 * index] & 0xff);
        }
        // The middle byte of three holds the top four bits of both values, the first value's in its low half.
        int at = index / 2 * 3;
        int top = index % 2 == 0 ? (byte) (bytes[at + 1] << 4) >> 4 : bytes[at + 1] >> 4;
        return (top << 8) | (bytes[at + 2 * (index % 2)] & 0xff);
    }

    private long sharingFile(Header header, int amongFirst) {
        return header.leads().stream()
                .limit(amongFirst)
                .filter(other -> other.file().equals(lead.file()))
                .count();
    }
}
