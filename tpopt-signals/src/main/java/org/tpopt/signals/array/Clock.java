package org.tpopt.signals.array;

import java.io.IOException;
import java.util.Optional;
import org.tpopt.api.InputException;

/**
 * When the first sample was taken, in seconds, and how many follow each second. Files store steps and times with
 * rounding, so a rate that is a whole number to within that rounding is taken to be one.
 */
public record Clock(double start, double rate) {
    /** Covers a step that was stored as float32. */
    private static final double STEP_ROUNDING = 1.2e-7;

    /** In steps: just under the half step by which a lost row moves some time. Less is taken for rounding. */
    private static final double JITTER = 0.45;

    /** Probing more times would see smaller unevenness, and touch more of a large file. */
    private static final int PROBES = 64;

    /** The clock of a stored start and step. */
    public static Clock ofStep(String origin, double start, double step) {
        if (!(step > 0 && Double.isFinite(step) && Double.isFinite(1 / step) && Double.isFinite(start))) {
            throw new InputException(origin + " starts at " + start + " with a step of " + step
                    + " s, but both must be finite and the step positive. Write it again with its true clock.");
        }
        return new Clock(start, snap(1 / step, STEP_ROUNDING));
    }

    /** Whether a few probes find that a column rises in even steps. */
    static boolean seemsEven(Grid grid, long column) throws IOException {
        long last = grid.rows() - 1;
        double start = grid.get(0, column);
        double step = (grid.get(last, column) - start) / (double) last;
        if (!(step > 0 && Double.isFinite(step))) {
            return false;
        }
        long probes = Math.min(PROBES, last);
        for (long probe = 1; probe < probes; probe++) {
            long row = last * probe / probes;
            double allowed = last < PROBES ? 0.01 : JITTER;
            if (!(Math.abs(grid.get(row, column) - start - (double) row * step) <= allowed * step)) {
                return false;
            }
        }
        return true;
    }

    /**
     * The clock of a grid's first column, if every row is on it to within rounding. The step comes from the first and
     * last time, since a double resolves a GPS time only to 2.4e-7 s.
     *
     * @param perSecond the column's units in a second
     */
    static Optional<Clock> ofEvenTimes(Grid grid, double perSecond) throws IOException {
        long last = grid.rows() - 1;
        double start = grid.get(0, 0);
        double end = grid.get(last, 0);
        double step = (end - start) / (double) last;
        if (!(step > 0 && Double.isFinite(step))) {
            return Optional.empty();
        }
        double worst = 0;
        double previous = start - step;
        double[] times = new double[(int) Math.min(8192, grid.rows())];
        for (long first = 0; first <= last; first += times.length) {
            int size = (int) Math.min(times.length, grid.rows() - first);
            grid.readColumn(0, first, size, times, 0);
            for (int i = 0; i < size; i++) {
                worst = Math.max(worst, Math.abs(times[i] - start - (double) (first + i) * step));
                if (!(Math.abs(times[i] - previous - step) <= 0.6 * step && worst <= JITTER * step)) {
                    return Optional.empty();
                }
                previous = times[i];
            }
        }
        double rounding = 2 * (worst + Math.ulp(Math.max(Math.abs(start), Math.abs(end)))) / (end - start);
        return Optional.of(new Clock(start / perSecond, snap(perSecond / step, Math.max(rounding, STEP_ROUNDING))));
    }

    /** The simplest rate within a relative {@code tolerance}: a power of two, a whole number, or the rate itself. */
    static double snap(double rate, double tolerance) {
        double whole = Math.rint(rate);
        double power = Math.pow(2, Math.rint(Math.log(rate) / Math.log(2)));
        if (Math.abs(power - rate) <= tolerance * rate) {
            return power;
        }
        return Math.abs(whole - rate) <= tolerance * rate && whole > 0 ? whole : rate;
    }
}
