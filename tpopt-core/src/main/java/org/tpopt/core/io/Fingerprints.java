package org.tpopt.core.io;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.CodeSource;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipFile;
import org.tpopt.api.Providers;
import org.tpopt.api.plugin.PluginFolder;
import org.tpopt.api.plugin.Release;

/** Short names for contents, by which stored results are matched with what they were computed from. */
public final class Fingerprints {
    private static final int PROBES = 8;
    private static final int PROBE_BYTES = 4096;
    private static final Pattern OUR_MODULE = Pattern.compile("org\\.tpopt\\.\\w+\\.");

    private Fingerprints() {}

    public static String of(byte[]... parts) {
        MessageDigest digest = sha256();
        for (byte[] part : parts) {
            digest.update(ByteBuffer.allocate(Integer.BYTES).putInt(part.length).array());
            digest.update(part);
        }
        return HexFormat.of().formatHex(digest.digest(), 0, 16);
    }

    /**
     * The name, size, time of change and a few pages of a file, or of each in a folder. Reading months of data only to
     * recognise them would cost as much as the scan.
     */
    public static String ofInput(String location) throws IOException {
        MessageDigest digest = sha256();
        try {
            Path path = Path.of(location);
            if (Files.isDirectory(path)) {
                try (Stream<Path> files = Files.list(path)) {
                    for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                        probe(file, digest);
                    }
                }
                return of(digest.digest());
            }
            if (Files.isRegularFile(path)) {
                probe(path, digest);
                return of(digest.digest());
            }
        } catch (InvalidPathException e) {
            // Like any other name that a source knows and that is no file, it stands for itself.
        }
        return of(location.getBytes(StandardCharsets.UTF_8));
    }

    /**
     * The code that a result depends on: TpopT's API and run time, the modules or jars of {@code parts} and of the
     * providers, and every jar of the plug-ins. Two copies of one build agree, wherever and however they are packed.
     * The libraries that TpopT itself uses are left out.
     */
    public static String ofCode(Providers providers, Class<?>... parts) throws IOException {
        List<Class<?>> classes = new ArrayList<>(List.of(Providers.class, Fingerprints.class));
        classes.addAll(List.of(parts));
        Providers.SERVICES.forEach(service -> providers.all(service).forEach(one -> classes.add(one.getClass())));
        Map<Path, Set<String>> prefixes = new HashMap<>();
        Set<String> contents = new TreeSet<>(Set.of(Release.VERSION));
        for (Class<?> type : classes) {
            // Spark's one jar holds all of our modules, and their libraries beside them.
            Matcher module = OUR_MODULE.matcher(type.getName());
            String prefix = module.lookingAt() ? module.group().replace('.', '/') : "";
            home(type)
                    .ifPresent(home -> prefixes.computeIfAbsent(home, unused -> new HashSet<>())
                            .add(prefix));
        }
        for (Path folder : providers.plugins()) {
            PluginFolder.jars(folder).forEach(jar -> prefixes.put(jar, Set.of("")));
        }
        for (Map.Entry<Path, Set<String>> home : prefixes.entrySet()) {
            addChecksums(home.getKey(), name -> home.getValue().stream().anyMatch(name::startsWith), contents);
        }
        return of(String.join("\n", contents).getBytes(StandardCharsets.UTF_8));
    }

    /** The jar or folder of a class. One that is linked into the JDK's image has none. */
    private static Optional<Path> home(Class<?> type) {
        return Optional.ofNullable(type.getProtectionDomain().getCodeSource())
                .map(CodeSource::getLocation)
                .filter(url -> url.getProtocol().equals("file"))
                .map(url -> Path.of(URI.create(url.toString().replace(" ", "%20"))));
    }

    /** Adds the name and CRC-32 of each wanted file. A jar's directory lists those, so nothing is unpacked. */
    private static void addChecksums(Path home, Predicate<String> wanted, Set<String> contents) throws IOException {
        if (!Files.isDirectory(home)) {
            try (ZipFile jar = new ZipFile(home.toFile())) {
                jar.stream()
                        .filter(entry -> !entry.isDirectory() && wanted.test(entry.getName()))
                        .forEach(entry -> contents.add(entry.getName() + " " + entry.getCrc()));
            }
            return;
        }
        try (Stream<Path> files = Files.walk(home)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String name = home.relativize(file).toString().replace(File.separatorChar, '/');
                // A program's classes may lie among its outputs, which change with every run.
                if (wanted.test(name) && (name.endsWith(".class") || name.startsWith("org/tpopt/"))) {
                    CRC32 checksum = new CRC32();
                    checksum.update(Files.readAllBytes(file));
                    contents.add(name + " " + checksum.getValue());
                }
            }
        }
    }

    private static void probe(Path file, MessageDigest digest) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            long size = channel.size();
            digest.update((file.getFileName() + " " + size + " " + Files.getLastModifiedTime(file))
                    .getBytes(StandardCharsets.UTF_8));
            for (int probe = 0; probe < PROBES; probe++) {
                ByteBuffer page = ByteBuffer.allocate(PROBE_BYTES);
                channel.read(page, Math.max(0, size - PROBE_BYTES) * probe / (PROBES - 1));
                digest.update(page.array());
            }
        }
    }

    static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }
}
