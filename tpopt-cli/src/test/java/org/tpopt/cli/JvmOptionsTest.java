package org.tpopt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The JVM silently ignores a compile command that matches no method, so a rename would only show as lost speed. */
class JvmOptionsTest {
    private static final Path ROOT = Path.of("..");

    /** The {@code class::method} of every {@code -XX:CompileCommand=command,class::method[,value]} in the launchers. */
    static Set<String> methodPatterns() throws IOException {
        Set<String> patterns = new TreeSet<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(ROOT.resolve("tpopt-dist/src/conf"), "*.options")) {
            for (Path file : files) {
                for (String line : Files.readAllLines(file)) {
                    if (line.startsWith("-XX:CompileCommand=") && line.contains(",")) {
                        patterns.add(line.split(",", -1)[1]);
                    }
                }
            }
        }
        return patterns;
    }

    @ParameterizedTest
    @MethodSource("methodPatterns")
    void aCompileCommandNamesAMethodThatExists(String pattern) throws IOException, ClassNotFoundException {
        String[] parts = pattern.split("::", -1);
        assertThat(parts).as("the class and the method of %s", pattern).hasSize(2);
        List<Class<?>> classes = classesMatching(glob(parts[0]));
        assertThat(classes).as("the classes that %s names", pattern).isNotEmpty();
        // A compile command does not apply to inherited methods.
        assertThat(classes.stream()
                        .flatMap(type -> Stream.of(type.getDeclaredMethods()))
                        .map(Method::getName))
                .as("the methods among which %s is sought", pattern)
                .anyMatch(glob(parts[1]).asMatchPredicate());
    }

    /** Top-level classes are listed from the source, since a build folder may keep one that was deleted. */
    private static List<Class<?>> classesMatching(Pattern name) throws IOException, ClassNotFoundException {
        List<Class<?>> classes = new ArrayList<>();
        try (DirectoryStream<Path> modules =
                Files.newDirectoryStream(ROOT, module -> Files.isDirectory(module.resolve("src/main/java")))) {
            for (Path module : modules) {
                for (String topLevel : classNames(module.resolve("src/main/java"))) {
                    if (name.matcher(topLevel).matches()) {
                        classes.add(Class.forName(topLevel, false, JvmOptionsTest.class.getClassLoader()));
                    }
                }
            }
        }
        return classes;
    }

    private static List<String> classNames(Path sources) throws IOException {
        try (Stream<Path> files = Files.walk(sources)) {
            return files.map(file -> sources.relativize(file).toString())
                    .filter(file -> file.endsWith(".java") && !file.endsWith("-info.java"))
                    .map(file -> file.replaceFirst("\\.java$", "").replace(File.separatorChar, '.'))
                    .toList();
        }
    }

    private static Pattern glob(String text) {
        return Pattern.compile(Pattern.quote(text).replace("*", "\\E.*\\Q"));
    }
}
