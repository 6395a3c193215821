package org.tpopt.scan.dsp;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.tpopt.scan.Interval;

/** Sets of times. All but {@link #union} take sorted, disjoint intervals. */
public final class Intervals {
    /** Ends closer than this are one time; a double resolves a GPS time to a quarter of it. */
    private static final double TOUCHING_SECONDS = 1e-6;

    private Intervals() {}

    /** The interval with {@code seconds} more at each end. */
    public static Interval widen(Interval interval, double seconds) {
        return new Interval(interval.start() - seconds, interval.end() + seconds);
    }

    public static boolean overlap(Interval one, Interval other) {
        return one.start() < other.end() && other.start() < one.end();
    }

    public static double total(List<Interval> intervals) {
        return intervals.stream().mapToDouble(Interval::length).sum();
    }

    /** Each interval in equal parts, of which none is longer than {@code longest}. */
    public static List<Interval> cut(List<Interval> intervals, double longest) {
        List<Interval> parts = new ArrayList<>();
        for (Interval whole : intervals) {
            long count = (long) Math.ceil(whole.length() / longest);
            for (long i = 0; i < count; i++) {
                parts.add(new Interval(
                        whole.start() + whole.length() * i / count, whole.start() + whole.length() * (i + 1) / count));
            }
        }
        return parts;
    }

    /** Sorts any intervals, and joins those that touch. */
    public static List<Interval> union(List<Interval> intervals) {
        List<Interval> joined = new ArrayList<>();
        for (Interval next : intervals.stream()
                .sorted(Comparator.comparingDouble(Interval::start))
                .toList()) {
            int last = joined.size() - 1;
            if (last >= 0 && next.start() <= joined.get(last).end() + TOUCHING_SECONDS) {
                joined.set(
                        last,
                        new Interval(
                                joined.get(last).start(),
                                Math.max(joined.get(last).end(), next.end())));
            } else {
                joined.add(next);
            }
        }
        return joined;
    }

    public static List<Interval> intersection(List<Interval> a, List<Interval> b) {
        List<Interval> common = new ArrayList<>();
        int i = 0;
        int j = 0;
        while (i < a.size() && j < b.size()) {
            Interval both = new Interval(
                    Math.max(a.get(i).start(), b.get(j).start()),
                    Math.min(a.get(i).end(), b.get(j).end()));
            if (both.length() > TOUCHING_SECONDS) {
                common.add(both);
            }
            if (a.get(i).end() < b.get(j).end()) {
                i++;
            } else {
                j++;
            }
        }
        return common;
    }

    /** Those that overlap some times, whole. */
    public static List<Interval> overlapping(List<Interval> intervals, Interval times) {
        int first = firstEndingAfter(intervals, times.start());
        int end = Bisection.first(intervals.size(), i -> intervals.get(i).start() >= times.end());
        return intervals.subList(first, Math.max(first, end));
    }

    /** The parts of {@code a} that are not in {@code b}. */
    public static List<Interval> difference(List<Interval> a, List<Interval> b) {
        List<Interval> outside = new ArrayList<>();
        double from = Double.NEGATIVE_INFINITY;
        for (Interval interval : b) {
            outside.add(new Interval(from, interval.start()));
            from = interval.end();
        }
        outside.add(new Interval(from, Double.POSITIVE_INFINITY));
        return intersection(a, outside);
    }

    /** The index of the interval that holds {@code time}, or -1. */
    public static int find(List<Interval> intervals, double time) {
        int next = firstEndingAfter(intervals, time);
        return next < intervals.size() && intervals.get(next).contains(time) ? next : -1;
    }

    private static int firstEndingAfter(List<Interval> intervals, double time) {
        return Bisection.first(intervals.size(), i -> intervals.get(i).end() > time);
    }
}
