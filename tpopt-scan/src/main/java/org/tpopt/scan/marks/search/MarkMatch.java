package org.tpopt.scan.marks.search;

/**
 * One example, fitted to the data of several channels at one time.
 *
 * @param time where its mark would be
 * @param stat the square root of twice the log likelihood ratio
 * @param amplitude the data's over the example's, whether or not the model allows it
 * @param correlation of data and example, with the channels weighted as in the SNR
 * @param channels how many had data, and show the example
 */
public record MarkMatch(
        double time,
        int template,
        double stat,
        double snr,
        double amplitude,
        double phase,
        double correlation,
        double reducedChiSquared,
        int channels) {}
