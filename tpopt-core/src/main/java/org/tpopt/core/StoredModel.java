package org.tpopt.core;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** What a model file holds, of any kind. {@link ModelLoader} opens one. TpopT alone implements it. */
public interface StoredModel {
    /** Writes the model file, whole or not at all. */
    void save(Path file) throws IOException;

    /** How the model was made: data hash, settings, seed, providers, versions and platform. */
    Map<String, String> provenance();

    /** What {@code tpopt info} prints, in order: numbers, text, and lists and maps of those. */
    Map<String, Object> describe();
}
