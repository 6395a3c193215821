package org.tpopt.analytic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeometryTest {
    /** The unit sphere by latitude and longitude, with nothing but its formula. */
    static final class Sphere implements Family {
        @Override
        public double[] lower() {
            return new double[] {-1.4, -3};
        }

        @Override
        public double[] upper() {
            return new double[] {1.4, 3};
        }

        @Override
        public double[] signal(double[] p) {
            return new double[] {Math.cos(p[0]) * Math.cos(p[1]), Math.cos(p[0]) * Math.sin(p[1]), Math.sin(p[0])};
        }
    }

    @Test
    void anIntegratedGeodesicOfTheSphereIsAGreatCircle() {
        Family sphere = new Sphere();
        double[] start = {0.6, -0.4};
        TangentSpace tangent = TangentSpace.at(sphere, start);
        double[] velocity = {0.3, 1.2};
        double length = tangent.norm(velocity);
        double[] expected = Vectors.plus(
                Vectors.scaled(Math.cos(length), sphere.signal(start)),
                Math.sin(length) / length,
                tangent.embed(velocity));
        assertThat(sphere.signal(sphere.exponential(start, velocity))).containsExactly(expected, within(1e-6));
        assertThat(sphere.exponential(start, new double[2])).containsExactly(start);
        assertThat(Curvature.estimate(sphere, 3, 1)).isCloseTo(1, within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void theTorusAgreesWithItsClosedForms(int dimension) {
        FlatTorus torus = new FlatTorus(dimension, 16);
        double[] start = Starts.random(torus, 1, 1).get(0);
        double[] velocity = TangentSpace.at(torus, start).random(0.7, new SplittableRandom(2));
        double[] end = torus.exponential(start, velocity);
        assertThat(Vectors.norm(torus.signal(start))).isCloseTo(1, within(1e-12));
        assertThat(Geodesics.integrate(torus, start, velocity)).containsExactly(end, within(1e-6));
        assertThat(torus.distance(start, torus.confine(end))).isCloseTo(0.7, within(1e-12));
        assertThat(Curvature.estimate(torus, 3, 1)).isCloseTo(torus.curvature(), within(1e-3));
    }

    @Test
    void jacobiansLeaveATaylorErrorOfSecondOrder() {
        for (Family family : List.of(new FlatTorus(3, 20), new Chirp(64), new Sphere())) {
            double[] point = Starts.random(family, 1, 3).get(0);
            TangentSpace tangent = TangentSpace.at(family, point);
            double[] direction = tangent.random(1, new SplittableRandom(4));
            double[] errors = new double[2];
            for (int i = 0; i < 2; i++) {
                double step = Math.pow(10, -2 - i);
                double[] linear = Vectors.plus(family.signal(point), step, tangent.embed(direction));
                errors[i] = Vectors.norm(Vectors.plus(family.signal(Vectors.plus(point, step, direction)), -1, linear));
            }
            assertThat(Math.log10(errors[0] / errors[1])).isCloseTo(2, within(0.02));
        }
    }

    @Test
    void coveringsCoverFreshPoints() {
        FlatTorus torus = new FlatTorus(2, 8);
        List<double[]> grid = torus.covering(0.4);
        List<double[]> greedy = Starts.covering(torus, 0.4, 4000, 1);
        assertThat(grid).hasSize(64);
        assertThat(greedy).hasSizeLessThan(100);
        for (double[] point : Starts.random(torus, 200, 2)) {
            assertThat(grid).anyMatch(start -> torus.distance(start, point) <= 0.4);
            assertThat(greedy).anyMatch(start -> torus.distance(start, point) <= 0.46);
        }
    }
}
