package org.tpopt.scan.network.rank;

import java.util.Arrays;
import org.tpopt.api.Options;
import org.tpopt.scan.network.follow.GlitchTests;
import org.tpopt.scan.spi.Coincidence;
import org.tpopt.scan.spi.Measurement;
import org.tpopt.scan.spi.RankingStatistic;

/** PyCBC's reweighted SNR for a trigger. The rule for a coincidence is ours, since its templates may differ. */
public final class NewSnr implements RankingStatistic, RankingStatistic.Ranker {
    @Override
    public String name() {
        return "newsnr";
    }

    @Override
    public String description() {
        return "The SNR, lowered where the chi-squared is high or the detectors' waveforms differ";
    }

    @Override
    public Ranker ranker(Options options) {
        return this;
    }

    @Override
    public double rank(Measurement measurement) {
        return GlitchTests.reweighted(measurement.snr(), measurement.reducedChiSquared());
    }

    /**
     * The best quadrature sum that one waveform could reach, if it lay between two of match m that rank a and b:
     *
     * <pre>stat^2 = (a^2 + b^2) / 2 + sqrt((a^2 - b^2)^2 / 4 + a^2 b^2 m^2)</pre>
     *
     * Here a is the highest rank. Any others share one waveform, so b is theirs in quadrature.
     */
    @Override
    public double rank(Coincidence coincidence) {
        double[] squares = coincidence.measurements().stream()
                .mapToDouble(one -> Math.pow(rank(one), 2))
                .toArray();
        double aa = Arrays.stream(squares).max().orElseThrow();
        double bb = Math.max(0, Arrays.stream(squares).sum() - aa);
        return Math.sqrt((aa + bb) / 2 + Math.hypot((aa - bb) / 2, Math.sqrt(aa * bb) * coincidence.match()));
    }
}
