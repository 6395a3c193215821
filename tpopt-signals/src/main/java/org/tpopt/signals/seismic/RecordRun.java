package org.tpopt.signals.seismic;

/**
 * An entry of a miniSEED file's index: records of one channel that follow each other both in the file and in time.
 *
 * @param place the byte at which the first begins
 * @param micros the Unix time of its first sample
 * @param count the samples of them all
 */
record RecordRun(long place, long micros, int count) {
    /** How many samples after a time it begins. */
    double samplesAfter(long origin, double rate) {
        return (double) (micros - origin) * rate / SeismicSource.MICROS;
    }
}
