package org.tpopt.signals.hdf5;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import org.tpopt.api.Input;
import org.tpopt.signals.io.FileContent;

/** Tells an HDF5 file without loading jHDF, which every other kind of input would then wait for. */
final class Hdf5Signature {
    private static final String MAGIC = "\u0089HDF\r\n\u001a\n";

    private Hdf5Signature() {}

    static boolean isIn(Input input) throws IOException {
        if (!FileContent.isFile(input)) {
            return false;
        }
        if (FileContent.head(input, MAGIC.length()).equals(MAGIC)) {
            return true;
        }
        // After a user block, such as MATLAB's, the signature is at a power of two.
        try (FileChannel file = FileChannel.open(input.path())) {
            for (long at = 512; at < file.size(); at *= 2) {
                ByteBuffer bytes = ByteBuffer.allocate(MAGIC.length());
                if (file.read(bytes, at) > 0 && new String(bytes.array(), StandardCharsets.ISO_8859_1).equals(MAGIC)) {
                    return true;
                }
            }
        }
        return false;
    }
}
