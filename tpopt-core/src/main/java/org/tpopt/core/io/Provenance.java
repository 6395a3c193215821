package org.tpopt.core.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.tpopt.api.Compute;
import org.tpopt.api.Examples;
import org.tpopt.api.Matrix;
import org.tpopt.api.plugin.Release;

/** The facts that every model records about its making. It holds no time, so that equal fits give equal files. */
public final class Provenance {
    private Provenance() {}

    /** The data and the platform, in a map to which the caller adds its settings. */
    public static Map<String, String> of(Examples examples, Compute compute) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("tpopt", Release.VERSION);
        facts.put("java", Runtime.version().toString());
        facts.put("platform", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
        facts.put("compute", compute.simd() ? "simd" : "scalar");
        facts.put("examples", examples.origin().replaceAll(".*[/\\\\](?=.)", ""));
        facts.put(
                "examplesShape",
                examples.signals().rows() + " x " + examples.signals().columns());
        facts.put("examplesSha256", hash(examples.signals()));
        return facts;
    }

    /** SHA-256 of the values as little-endian float32, row after row. */
    private static String hash(Matrix signals) {
        MessageDigest digest = Fingerprints.sha256();
        ByteBuffer row = ByteBuffer.allocate(signals.columns() * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < signals.rows(); i++) {
            row.asFloatBuffer().put(signals.data(), i * signals.columns(), signals.columns());
            digest.update(row.array());
        }
        return HexFormat.of().formatHex(digest.digest());
    }
}
