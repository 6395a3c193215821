package org.tpopt.signals.array;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tpopt.signals.array.Stamps.Stamp;

/**
 * Follows the {@linkplain Stamp#lag lag} of a clock's stamps, and finds where it rises and stays up. It averages the
 * stamps in blocks, which hold little jitter and fit in the heap.
 */
final class GapFinder {
    /** Stamps in a block, and in the running mean of the lag. More remove more jitter, and follow drift less well. */
    static final int AVERAGED = 32;

    /** A lag that falls back within about half as many stamps was a delay, and no loss. */
    private static final int AHEAD = 64;

    private static final int MOST_BLOCKS = 1 << 16;

    /** The means of {@code count} stamps with no gap among them, which stand for the rows from {@code firstRow}. */
    record StampBlock(long firstRow, boolean afterGap, double count, double row, double time) {}

    /** A clock's blocks, and its pace with the step that fits best between the gaps. */
    record Survey(Pace pace, List<StampBlock> blocks) {}

    private final TimeColumn column;
    private final Pace pace;
    private final Stamps stamps;
    private final Stamp[] ahead = new Stamp[AHEAD];
    private int at;
    private int held;
    private final List<StampBlock> blocks = new ArrayList<>();
    private final LineFit runs = new LineFit();
    private final LineFit block = new LineFit();
    private long firstRow;
    private boolean afterGap;
    private double level;
    private int averaged;

    private GapFinder(TimeColumn column, Pace pace) throws IOException {
        this.column = column;
        this.pace = pace;
        stamps = new Stamps(column, pace.sharing());
    }

    /** A better step shows more gaps, which give a better step. */
    static Survey survey(TimeColumn column, Pace first) throws IOException {
        Pace pace = first;
        for (int round = 1; ; round++) {
            Survey survey = new GapFinder(column, pace).follow();
            if (round == 6
                    || Math.abs(survey.pace.step() - pace.step()) * (double) (AHEAD * pace.packet())
                            < 0.05 * pace.leastGap()) {
                return survey;
            }
            pace = survey.pace;
        }
    }

    private Survey follow() throws IOException {
        long size = Math.max(AVERAGED, column.grid().rows() / pace.packet() / MOST_BLOCKS);
        fill();
        startRun();
        while (held > 0) {
            if (staysUp()) {
                endBlock(true);
                runs.restart();
                startRun();
            } else if (block.weight() >= (double) size) {
                endBlock(false);
            }
            Stamp stamp = stamp(0);
            // A stamp that was held up says no more than that it is late.
            double time = stamp.time() - Math.max(0, rise(0) - pace.slack());
            block.add((double) stamp.row(), time, 1);
            runs.add((double) stamp.row(), time, 1);
            averaged = Math.min(AVERAGED, averaged + 1);
            level += Math.max(-2 * pace.slack(), Math.min(pace.slack(), rise(0))) / averaged;
            advance();
        }
        endBlock(false);
        return new Survey(runs.slope() > 0 ? pace.withStep(runs.slope()) : pace, blocks);
    }

    /** Whether the mean rise is above the least gap however far ahead it is taken. No one stamp counts for much. */
    private boolean staysUp() {
        double sum = 0;
        for (int i = 0; i < held; i++) {
            sum += Math.min(rise(i) - pace.leastGap(), 0.8 * pace.leastGap());
            if (sum <= 0) {
                return false;
            }
        }
        return true;
    }

    private void startRun() throws IOException {
        double step = pace.step();
        // A run that starts within a second, on a clock of whole seconds, has a first stamp that is too early.
        if (held > 1 && stamp(0).rows() < pace.packet() && !pace.sharing().last()) {
            double early = rise(1) - rise(0);
            if (early > pace.leastGap() && early < step * (double) pace.packet()) {
                advance();
            }
        }
        if (afterGap && pace.resolvesSamples() && rise(0) < 3.5 * step) {
            // After a few lost samples the old grid holds, and is better known than the next stamps could make it.
            double least = rise(0);
            double sum = 0;
            for (int i = 0; i < held; i++) {
                sum += rise(i);
                least = Math.min(least, sum / (i + 1));
            }
            level += step * Math.max(1, Math.rint(least / step));
            return;
        }
        double[] rises = new double[Math.min(held, pace.resolvesSamples() ? 5 : 15)];
        averaged = 0;
        do {
            rises[averaged] = rise(averaged);
        } while (++averaged < rises.length && rise(averaged) - rise(averaged - 1) <= pace.slack());
        Arrays.sort(rises, 0, averaged);
        level += rises[averaged / 2];
    }

    private void endBlock(boolean gap) {
        if (block.weight() > 0) {
            blocks.add(new StampBlock(firstRow, afterGap, block.weight(), block.meanX(), block.meanY()));
            block.restart();
            firstRow = held > 0 ? stamp(0).firstRow() : firstRow;
            afterGap = gap;
        }
        // A gap takes about 200 bytes by the time that it is placed.
        if (blocks.size() > Runtime.getRuntime().maxMemory() / 512) {
            throw column.refusal(
                    firstRow,
                    "its clock has had more gaps than the heap can list. Raise it with JAVA_OPTS=-Xmx<size>.");
        }
    }

    private double rise(int i) {
        return stamp(i).lag(pace.step()) - level;
    }

    private Stamp stamp(int i) {
        return ahead[(at + i) % AHEAD];
    }

    private void advance() throws IOException {
        if (held > 1 && stamp(0).time() - stamp(1).time() > pace.longestFall()) {
            throw column.goesBack(stamp(1).firstRow(), stamp(0).time() - stamp(1).time());
        }
        at = (at + 1) % AHEAD;
        held--;
        fill();
    }

    private void fill() throws IOException {
        while (held < AHEAD) {
            Stamp stamp = stamps.next();
            if (stamp == null) {
                return;
            }
            ahead[(at + held++) % AHEAD] = stamp;
        }
    }
}
