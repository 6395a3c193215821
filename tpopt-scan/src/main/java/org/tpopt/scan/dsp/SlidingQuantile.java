package org.tpopt.scan.dsp;

/** A quantile of the values in a window that slides, which is quicker than selecting it anew at each step. For one thread. */
public final class SlidingQuantile {
    private final double[] sorted;
    private int count;

    /** Makes room for so many values. */
    public SlidingQuantile(int most) {
        sorted = new double[most];
    }

    public void add(double value) {
        int at = count++;
        for (; at > 0 && sorted[at - 1] > value; at--) {
            sorted[at] = sorted[at - 1];
        }
        sorted[at] = value;
    }

    /** Takes one that was added. */
    public void remove(double value) {
        double carried = sorted[--count];
        for (int at = count - 1; carried != value; at--) {
            double next = sorted[at];
            sorted[at] = carried;
            carried = next;
        }
    }

    /** The value that has about this share of the others under it; infinite if there is none. */
    public double at(double share) {
        return count == 0 ? Double.POSITIVE_INFINITY : sorted[(int) (share * count)];
    }
}
