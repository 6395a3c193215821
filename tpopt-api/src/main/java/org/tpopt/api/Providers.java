package org.tpopt.api;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tpopt.api.plugin.PluginFolder;

/**
 * The providers of every service, by name. A service is an interface that extends {@link Provider}: those of this
 * package, and those of {@code org.tpopt.scan.spi}. Immutable.
 */
public final class Providers {
    /** The services of this package. */
    public static final List<Class<? extends Provider>> SERVICES =
            List.of(SignalSource.class, Embedding.class, Kernel.class, JacobianEstimator.class);

    private final List<Provider> given;
    private final Function<Class<? extends Provider>, Stream<Provider>> installed;
    private final List<Path> plugins;

    /** A service is looked up when it is first asked for, so that a program loads only the classes that it uses. */
    private final Map<Class<? extends Provider>, Map<String, Provider>> byService = new ConcurrentHashMap<>();

    private Providers(
            List<? extends Provider> given,
            Function<Class<? extends Provider>, Stream<Provider>> installed,
            List<Path> plugins) {
        this.given = List.copyOf(given);
        this.installed = installed;
        this.plugins = plugins;
        // A name that is taken twice is refused now, and not in the middle of the work.
        given.forEach(provider -> services(provider.getClass()).forEach(this::named));
    }

    /** Finds the providers on the module path and the class path. */
    public static Providers load() {
        return load(List.of());
    }

    /**
     * Like {@link #load()}, with those of plug-ins too. Each folder is loaded apart from the others, so that their
     * libraries cannot clash.
     *
     * @param plugins folders of jars, or single jars
     * @throws InputException if a jar cannot be used; the message names it
     */
    public static Providers load(List<Path> plugins) {
        List<Path> folders = plugins.stream()
                .map(folder -> folder.toAbsolutePath().normalize())
                .distinct()
                .toList();
        List<Provider> added = new ArrayList<>();
        folders.forEach(folder -> added.addAll(PluginFolder.open(folder).providers()));
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        return new Providers(added, service -> installed(service, loader), folders);
    }

    /** Exactly the given providers. */
    public static Providers of(List<? extends Provider> providers) {
        return new Providers(providers, service -> Stream.empty(), List.of());
    }

    /** The folders and jars that were given to {@link #load(List)}, as absolute paths. */
    public List<Path> plugins() {
        return plugins;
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
                    + (named(service).isEmpty()
                            ? "none"
                            : String.join(", ", named(service).keySet()))
                    + ". If it comes from a plug-in, add its folder to `plugins`.");
        }
        return service.cast(provider);
    }

    /**
     * Refuses an option that nothing declares, which would otherwise be ignored in silence, and a value of the wrong type.
     *
     * @param services those whose providers may declare an option
     * @param others more options, under the name of whatever reads them, such as a method of fitting
     * @throws InputException at the first such option
     */
    public void checkOptions(
            Options options, Collection<Class<? extends Provider>> services, Map<String, List<Option<?>>> others) {
        DeclaredOptions declared = new DeclaredOptions();
        declared.add("input", List.of(Input.SOURCE, Input.RATE));
        others.forEach(declared::add);
        services.forEach(
                service -> all(service).forEach(provider -> declared.add(provider.name(), provider.options())));
        options.asMap().forEach(declared::check);
    }

    private Map<String, Provider> named(Class<? extends Provider> service) {
        return byService.computeIfAbsent(service, this::index);
    }

    private Map<String, Provider> index(Class<? extends Provider> service) {
        Map<String, Provider> byName = new TreeMap<>();
        Stream.concat(installed.apply(service), given.stream().filter(service::isInstance))
                .forEach(provider -> {
                    Provider other = byName.putIfAbsent(provider.name(), provider);
                    if (other != null && !other.getClass().equals(provider.getClass())) {
                        throw new InputException("Two providers of " + label(service) + " are named '" + provider.name()
                                + "': one in " + origin(other) + " and one in " + origin(provider)
                                + ". Remove or rename one.");
                    }
                });
        return byName;
    }

    private static Stream<Provider> installed(Class<? extends Provider> service, ClassLoader loader) {
        Providers.class.getModule().addUses(service);
        return ServiceLoader.load(service, loader).stream().map(ServiceLoader.Provider::get);
    }

    /** The services that a class implements, itself or through its ancestors. */
    private static Stream<Class<? extends Provider>> services(Class<?> type) {
        if (type.isInterface() && List.of(type.getInterfaces()).contains(Provider.class)) {
            return Stream.of(type.asSubclass(Provider.class));
        }
        return Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .flatMap(Providers::services);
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
