package org.tpopt.core.io;

import org.tpopt.api.Detector;

/** A detector that a model file can hold. */
public interface StorableDetector extends Detector {
    /** Its tables, under a kind from which the loader knows how to rebuild it. */
    ModelData store();
}
