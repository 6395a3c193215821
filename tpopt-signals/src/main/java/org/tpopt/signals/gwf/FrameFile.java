package org.tpopt.signals.gwf;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Input;
import org.tpopt.signals.array.Spill;
import org.tpopt.signals.io.FileContent;

/** A frame file that is open only while it is read, as a folder may hold more than a process may keep open. */
final class FrameFile implements Closeable {
    private final Input input;
    private final boolean gzipped;
    private @Nullable FileChannel unzipped;
    private boolean verified;

    /** What is done with the bytes while the file is open. */
    interface BytesUse<T> {
        T apply(FrameBytes bytes) throws IOException;
    }

    FrameFile(Input input) throws IOException {
        this.input = input;
        gzipped = FileContent.gzipped(input.path());
    }

    <T> T read(BytesUse<T> use) throws IOException {
        if (gzipped) {
            return readUnzipped(use);
        }
        try (FileChannel file = FileChannel.open(input.path())) {
            return use.apply(new FrameBytes(input.location(), file));
        }
    }

    private synchronized <T> T readUnzipped(BytesUse<T> use) throws IOException {
        if (unzipped == null) {
            unzipped = Spill.unzipped(input.path());
        }
        return use.apply(new FrameBytes(input.location(), unzipped));
    }

    /**
     * Verifies, once, the checksum of the whole file, if it has one. It is all that guards a structure with no checksum
     * of its own, as all are before version 8.
     */
    synchronized void verify(FrameBytes bytes) throws IOException {
        if (verified) {
            return;
        }
        // FrEndOfFile ends with chkSumFile; or, before version 8, with chkType, chkSum and the 8 bytes of seekTOC.
        boolean old = bytes.version() < 8;
        long place = bytes.size() - (old ? 12 : 4);
        boolean present = old
                ? bytes.at(place - 4, 4).getInt() != 0
                : bytes.at(FrameBytes.HEADER_BYTES - 1, 1).get() != 0;
        int stored = bytes.at(place, 4).getInt();
        if (present && stored != 0) {
            Cksum sum = bytes.sum(new Cksum(), 0, place);
            if (old) {
                sum.add(ByteBuffer.allocate(4));
                sum = bytes.sum(sum, place + 4, bytes.size());
            }
            if (sum.finish() != stored) {
                throw bytes.damaged(place, "the file's checksum, which is stored there, does not match its content");
            }
        }
        verified = true;
    }

    /** Removes the temporary copy of a gzipped file. It may still be read afterwards. */
    @Override
    public synchronized void close() throws IOException {
        if (unzipped != null) {
            unzipped.close();
            unzipped = null;
        }
    }
}
