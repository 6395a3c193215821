package org.tpopt.core.io;

import java.net.URL;
import java.util.Map;
import org.tpopt.core.StoredModel;

/** A kind of model that a module above this one decodes. The loader finds it as a service. */
public interface ModelKind {
    /** The entry {@code kind} of its files. */
    String name();

    StoredModel decode(ModelData data);

    /** The files that it has built in, by names such as {@code builtin:bbh}. */
    Map<String, URL> builtIn();
}
