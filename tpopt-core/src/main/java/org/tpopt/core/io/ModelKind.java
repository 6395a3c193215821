package org.tpopt.core.io;

import java.net.URL;
import java.util.Map;
import java.util.Optional;
import org.tpopt.api.Providers;
import org.tpopt.core.StoredModel;

/** A kind of model that a module above this one decodes. The loader finds it as a service. */
public interface ModelKind {
    /** The model that a file holds; empty if that is of another kind. */
    Optional<StoredModel> decode(ModelData data, Providers providers);

    /** The files that it has built in, by names such as {@code builtin:bbh}. */
    Map<String, URL> builtIn();
}
