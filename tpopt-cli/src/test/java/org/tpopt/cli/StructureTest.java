package org.tpopt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Holds the source tree to docs/architecture.md. */
class StructureTest {
    private static final Path ROOT = Path.of("..");

    /** The scan's packages, from the bottom up. Each may use only those before it. */
    private static final List<String> SCAN_PACKAGES = List.of(
            "spi", "dsp", "data", "output", "pipeline", "gw", "family", "network", "marks", "model", "simulate");

    /** Of the exported package, they know only these values; the other classes there drive them. */
    private static final Set<String> SCAN_VALUES = Set.of("Event", "Interval", "ScanModel", "Trigger");

    private static final Pattern NOT_CODE = Pattern.compile(
            "(?s)\"\"\".*?\"\"\"|\"(?:\\\\.|[^\"\\\\\\n])*+\"|'(?:\\\\.|[^'\\\\])'|/\\*.*?\\*/|//[^\\n]*");

    @Test
    void aPackageOfTheScanKnowsOnlyThoseBeforeIt() throws IOException {
        Path scan = ROOT.resolve("tpopt-scan/src/main/java/org/tpopt/scan");
        Set<String> seen = new HashSet<>();
        for (Path file : sources(scan)) {
            // The worker is the cluster's way in, as the scanner is the user's.
            if (!file.getParent().equals(scan) && !file.endsWith("SpanWorker.java")) {
                String name = scan.relativize(file).getName(0).toString();
                assertThat(SCAN_PACKAGES).contains(name);
                seen.add(name);
                Set<String> allowed = new HashSet<>(SCAN_PACKAGES.subList(0, SCAN_PACKAGES.indexOf(name) + 1));
                allowed.addAll(SCAN_VALUES);
                assertThat(find("org\\.tpopt\\.scan\\.(\\w+)", file))
                        .as("what %s uses", file)
                        .isSubsetOf(allowed);
                assertThat(find("org\\.tpopt\\.scan\\.spi\\.(\\w+)", file)).doesNotContain("SpanWorker");
            }
        }
        assertThat(seen).containsExactlyInAnyOrderElementsOf(SCAN_PACKAGES);
    }

    @Test
    void onlyOneClassAsksWhatKindAModelIs() throws IOException {
        String kind = "(?:(?:Template|Chart|Example|Formula)Family|MarkedModel)";
        List<Path> asking = new ArrayList<>();
        for (Path file : sources(ROOT.resolve("tpopt-scan/src/main"))) {
            if (!find("(instanceof " + kind + "\\b|\\(" + kind + "\\))", file).isEmpty()) {
                asking.add(file.getFileName());
            }
        }
        assertThat(asking).containsExactly(Path.of("ModelKinds.java"));
    }

    @Test
    void sparkUsesOnlyWhatIsExportedToEveryone() throws IOException {
        for (Path file : sources(ROOT.resolve("tpopt-spark/src/main"))) {
            assertThat(find("org\\.tpopt\\.([a-z.]+)\\.[A-Z*]", file))
                    .as("what %s uses", file)
                    .isSubsetOf("api", "core", "scan", "scan.spi");
        }
    }

    @Test
    void noTwoClassesShareASimpleName() throws IOException {
        List<String> names = new ArrayList<>();
        for (Path file : sources(ROOT)) {
            names.addAll(find("(?<!\\.)\\b(?:class|record|interface|enum)\\s+([A-Z]\\w*)", file));
        }

        assertThat(names).contains("StructureTest", "Ranker");
        assertThat(names.stream().filter(name -> Collections.frequency(names, name) > 1))
                .isEmpty();
    }

    @Test
    void everyPackageSaysWhatItIsFor() throws IOException {
        assertThat(sources(ROOT).stream()
                        .filter(file -> ROOT.relativize(file)
                                .toString()
                                .replace('\\', '/')
                                .matches("tpopt-[^/]+/src/main/java/.+/.+"))
                        .map(file -> file.resolveSibling("package-info.java"))
                        .distinct())
                .isNotEmpty()
                .allMatch(Files::exists);
    }

    /** The first group of each match in the file's code, without its comments and strings. */
    private static List<String> find(String pattern, Path file) throws IOException {
        String code = NOT_CODE.matcher(Files.readString(file)).replaceAll("");
        return Pattern.compile(pattern)
                .matcher(code)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static List<Path> sources(Path folder) throws IOException {
        List<Path> found = new ArrayList<>();
        // Not Files.walk, which would enter folders that other modules are being built in.
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            for (Path entry : entries) {
                String name = entry.getFileName().toString();
                if (name.endsWith(".java")) {
                    found.add(entry);
                } else if (Files.isDirectory(entry) && !name.startsWith(".") && !name.equals("target")) {
                    found.addAll(sources(entry));
                }
            }
        }
        return found;
    }
}
