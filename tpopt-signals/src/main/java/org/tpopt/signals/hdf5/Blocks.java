package org.tpopt.signals.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.exceptions.HdfException;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.tpopt.api.InputException;

/**
 * The bytes of one HDF5 file, by address. Addresses count from the end of the user block, and the numbers in HDF5's
 * own structures are little-endian.
 */
final class Blocks {
    /** The address of something that was never written. */
    static final long NOWHERE = -1;

    static final int CHECKSUM_BYTES = 4;

    /** A block starts with four letters that tell its kind, and a version. */
    static final int SIGNATURE_BYTES = 5;

    /** Mapping spares a large block a copy, but costs a small one more than that. */
    private static final int MAPPED_BYTES = 1 << 16;

    private final HdfFile file;
    private final long sizeAtOpening;
    private final List<Blocks> linked = new ArrayList<>();

    Blocks(Path path) {
        file = new HdfFile(path);
        sizeAtOpening = file.size();
    }

    /** Opens the file that an external link names, to be closed with this one. */
    synchronized Blocks link(Path path) {
        for (Blocks known : linked) {
            if (known.path().equals(path)) {
                return known;
            }
        }
        Blocks other = new Blocks(path);
        linked.add(other);
        other.checkWhole(path.toString());
        return other;
    }

    synchronized void close() {
        linked.forEach(Blocks::close);
        file.close();
    }

    void checkWhole(String origin) {
        long claimed = storage().getSuperblock().getEndOfFileAddress();
        if (claimed > file.size()) {
            throw new InputException(origin + " is truncated: its header claims " + claimed + " bytes, but it has "
                    + file.size() + ". Write or download it again.");
        }
    }

    Path path() {
        return file.getFileAsPath();
    }

    HdfFile file() {
        return file;
    }

    HdfBackingStorage storage() {
        return file.getHdfBackingStorage();
    }

    /** Where an address lies, in bytes from the start of the file. */
    long position(long address) {
        return file.getUserBlockSize() + address;
    }

    /** Refuses a block that does not lie within the file, before anything is allocated for it. */
    void require(long address, long size) {
        long end = position(address) + size;
        // A file that is still being written may have grown.
        if ((address | size | end) < 0 || (end > sizeAtOpening && end > file.size())) {
            throw new HdfException(size + " bytes at byte " + position(address) + " lie outside the file");
        }
    }

    ByteBuffer read(long address, long size) {
        require(address, size);
        return size < MAPPED_BYTES
                ? storage().readBufferFromAddress(address, (int) size)
                : storage().map(address, size).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** A block of the kind that {@code signature} names, positioned after its version. */
    ByteBuffer signed(String signature, long address, long size) {
        ByteBuffer block = read(address, size);
        if (!block.slice(0, signature.length()).equals(StandardCharsets.US_ASCII.encode(signature))) {
            throw new HdfException("the block " + signature + " is not at byte " + position(address));
        }
        return block.position(SIGNATURE_BYTES);
    }

    /** The same for a block of {@code size} bytes that a checksum follows. */
    ByteBuffer checked(String signature, long address, long size) {
        ByteBuffer block = signed(signature, address, size + CHECKSUM_BYTES);
        verify(block.slice(0, (int) size), block.getInt((int) size), address);
        return block.limit((int) size);
    }

    void verify(ByteBuffer block, int checksum, long address) {
        byte[] bytes = new byte[block.limit()];
        block.get(0, bytes);
        if (ChecksumUtils.checksum(bytes) != checksum) {
            throw new HdfException("the block at byte " + position(address) + " fails its checksum");
        }
    }

    int addressBytes() {
        return storage().getSizeOfOffsets();
    }

    int lengthBytes() {
        return storage().getSizeOfLengths();
    }

    long address(ByteBuffer from) {
        return defined(unsigned(from, addressBytes()));
    }

    /** Turns an address of all ones, however wide, into {@link #NOWHERE}. */
    long defined(long address) {
        return address == allOnes(addressBytes()) ? NOWHERE : address;
    }

    long length(ByteBuffer from) {
        return unsigned(from, lengthBytes());
    }

    static long allOnes(int bytes) {
        return -1L >>> (Long.SIZE - Byte.SIZE * bytes);
    }

    static long unsigned(ByteBuffer from, int bytes) {
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            value |= (from.get() & 0xffL) << (Byte.SIZE * i);
        }
        return value;
    }

    /** The next {@code size} bytes, which {@code from} then passes. */
    static ByteBuffer take(ByteBuffer from, long size) {
        ByteBuffer part = from.slice(from.position(), Math.toIntExact(size)).order(ByteOrder.LITTLE_ENDIAN);
        skip(from, size);
        return part;
    }

    static ByteBuffer skip(ByteBuffer from, long size) {
        return from.position(Math.toIntExact(from.position() + size));
    }

    /** The floor of the binary logarithm. */
    static int log2(long value) {
        return Long.SIZE - 1 - Long.numberOfLeadingZeros(value);
    }

    /** The width of a field that holds numbers up to {@code most}. */
    static int bytesFor(long most) {
        return log2(most) / Byte.SIZE + 1;
    }
}
