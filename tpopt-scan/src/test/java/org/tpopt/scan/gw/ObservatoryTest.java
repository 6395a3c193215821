package org.tpopt.scan.gw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

public class ObservatoryTest {
    private static final String SCRIPT = """
            import sys, numpy as np
            from pycbc.detector import Detector
            for name in sys.argv[1:]:
                site = Detector(name)
                ra = 2.0 + site.gmst_estimate(1e9)
                plus, cross = site.antenna_pattern(ra, 0.4, 0.0, 1e9)
                print(plus, cross, site.time_delay_from_earth_center(ra, 0.4, 1e9))
            """;

    @Test
    void theObservatoriesRespondAsPycbcSays() throws Exception {
        String python = System.getenv("TPOPT_PYTHON");
        assumeTrue(python != null, "TPOPT_PYTHON names no Python with PyCBC");
        List<String> command = new ArrayList<>(List.of(python, "-c", SCRIPT));
        Stream.of(Observatory.values()).map(Observatory::name).forEach(command::add);
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        List<String> lines = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .filter(line -> line.matches("[-\\d.e ]+"))
                .toList();

        assertThat(lines).hasSize(Observatory.values().length);
        Direction west = Direction.level(0.4, 2, -Math.PI / 2);
        Direction north = Direction.level(0.4, 2, 0);
        for (Observatory site : Observatory.values()) {
            double[] theirs = Stream.of(lines.get(List.of(Observatory.values()).indexOf(site))
                            .split(" ", -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            // The arms are not quite level, nor quite square.
            assertThat(site.plus(west, north)).isCloseTo(theirs[0], within(0.005));
            assertThat(site.cross(west, north)).isCloseTo(theirs[1], within(0.005));
            assertThat(site.delay(Direction.up(0.4, 2))).isCloseTo(theirs[2], within(1e-6));
        }
    }

    /** For the tests of other packages: a site's F+, Fx and delay, for a source above a place on the Earth. */
    public static double[] response(String site, double latitude, double longitude, double polarisation) {
        Observatory observatory = Observatory.valueOf(site);
        Direction p = Direction.level(latitude, longitude, polarisation);
        Direction q = Direction.level(latitude, longitude, polarisation + Math.PI / 2);
        return new double[] {
            observatory.plus(p, q), observatory.cross(p, q), observatory.delay(Direction.up(latitude, longitude))
        };
    }
}
