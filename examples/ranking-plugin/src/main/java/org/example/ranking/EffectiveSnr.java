package org.example.ranking;

import java.util.List;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.scan.spi.RankingStatistic;

/** The effective SNR of the first LIGO searches: SNR / (c (1 + SNR^2 / scale))^(1/4), for a reduced chi-squared c. */
public final class EffectiveSnr implements RankingStatistic {
    private static final Option<Double> SCALE = Option.real(
                    "scale", "the squared SNR from which a template's mismatch raises the chi-squared", 1, 1e9)
            .withDefault(250.0);

    @Override
    public String name() {
        return "effective-snr";
    }

    @Override
    public String description() {
        return "The SNR over the fourth root of the chi-squared";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(SCALE);
    }

    @Override
    public Ranker ranker(Options options) {
        double scale = options.get(SCALE);
        return measurement -> {
            double snr = measurement.snr();
            // A chi-squared that is low by chance must not make noise look loud.
            double chiSquared = Math.max(1, measurement.reducedChiSquared());
            return snr / Math.pow(chiSquared * (1 + snr * snr / scale), 0.25);
        };
    }
}
