package org.tpopt.scan.pipeline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.dsp.Band;

/** What the scan needs of every model. */
public non-sealed interface SearchModel extends ScanModel {
    /** The frequencies that it searches. */
    Band band();

    /** The threshold of a scan that sets none. */
    double threshold();

    /** The entries of its file, with these facts of how it was made. */
    ModelData encode(Map<String, String> provenance);

    default ModelData encode() {
        return encode(provenance());
    }

    @Override
    default void save(Path file) throws IOException {
        ModelFile.write(file, encode());
    }

    /** The facts with which {@link #describe} begins, in a map that may be changed. */
    default Map<String, Object> basicFacts(String kind, int templates, int anchors) {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("kind", kind);
        facts.put("sampleRate", sampleRate());
        facts.put("lowFrequency", band().low());
        facts.put("highFrequency", band().high());
        facts.put("longestSeconds", longestSeconds());
        facts.put("clusterWindow", clusterWindow());
        facts.put("templates", templates);
        facts.put("starts", anchors);
        return facts;
    }
}
