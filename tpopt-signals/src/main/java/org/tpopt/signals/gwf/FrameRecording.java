package org.tpopt.signals.gwf;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.tpopt.api.Recording;

/** The pieces of a channel that follow one another with no gap. */
final class FrameRecording implements Recording {
    private final String detector;
    private final String channel;
    private final List<ChannelPiece> pieces;
    private final UnpackedVectors vectors;

    /** The first sample of each piece, and then the length. */
    private final long[] firsts;

    FrameRecording(String detector, String channel, List<ChannelPiece> pieces, UnpackedVectors vectors) {
        this.detector = detector;
        this.channel = channel;
        this.pieces = List.copyOf(pieces);
        this.vectors = vectors;
        firsts = new long[pieces.size() + 1];
        for (int i = 0; i < pieces.size(); i++) {
            firsts[i + 1] = firsts[i] + pieces.get(i).length();
        }
    }

    @Override
    public String detector() {
        return detector;
    }

    @Override
    public String channel() {
        return channel;
    }

    @Override
    public double start() {
        return pieces.get(0).clock().start();
    }

    @Override
    public double rate() {
        return pieces.get(0).clock().rate();
    }

    @Override
    public long length() {
        return firsts[pieces.size()];
    }

    @Override
    public void read(long first, int count, double[] into, int offset) throws IOException {
        Objects.checkFromIndexSize(first, count, length());
        int found = Arrays.binarySearch(firsts, first);
        int done = 0;
        for (int piece = found >= 0 ? found : -found - 2; done < count; piece++) {
            int size = (int) Math.min(count - done, firsts[piece + 1] - first - done);
            pieces.get(piece).read(vectors, first + done - firsts[piece], size, into, offset + done);
            done += size;
        }
    }

    @Override
    public void close() throws IOException {
        for (ChannelPiece piece : pieces) {
            vectors.forget(piece.samples());
            for (PackedVector marks : piece.validity()) {
                vectors.forget(marks);
            }
        }
        pieces.get(0).samples().file().close();
    }
}
