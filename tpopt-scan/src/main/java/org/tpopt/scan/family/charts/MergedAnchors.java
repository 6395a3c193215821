package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.api.Matrix;

/**
 * A chart's anchors, with one midway in place of each two that a screen hardly tells apart.
 *
 * @param points those that are screened, and after them those that were merged
 * @param sources for each that is screened, the points that it stands for: two others, or itself
 */
record MergedAnchors(List<float[]> points, List<int[]> sources) {
    private record Pair(int one, int other, double mismatch) {}

    /** Takes the screen's metric, and the mismatch with its two anchors that a midpoint must stay under. The closest pair off first. */
    static MergedAnchors of(Matrix anchors, double[][] metric, double mostMismatch) {
        float[][] placed =
                IntStream.range(0, anchors.rows()).mapToObj(anchors::row).toArray(float[][]::new);
        List<Pair> close = new ArrayList<>();
        for (int one = 0; one < placed.length; one++) {
            for (int other = 0; other < one; other++) {
                // A mismatch is half a squared distance, and a midpoint is half as far.
                double mismatch = Math.max(0, AnchorLattice.squaredDistance(placed[one], placed[other], metric) / 8);
                if (mismatch < mostMismatch) {
                    close.add(new Pair(one, other, mismatch));
                }
            }
        }
        close.sort(Comparator.comparingDouble(Pair::mismatch));
        BitSet merged = new BitSet();
        List<float[]> points = new ArrayList<>();
        List<float[]> parents = new ArrayList<>();
        for (Pair pair : close) {
            if (!merged.get(pair.one) && !merged.get(pair.other)) {
                merged.set(pair.one);
                merged.set(pair.other);
                points.add(midpoint(placed[pair.one], placed[pair.other]));
                parents.addAll(List.of(placed[pair.one], placed[pair.other]));
            }
        }
        int pairs = points.size();
        IntStream.range(0, placed.length)
                .filter(anchor -> !merged.get(anchor))
                .forEach(anchor -> points.add(placed[anchor]));
        int screened = points.size();
        points.addAll(parents);
        return new MergedAnchors(
                points,
                IntStream.range(0, screened)
                        .mapToObj(i -> i < pairs ? new int[] {screened + 2 * i, screened + 2 * i + 1} : new int[] {i})
                        .toList());
    }

    private static float[] midpoint(float[] one, float[] other) {
        float[] middle = new float[one.length];
        for (int j = 0; j < middle.length; j++) {
            middle[j] = (one[j] + other[j]) / 2;
        }
        return middle;
    }
}
