package org.tpopt.api;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.TreeMap;

/** The providers of every service, by name. Immutable. */
public final class Providers {
    /** The services that a provider may implement. */
    public static final List<Class<? extends Provider>> SERVICES =
            List.of(SignalSource.class, Embedding.class, Kernel.class, JacobianEstimator.class);

    private final Map<Class<? extends Provider>, Map<String, Provider>> byService = new LinkedHashMap<>();

    private Providers(List<? extends Provider> providers) {
        for (Class<? extends Provider> service : SERVICES) {
            Map<String, Provider> byName = new TreeMap<>();
            for (Provider provider : providers) {
                Provider other = service.isInstance(provider) ? byName.putIfAbsent(provider.name(), provider) : null;
                if (other != null && !other.getClass().equals(provider.getClass())) {
                    throw new InputException("Two providers of " + label(service) + " are named '" + provider.name()
                            + "': one in " + origin(other) + " and one in " + origin(provider)
                            + ". Remove or rename one.");
                }
            }
            byService.put(service, byName);
        }
    }

    /** Finds the providers on the module path and the class path. */
    public static Providers load() {
        return of(SERVICES.stream()
                .<Provider>flatMap(
                        service -> ServiceLoader.load(service).stream().map(ServiceLoader.Provider::get))
                .toList());
    }

    /** Exactly the given providers. */
    public static Providers of(List<? extends Provider> providers) {
        return new Providers(providers);
    }

    /** Every provider of a service, sorted by name. */
    public <P extends Provider> List<P> all(Class<P> service) {
        return named(service).values().stream().map(service::cast).toList();
    }

    /**
     * The provider of a service that has the given name.
     *
     * @throws InputException if there is none; the message lists those that exist
     */
    public <P extends Provider> P get(Class<P> service, String name) {
        Provider provider = named(service).get(name);
        if (provider == null) {
            throw new InputException("There is no " + label(service) + " named '" + name + "'. Available: "
                    + String.join(", ", named(service).keySet())
                    + ". If it comes from a plug-in, add --plugins DIR.");
        }
        return service.cast(provider);
    }

    private Map<String, Provider> named(Class<? extends Provider> service) {
        return Objects.requireNonNull(byService.get(service), () -> service + " is not one of " + SERVICES);
    }

    private static String label(Class<? extends Provider> service) {
        return service.getSimpleName()
                .replaceAll("(?<=.)(?=[A-Z])", " ")
                .toLowerCase(Locale.ROOT)
                .replace("jacobian", "Jacobian");
    }

    private static String origin(Provider provider) {
        var source = provider.getClass().getProtectionDomain().getCodeSource();
        return source == null || source.getLocation() == null
                ? provider.getClass().getName()
                : URLDecoder.decode(source.getLocation().getPath().replace("+", "%2B"), StandardCharsets.UTF_8);
    }
}
