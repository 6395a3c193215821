package org.tpopt.scan.data;

/**
 * Even times for the samples of a stretch.
 *
 * @param start the time of sample 0
 * @param rate samples a second
 */
public record SampleClock(double start, double rate) {
    public double time(long sample) {
        return start + sample / rate;
    }

    /** The place of a time among the samples. */
    public double sample(double time) {
        return (time - start) * rate;
    }

    /** The samples by which it misplaces one that was taken at some time. */
    double error(long sample, double time) {
        return Math.abs(sample(time) - (double) sample);
    }
}
