package org.tpopt.signals.array;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.tpopt.signals.array.GapFinder.StampBlock;
import org.tpopt.signals.array.GapFinder.Survey;
import org.tpopt.signals.array.Stamps.Stamp;

/**
 * Puts the rows of an uneven clock on as few even grids as keep them at their times. A scan loses the edges of each
 * piece, so a new one starts only after a pause, after a restart off the grid, or where the rate has drifted.
 */
final class ClockFit {
    /** Seconds, and bounds on their slots, from which a gap is a pause: a scan need not read through it. */
    private static final double PAUSE = 60;

    private static final double FEWEST_PAUSE_SLOTS = 1 << 10;
    private static final double MOST_PAUSE_SLOTS = 1 << 16;

    /** Seconds. A shorter piece may be too short to whiten, which is worse than being up to half a step off. */
    private static final double WORTH_A_PIECE = 20;

    /** Fewer stamps give a worse slope than the whole clock does. */
    private static final double FEWEST_FOR_A_SLOPE = 256;

    private final TimeColumn column;
    private final Pace pace;
    private final List<StampBlock> blocks;
    private final double zero;

    /** Seconds by which a grid may leave the stamps, once their jitter is averaged out. */
    private final double tolerance;

    /** For each block, the slots that are left empty before it. */
    private final long[] lost;

    private final List<ClockPiece> pieces = new ArrayList<>();
    private int bends;

    /** The blocks from {@code from} up to {@code to}. */
    private record BlockRange(int from, int to) {}

    private ClockFit(TimeColumn column, Survey survey) throws IOException {
        this.column = column;
        pace = survey.pace();
        blocks = survey.blocks();
        zero = column.firstStamp() / column.perSecond();
        tolerance = Math.max(0.6 * pace.step(), 2 * pace.jitter());
        lost = new long[blocks.size()];
    }

    /** The pieces, in order of time and with no overlap. */
    static List<ClockPiece> of(TimeColumn column, Survey survey) throws IOException {
        ClockFit fit = new ClockFit(column, survey);
        Deque<BlockRange> waiting = fit.countLostSamples();
        while (!waiting.isEmpty()) {
            fit.place(waiting.pop(), waiting);
        }
        fit.checkStamps();
        fit.checkRuns();
        return fit.pieces;
    }

    /** Fills {@link #lost}, and returns the ranges between pauses and restarts. */
    private Deque<BlockRange> countLostSamples() {
        double step = pace.step();
        double pause = Math.max(FEWEST_PAUSE_SLOTS, Math.min(MOST_PAUSE_SLOTS, PAUSE / step));
        Deque<BlockRange> ranges = new ArrayDeque<>();
        int from = 0;
        double level = 0;
        double weight = 0;
        for (int i = 0; i < blocks.size(); i++) {
            StampBlock block = blocks.get(i);
            lost[i] = i == 0 ? 0 : lost[i - 1];
            if (block.afterGap()) {
                double slots = (block.time() - slot(i) * step - level) / step;
                double error = 4 * pace.jitter() / step * Math.sqrt(1 / block.count() + 1 / weight);
                double whole = wholeSlots(slots, error);
                boolean restart = Math.abs(slots - whole) > Math.max(0.02, 1.25 * error)
                        && Math.min(firstRow(i) - firstRow(from), runFrom(i)) * step >= WORTH_A_PIECE;
                if (slots > pause || (restart && whole > 0)) {
                    ranges.add(new BlockRange(from, i));
                    from = i;
                    weight = 0;
                } else {
                    lost[i] += (long) whole;
                }
            }
            weight = Math.max(block.count(), Math.min(GapFinder.AVERAGED, weight + block.count()));
            level += (block.time() - slot(i) * step - level) * block.count() / weight;
        }
        ranges.add(new BlockRange(from, blocks.size()));
        return ranges;
    }

    /** None, or whole packets, if the stamps cannot tell the gap from that; otherwise whole samples. */
    private double wholeSlots(double slots, double error) {
        double packets = pace.packet() > 1 && pace.jitter() > pace.step()
                ? (double) pace.packet() * Math.rint(slots / (double) pace.packet())
                : 0;
        // Delays have a longer tail than normal errors do.
        boolean near = !pace.resolvesSamples() && Math.abs(slots - packets) <= 1.5 * error;
        return Math.max(0, near ? packets : Math.rint(slots));
    }

    /** The rows from a block to the next gap. */
    private long runFrom(int first) {
        int end = first + 1;
        while (end < blocks.size() && !blocks.get(end).afterGap()) {
            end++;
        }
        return firstRow(end) - firstRow(first);
    }

    /** Makes a piece of a range, or else puts its two parts back. */
    private void place(BlockRange range, Deque<BlockRange> waiting) {
        LineFit line = new LineFit();
        for (int i = range.from; i < range.to; i++) {
            line.add(slot(i), blocks.get(i).time(), blocks.get(i).count());
        }
        double step = line.weight() >= FEWEST_FOR_A_SLOPE && line.slope() > 0 ? line.slope() : pace.step();
        double misfit = misfit(range, line, step);
        if (misfit > tolerance) {
            int bend = bend(range);
            // Drift is slow. A clock that bends more often than this is not an even one.
            if (++bends > 2 + blocks.size() / 32) {
                throw column.uneven(firstRow(bend));
            }
            waiting.push(new BlockRange(bend, range.to));
            waiting.push(new BlockRange(range.from, bend));
            return;
        }
        int[] runs = IntStream.range(range.from, range.to)
                .filter(i -> i == range.from || lost[i] > lost[i - 1])
                .toArray();
        long first = firstRow(range.from) + lost[range.from];
        double length = (double) (firstRow(range.to) + lost[range.to - 1] - first);
        double unsure = 0.01 * step + 4 * pace.jitter() / Math.sqrt(line.weight());
        double simple = Clock.snap(1 / step, 2 * (misfit + 2 * unsure) / (length * step));
        double rate = misfit(range, line, 1 / simple) <= tolerance ? simple : 1 / step;
        double start = line.meanY() + ((double) first - line.meanX()) / rate;
        pieces.add(new ClockPiece(
                afterLastPiece(new Clock(zero + (Math.abs(start) <= unsure ? 0 : start), rate), length, range),
                LongStream.concat(IntStream.of(runs).mapToLong(this::firstRow), LongStream.of(firstRow(range.to)))
                        .toArray(),
                IntStream.of(runs).mapToLong(i -> firstRow(i) + lost[i] - first).toArray()));
    }

    /** Two lines that meet at a bend may overlap a little. The later is then made to start where the earlier ends. */
    private Clock afterLastPiece(Clock clock, double length, BlockRange range) {
        if (pieces.isEmpty()) {
            return clock;
        }
        ClockPiece last = pieces.get(pieces.size() - 1);
        double end = last.time(last.length());
        double overlap = end - clock.start();
        double seconds = length / clock.rate() - overlap;
        if (overlap > 4 * tolerance || seconds <= 0) {
            throw column.uneven(firstRow(range.from));
        }
        return overlap > 0 ? new Clock(end, length / seconds) : clock;
    }

    /** The most by which a block lies off a line, beyond what its jitter explains. */
    private double misfit(BlockRange range, LineFit line, double step) {
        double worst = 0;
        for (int i = range.from; i < range.to; i++) {
            StampBlock block = blocks.get(i);
            double off = Math.abs(block.time() - line.meanY() - (slot(i) - line.meanX()) * step);
            worst = Math.max(worst, off - 3 * pace.jitter() / Math.sqrt(block.count()));
        }
        return worst;
    }

    /** The block that lies furthest from the chord of a range, or a gap near it, where a cut costs nothing. */
    private int bend(BlockRange range) {
        int last = range.to - 1;
        double start = blocks.get(range.from).time();
        double step = (blocks.get(last).time() - start) / (slot(last) - slot(range.from));
        int bend = last;
        double furthest = 0;
        for (int i = range.from + 1; i < last; i++) {
            double off = Math.abs(blocks.get(i).time() - start - (slot(i) - slot(range.from)) * step);
            double merit = lost[i] > lost[i - 1] ? 1.25 * off : off;
            if (merit > furthest) {
                furthest = merit;
                bend = i;
            }
        }
        return bend;
    }

    /** A block's mean hides what its stamps do, so they are held to the result one by one. A few may be late. */
    private void checkStamps() throws IOException {
        long count = 0;
        long astray = 0;
        long firstAstray = 0;
        int at = 0;
        Stamps stamps = new Stamps(column, pace.sharing());
        for (Stamp stamp = stamps.next(); stamp != null; stamp = stamps.next()) {
            while (at + 1 < pieces.size() && stamp.row() >= pieces.get(at + 1).rows()[0]) {
                at++;
            }
            ClockPiece piece = pieces.get(at);
            double off = Math.abs(piece.time(piece.slot(stamp.row())) - zero - stamp.time());
            count++;
            if (off > tolerance + 3 * pace.jitter() && stamp.rows() >= pace.packet() && astray++ == 0) {
                firstAstray = stamp.row();
            }
        }
        if (astray > count / 10) {
            throw column.uneven(firstAstray);
        }
    }

    /** Any rising numbers fit a grid that is fine enough, with a gap after nearly each. */
    private void checkRuns() {
        long gaps = pieces.stream().mapToLong(ClockPiece::runs).sum() - 1;
        if (gaps > 1 && 3 * gaps > column.grid().rows()) {
            throw column.uneven(pieces.get(0).rows()[1]);
        }
    }

    /** The mean slot of a block's stamps. */
    private double slot(int block) {
        return blocks.get(block).row() + (double) lost[block];
    }

    private long firstRow(int block) {
        return block < blocks.size()
                ? blocks.get(block).firstRow()
                : column.grid().rows();
    }
}
