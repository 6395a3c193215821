package org.tpopt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.tpopt.core.math.Lanes;

/**
 * A vector that the JIT fails to keep in a register is allocated, so allocation shows a slow loop without a clock. This
 * runs at every width that the processor has, on this JDK or on each that {@code TPOPT_JDKS} lists.
 */
class AllocationTest {
    private static final String OPTIONS = "@../tpopt-dist/src/conf/";

    static List<Arguments> jvms() {
        int widest = Lanes.WIDTH * Float.SIZE;
        List<Arguments> all = new ArrayList<>();
        String homes = System.getenv().getOrDefault("TPOPT_JDKS", System.getProperty("java.home"));
        for (String home : homes.split(File.pathSeparator, -1)) {
            for (int bits = 128; bits <= widest; bits *= 2) {
                for (String starter : List.of("library", "detect", "scan")) {
                    all.add(Arguments.of(home, bits, starter));
                }
            }
        }
        return all;
    }

    @ParameterizedTest(name = "{0}, {1} bits, started as {2}")
    @MethodSource("jvms")
    void warmLoopsAllocateNothing(String home, int bits, String starter) throws IOException, InterruptedException {
        List<String> command =
                new ArrayList<>(List.of(Path.of(home, "bin", "java").toString()));
        command.add(OPTIONS + "jvm.options");
        // Either as the launchers start a command, with the Vector API loaded late, or as a library's user starts Java.
        if (!starter.equals("library")) {
            command.addAll(List.of(OPTIONS + starter + ".options", "-D" + AllocationProbe.STARTER + "=" + starter));
            command.add("--add-exports=java.base/jdk.internal.module=ALL-UNNAMED");
        } else {
            command.add("--add-modules=jdk.incubator.vector");
        }
        // With -Xbatch a thread waits for the compiler, so what is compiled depends on counts and not on time.
        command.addAll(List.of("-Xbatch", "-XX:MaxVectorSize=" + bits / Byte.SIZE));
        command.addAll(List.of("-cp", classPath(), AllocationProbe.class.getName()));
        Process probe = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(probe.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(probe.waitFor()).as(output).isZero();

        Map<String, Long> results = output.lines()
                .filter(line -> line.matches("[a-z-]+=\\d+"))
                .map(line -> line.split("=", -1))
                .collect(Collectors.toMap(pair -> pair[0], pair -> Long.parseLong(pair[1])));
        assertThat(results.remove("bits")).isEqualTo(bits);
        assertThat(results)
                .hasSize(starter.equals("scan") ? 3 : 9)
                .allSatisfy(
                        (work, bytes) -> assertThat(bytes).as(work).isLessThanOrEqualTo(AllocationProbe.ALLOWED_BYTES));
    }

    private static String classPath() {
        return String.join(
                File.pathSeparator,
                Path.of("target", "test-classes").toString(),
                System.getProperty("jdk.module.path", ""),
                System.getProperty("java.class.path"));
    }
}
