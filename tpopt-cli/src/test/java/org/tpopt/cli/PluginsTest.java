package org.tpopt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.InputException;
import org.tpopt.api.Kernel;
import org.tpopt.api.Providers;
import org.tpopt.core.io.Fingerprints;

/** Compiles real jars, as a plug-in's author would. */
class PluginsTest {
    private static final String MODULE = "module flat { requires org.tpopt.api; %s }";
    private static final String PROVIDES = "provides org.tpopt.api.Kernel with flat.Flat;";
    private static final String BODY = """
            public String name() { return "flat"; }
            public String description() { return "For a test"; }
            public Profile profile(org.tpopt.api.Options options) { return null; }
            """;

    @TempDir
    Path scratch;

    private Path folder;
    private Path classes;
    private String api;

    @BeforeEach
    void prepare() throws IOException, URISyntaxException {
        folder = Files.createDirectory(scratch.resolve("plug ins"));
        classes = Files.createDirectory(scratch.resolve("classes"));
        api = location(Kernel.class) + File.pathSeparator + location(NullMarked.class);
    }

    private static Path location(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    @Test
    void loadsAModuleIntoALayerOfItsOwnBesideTheBuiltInProviders() throws IOException {
        compile(BODY, MODULE.formatted(PROVIDES));
        pack("flat.jar");
        Files.writeString(folder.resolve("flat-sources.jar"), "not code");

        Providers providers = Providers.load(List.of(folder, folder));

        Module module = providers.get(Kernel.class, "flat").getClass().getModule();
        assertThat(module.getName()).isEqualTo("flat");
        assertThat(module.getLayer()).isNotSameAs(ModuleLayer.boot());
        assertThat(providers.all(Kernel.class)).extracting(Kernel::name).contains("rbf");
    }

    @Test
    void loadsAPlainJarWhateverItsName() throws IOException {
        compile(BODY, "");
        Path jar = pack("2 flat (copy).jar");
        assertThat(Providers.load(List.of(jar)).get(Kernel.class, "flat").description())
                .isEqualTo("For a test");
    }

    @Test
    void storedResultsAreKeyedByWhatIsInEveryJarOfAPlugin() throws IOException {
        compile(BODY, "");
        Path jar = pack("flat.jar");
        String first = Fingerprints.ofCode(Providers.load(List.of(folder)));
        Path copy = Files.copy(jar, scratch.resolve("elsewhere.jar"));
        assertThat(Fingerprints.ofCode(Providers.load(List.of(copy)))).isEqualTo(first);
        assertThat(Fingerprints.ofCode(Providers.load())).isNotEqualTo(first);

        write("library/table.txt", "1");
        run("jar", "--create", "--file", folder + "/library.jar", "-C", scratch + "/library", ".");
        String withLibrary = Fingerprints.ofCode(Providers.load(List.of(folder)));
        compile(BODY.replace("For a test", "Changed"), "");
        Path changed = pack("changed.jar");

        assertThat(List.of(first, withLibrary, Fingerprints.ofCode(Providers.load(List.of(changed)))))
                .doesNotHaveDuplicates();
    }

    @Test
    void acceptsAPluginForAnEarlierApi() throws IOException {
        compile(BODY, "");
        pack("flat.jar", "--manifest", write("manifest", "TpopT-API-Version: 0.0.1\n"));

        assertThat(Providers.load(List.of(folder)).all(Kernel.class))
                .extracting(Kernel::name)
                .contains("flat");
    }

    @Test
    void namesATruncatedJar() throws IOException {
        compile(BODY, "");
        Path jar = pack("flat.jar");
        Files.write(jar, Arrays.copyOf(Files.readAllBytes(jar), 200));
        assertRefused("flat.jar", "not a jar");
    }

    @Test
    void namesAJarThatTakesABuiltInName() throws IOException {
        compile(BODY.replace("\"flat\"", "\"rbf\""), "");
        pack("flat.jar");
        assertRefused("flat.jar", "'rbf'", "tpopt-kernels");
    }

    @Test
    void namesBothCopiesOfOnePlugin() throws IOException {
        compile(BODY, MODULE.formatted(PROVIDES));
        pack("flat-1.jar");
        pack("flat-2.jar");
        assertRefused("flat-1.jar", "flat-2.jar");
    }

    @Test
    void namesAJarWhoseManifestAsksForALaterApi() throws IOException {
        compile(BODY, "");
        pack(
                "flat.jar",
                "--manifest",
                Files.writeString(scratch.resolve("manifest"), "TpopT-API-Version: 0.999.0\n")
                        .toString());
        assertRefused("flat.jar", "0.999.0");
    }

    @Test
    void namesAModuleCompiledAgainstALaterMajorVersion() throws IOException {
        useOtherApi();
        compile("", MODULE.formatted(PROVIDES));
        pack("flat.jar");
        assertRefused("flat.jar", "version 99.0.0");
    }

    @Test
    void namesAPlainJarThatLacksAMethodOfTheApi() throws IOException {
        useOtherApi();
        compile("", "");
        pack("flat.jar");
        assertRefused("flat.jar", "lacks the method");
    }

    @Test
    void namesAJarWhoseProviderThrows() throws IOException {
        compile(BODY + "public Flat() { throw new IllegalStateException(\"no licence\"); }", "");
        pack("flat.jar");
        assertRefused("flat.jar", "no licence");
    }

    @Test
    void namesAJarWhoseProviderHasNoPublicConstructor() throws IOException {
        compile(BODY + "private Flat() {}", "");
        pack("flat.jar");
        assertRefused("flat.jar", "constructor");
    }

    @Test
    void namesAJarThatLacksItsProvider() throws IOException {
        compile(BODY, "");
        Files.delete(classes.resolve("flat/Flat.class"));
        pack("flat.jar");
        assertRefused("flat.jar", "flat.Flat");
    }

    @Test
    void namesAJarForALaterJava() throws IOException {
        compile(BODY, "");
        byte[] code = Files.readAllBytes(classes.resolve("flat/Flat.class"));
        int lowByteOfMajorVersion = 7;
        code[lowByteOfMajorVersion] = 120;
        Files.write(classes.resolve("flat/Flat.class"), code);
        pack("flat.jar");
        assertRefused("flat.jar", "later Java");
    }

    @Test
    void namesAModuleThatForgetsToProvide() throws IOException {
        compile(BODY, MODULE.formatted(""));
        pack("flat.jar");
        assertRefused("flat.jar", "'provides'");
    }

    @Test
    void namesAModuleWhoseLibraryIsMissing() throws IOException {
        Path library = scratch.resolve("library");
        run("javac", "-d", library.toString(), write("helper/module-info.java", "module helper {}"));
        api += File.pathSeparator + library;
        compile(BODY, MODULE.formatted("requires helper; " + PROVIDES));
        pack("flat.jar");
        assertRefused("flat.jar", "helper");
    }

    @Test
    void refusesAFolderThatIsEmptyOrMissing() throws IOException {
        assertRefused("plug ins", "no .jar");
        Files.delete(folder);
        assertRefused("plug ins", "does not exist");
    }

    private void assertRefused(String... parts) {
        assertThatThrownBy(() -> Providers.load(List.of(folder)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(parts);
    }

    private void useOtherApi() throws IOException {
        api = scratch.resolve("api").toString();
        run(
                "javac",
                "-d",
                api,
                "--module-version",
                "99.0.0",
                write("other/module-info.java", "module org.tpopt.api { exports org.tpopt.api; }"),
                write("other/Kernel.java", "package org.tpopt.api; public interface Kernel {}"));
    }

    /** Compiles a kernel with the given members; as a module unless the descriptor is empty. */
    private void compile(String members, String descriptor) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", classes.toString()));
        arguments.addAll(List.of(descriptor.isEmpty() ? "--class-path" : "--module-path", api));
        arguments.add(write(
                "Flat.java", "package flat; public class Flat implements org.tpopt.api.Kernel {" + members + "}"));
        if (!descriptor.isEmpty()) {
            arguments.add(write("module-info.java", descriptor));
        }
        run("javac", arguments.toArray(String[]::new));
        write("classes/META-INF/services/org.tpopt.api.Kernel", "# the one kernel\nflat.Flat\n");
    }

    private Path pack(String name, String... options) {
        Path jar = folder.resolve(name);
        run(
                "jar",
                Stream.of(
                                List.of("--create", "--file", jar.toString()),
                                List.of(options),
                                List.of("-C", classes.toString(), "."))
                        .flatMap(List::stream)
                        .toArray(String[]::new));
        return jar;
    }

    private String write(String name, String text) throws IOException {
        Path file = scratch.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text).toString();
    }

    private static void run(String tool, String... arguments) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .as(tool)
                .isZero();
    }
}
