package org.tpopt.scan;

/** The seconds from {@code start} up to {@code end}, on a recording's clock. */
public record Interval(double start, double end) {
    public double length() {
        return end - start;
    }

    public boolean contains(double time) {
        return time >= start && time < end;
    }
}
