package org.tpopt.scan.gw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.tpopt.scan.gw.Orientations.Response;

public class OrientationsTest {
    private static final int GRID = 1200;
    private static final int TRIES = 20_000;

    private static final Response FIRST = new Response(600, 300);
    private static final Response SECOND = new Response(-250, 350);
    private static final Response THIRD = new Response(-80, -190);

    /** Sums over orientations, each by its likelihood. */
    private static final class Sums {
        double likelihood;
        double cosine;
        double loudness;

        void add(double weight, double ownCosine, double ownLoudness) {
            likelihood += weight;
            cosine += weight * ownCosine;
            loudness += weight * ownLoudness;
        }
    }

    static Stream<Arguments> events() {
        return Stream.of(
                Arguments.of("one site", List.of(FIRST), new double[] {7, -5}),
                Arguments.of("a faint signal", List.of(FIRST, SECOND), new double[] {4, 3, -1, 3}),
                Arguments.of("a signal that one site lacks", List.of(FIRST, SECOND), new double[] {24, 18, 0.5, -1}),
                Arguments.of("a loud signal", List.of(FIRST, SECOND, THIRD), new double[] {30, 9, -4, 12, -7, -6}));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("events")
    void drawsAgreeWithASumOverAGrid(String name, List<Response> sites, double[] snrs) {
        double most = Arrays.stream(snrs).map(part -> part * part).sum() / 2;
        Orientations orientations = new Orientations(sites, snrs);
        SplittableRandom random = new SplittableRandom(1);
        Sums drawn = new Sums();
        double squares = 0;
        for (int i = 0; i < TRIES; i++) {
            Orientations.Drawn one = orientations.draw(random);
            double weight = Math.exp(one.logMeanLikelihood() - most) / TRIES;
            drawn.add(weight, one.cosine(), one.loudness());
            squares += weight * weight;
        }

        Sums exact = overGrid(sites, snrs, most);
        assertThat(drawn.likelihood / exact.likelihood).isCloseTo(1, within(0.02));
        assertThat(drawn.cosine / drawn.likelihood).isCloseTo(exact.cosine / exact.likelihood, within(0.02));
        assertThat((drawn.loudness / drawn.likelihood) / (exact.loudness / exact.likelihood))
                .isCloseTo(1, within(0.02));
        assertThat(drawn.likelihood * drawn.likelihood / squares)
                .as("effective samples")
                .isGreaterThan(TRIES / 2.0);
    }

    /** Each site's response is written out, as F+ (1 + c^2) / 2 - i Fx c, with the patterns turned by the polarisation. */
    private static Sums overGrid(List<Response> sites, double[] snrs, double most) {
        Sums sums = new Sums();
        for (int j = 0; j < GRID; j++) {
            double cos = Math.cos(Math.PI * j / GRID);
            double sin = Math.sin(Math.PI * j / GRID);
            for (int i = 0; i < GRID; i++) {
                double c = (2 * i + 1.0) / GRID - 1;
                double re = 0;
                double im = 0;
                double b = 0;
                for (int d = 0; d < sites.size(); d++) {
                    Response f = sites.get(d);
                    double real = (1 + c * c) / 2 * (f.plus() * cos + f.cross() * sin);
                    double imaginary = -c * (f.cross() * cos - f.plus() * sin);
                    re += snrs[2 * d] * real + snrs[2 * d + 1] * imaginary;
                    im += snrs[2 * d + 1] * real - snrs[2 * d] * imaginary;
                    b += real * real + imaginary * imaginary;
                }
                double ySquared = (re * re + im * im) / b;
                double likelihood =
                        b * Math.sqrt(b) * SourceModel.overDistance(ySquared) * Math.exp(ySquared / 2 - most);
                sums.add(likelihood / GRID / GRID, c, Math.sqrt(b));
            }
        }
        return sums;
    }
}
