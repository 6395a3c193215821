package org.tpopt.cli.scan;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.tpopt.api.Examples;
import org.tpopt.cli.Context;
import org.tpopt.core.io.ModelData;
import org.tpopt.train.FitSettings;

/** What {@code fit}, {@code info} and {@code demo} do with models for scanning. */
public final class ScanModels {
    private ScanModels() {}

    public static void fit(Examples examples, FitSettings settings, Path output, Context context) throws IOException {
        throw new UnsupportedOperationException("not built yet");
    }

    public static boolean isScanModel(ModelData data) {
        return data.kind().equals("scan");
    }

    public static Map<String, Object> describe(ModelData data, Context context) {
        throw new UnsupportedOperationException("not built yet");
    }

    /** Simulates a recording in {@code folder}, scans it and prints what was found. */
    public static void demo(Path folder, Context context) throws IOException {}
}
