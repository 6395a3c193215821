package org.tpopt.scan.gw;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.tpopt.scan.dsp.Weights;

/** A density on the sky, in cells of equal area, that leans to where earlier draws had their weight. */
final class LearntPlaces {
    /** The cells along each coordinate. */
    private static final int SIDE = 128;

    /** This share of a cell's weight is added to the 3 by 3 cells about it, twice over, so that a spot's unseen edge is drawn too. */
    private static final double SPREAD = 0.05;

    /** A direction, by the cosine of its angle from some axis, and by the share of a turn about that. */
    record Place(double cosine, double turn) {
        private int cell() {
            return Math.min(SIDE - 1, (int) ((cosine + 1) / 2 * SIDE)) * SIDE + Math.min(SIDE - 1, (int) (turn * SIDE));
        }
    }

    private final Weights.RunningSums cells;

    /** A cell's share goes as the root of its weight. Few draws give a rough weight, and the root spreads the bet. */
    LearntPlaces(List<Place> places, double[] weights) {
        double[] sums = new double[SIDE * SIDE];
        for (int i = 0; i < weights.length; i++) {
            sums[places.get(i).cell()] += weights[i];
        }
        cells = Weights.ofLogarithms(Arrays.stream(blurred(blurred(sums)))
                        .map(sum -> Math.log(sum) / 2)
                        .toArray())
                .runningSums();
    }

    /** The turns wrap around. */
    private static double[] blurred(double[] sums) {
        double[] blurred = sums.clone();
        for (int cell = 0; cell < sums.length; cell++) {
            int row = cell / SIDE;
            for (int r = Math.max(0, row - 1); r <= Math.min(SIDE - 1, row + 1); r++) {
                for (int step = -1; step <= 1; step++) {
                    blurred[r * SIDE + Math.floorMod(cell + step, SIDE)] += SPREAD * sums[cell];
                }
            }
        }
        return blurred;
    }

    Place draw(SplittableRandom random) {
        int cell = cells.draw(random.nextDouble());
        int row = cell / SIDE;
        return new Place(2 * (row + random.nextDouble()) / SIDE - 1, (cell % SIDE + random.nextDouble()) / SIDE);
    }

    /** Against an even sky. */
    double density(Place place) {
        return cells.share(place.cell()) * SIDE * SIDE;
    }
}
