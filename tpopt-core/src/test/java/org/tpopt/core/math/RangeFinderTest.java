package org.tpopt.core.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Matrix;
import org.tpopt.core.Engine;

class RangeFinderTest {
    private static final Engine ENGINE = Engine.create(1, Engine.Mode.SCALAR);

    @AfterAll
    static void close() {
        ENGINE.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void findsTheLeadingSingularVectors(boolean formScatter) {
        Matrix directions = RangeFinder.orthonormalise(gaussian(30, 12)).transpose();
        Matrix strengths = Matrix.zeros(12, 12);
        for (int k = 0; k < 12; k++) {
            strengths.set(k, k, k < 3 ? 4 + k : 1);
        }
        Matrix range = new RangeFinder(ENGINE.multiply(strengths, directions), formScatter, ENGINE)
                .iterate(gaussian(30, 3), 6);
        assertHolds(range, directions.slice(0, 3).transpose());
    }

    @Test
    void dependentAndZeroColumnsStillGiveAnOrthonormalBasis() {
        Matrix columns = gaussian(5, 5);
        for (int i = 0; i < 5; i++) {
            columns.set(i, 1, 0);
            columns.set(i, 3, -2 * columns.get(i, 0));
        }
        assertHolds(RangeFinder.orthonormalise(columns), columns);
    }

    /** Q'Q = I, and QQ'A = A. */
    private static void assertHolds(Matrix q, Matrix columns) {
        Matrix identity = Matrix.zeros(q.columns(), q.columns());
        for (int k = 0; k < q.columns(); k++) {
            identity.set(k, k, 1);
        }
        assertThat(ENGINE.multiply(q.transpose(), q).data()).containsExactly(identity.data(), within(1e-5f));
        assertThat(ENGINE.multiply(q, ENGINE.multiply(q.transpose(), columns)).data())
                .containsExactly(columns.data(), within(1e-5f));
    }

    private static Matrix gaussian(int rows, int columns) {
        Matrix matrix = Matrix.zeros(rows, columns);
        Seeds.addNoise(Seeds.stream(1, "test", columns), 1, matrix.data(), 0, rows * columns);
        return matrix;
    }
}
