package org.tpopt.scan.dsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tpopt.scan.Interval;

/** What searches by bisection finds what a look at every element does. */
class BisectionTest {
    private final SplittableRandom random = new SplittableRandom(1);

    /** Ends are whole numbers, so that many touch. */
    private Interval interval(int longest) {
        int start = random.nextInt(60);
        return new Interval(start, start + 1 + random.nextInt(longest));
    }

    @Test
    void intervalsThatOverlapSomeTimesOrHoldOne() {
        for (int trial = 0; trial < 500; trial++) {
            List<Interval> all = Intervals.union(
                    Stream.generate(() -> interval(4)).limit(trial % 12).toList());
            Interval times = interval(20);
            assertThat(Intervals.overlapping(all, times))
                    .isEqualTo(all.stream()
                            .filter(one -> Intervals.overlap(one, times))
                            .toList());
            assertThat(Intervals.find(all, times.start()))
                    .isEqualTo(IntStream.range(0, all.size())
                            .filter(i -> all.get(i).contains(times.start()))
                            .findFirst()
                            .orElse(-1));
        }
    }

    @Test
    void singleDrawsFromWeightsOfWhichManyAreNegligible() {
        for (int trial = 0; trial < 200; trial++) {
            Weights weights =
                    Weights.ofLogarithms(random.doubles(1 + trial % 40, -30, 0).toArray());
            for (double number : new double[] {0, random.nextDouble(), Math.nextDown(1.0)}) {
                assertThat(weights.runningSums().draw(number)).isEqualTo(weights.draw(1, number)[0]);
            }
        }
    }
}
