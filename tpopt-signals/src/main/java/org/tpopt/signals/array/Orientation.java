package org.tpopt.signals.array;

import java.io.IOException;

/** Evidence, from a small part of a grid, of which way its signals run. */
final class Orientation {
    /** Runs probed, and samples in each. */
    private static final int SIDE = 32;

    private Orientation() {}

    /** Whether neighbours down a column are alike while neighbours along a row are not. */
    static boolean seemsTransposed(Grid grid) throws IOException {
        return grid.rows() >= SIDE && grid.columns() >= 4 && likeness(grid) > 0.8 && likeness(grid.transpose()) < 0.4;
    }

    /** Whether the first column rises from top to bottom, and falls at none of a few rows between. */
    static boolean rises(Grid grid) throws IOException {
        long probes = Math.min(2L * SIDE, grid.rows() - 1);
        double previous = Double.NEGATIVE_INFINITY;
        long rises = 0;
        for (long probe = 0; probe <= probes; probe++) {
            double value = grid.get((grid.rows() - 1) * probe / probes, 0);
            if (!(value >= previous)) {
                return false;
            }
            rises += value > previous ? 1 : 0;
            previous = value;
        }
        // Coarse stamps repeat, but a column of a few values is one of labels.
        return rises > probes / 2;
    }

    /** Whether the first column often falls between a few rows from top to bottom. A clock that was reset does not. */
    static boolean wanders(Grid grid) throws IOException {
        long last = grid.rows() - 1;
        long probes = Math.min(2L * SIDE, last);
        long falls = 0;
        for (long probe = 0; probe < probes; probe++) {
            falls += grid.get(last * (probe + 1) / probes, 0) < grid.get(last * probe / probes, 0) ? 1 : 0;
        }
        return 4 * falls > probes;
    }

    /** Whether a column changes in even steps that are not zero, up or down. */
    static boolean isStraight(Grid grid, long column) throws IOException {
        long last = grid.rows() - 1;
        double start = grid.get(0, column);
        double step = (grid.get(last, column) - start) / (double) last;
        for (long row : new long[] {1, last / 3, last / 2}) {
            if (!(Math.abs(grid.get(row, column) - start - (double) row * step) < 0.1 * Math.abs(step))) {
                return false;
            }
        }
        return true;
    }

    /** The correlation of each element with the one below it, over short runs spread through the grid. */
    private static double likeness(Grid grid) throws IOException {
        double[] run = new double[(int) Math.min(SIDE, grid.rows())];
        double product = 0;
        double energy = 0;
        for (int probe = 0; probe < SIDE; probe++) {
            long row = (grid.rows() - run.length) * probe / (SIDE - 1);
            long column = (grid.columns() - 1) * (probe * 13 % SIDE) / (SIDE - 1);
            grid.readColumn(column, row, run.length, run, 0);
            double mean = 0;
            for (double value : run) {
                mean += value / run.length;
            }
            for (int i = 1; i < run.length; i++) {
                double above = run[i - 1] - mean;
                double below = run[i] - mean;
                product += 2 * above * below;
                energy += above * above + below * below;
            }
        }
        return product / energy;
    }
}
