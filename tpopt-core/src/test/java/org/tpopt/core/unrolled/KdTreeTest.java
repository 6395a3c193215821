package org.tpopt.core.unrolled;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Seeds;

class KdTreeTest {
    @ParameterizedTest
    @CsvSource({"1,1,4", "1,50,3", "2,900,1", "2,900,4", "3,1000,1", "3,1000,5", "8,500,5"})
    void agreesWithBruteForce(int dimension, int size, int count) {
        SplittableRandom random = new SplittableRandom(size + count);
        Matrix points = Matrix.zeros(size, dimension);
        Matrix queries = Matrix.zeros(100, dimension);
        Seeds.addNoise(random, 1, points.data(), 0, points.data().length);
        Seeds.addNoise(random, 1, queries.data(), 0, queries.data().length);
        KdTree.NeighbourQuery search = new KdTree(points).search(count);
        for (int row = 0; row < queries.rows(); row++) {
            int query = row;
            search.find(Network.position(queries, query));
            assertThat(IntStream.range(0, search.count())
                            .map(search::neighbour)
                            .boxed()
                            .toList())
                    .isEqualTo(IntStream.range(0, size)
                            .boxed()
                            .sorted(Comparator.comparingDouble(
                                    i -> Smoothing.squaredDistance(points, i, queries, query)))
                            .limit(count)
                            .toList());
        }
    }
}
