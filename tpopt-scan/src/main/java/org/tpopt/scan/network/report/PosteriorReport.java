package org.tpopt.scan.network.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.tpopt.report.Colours;
import org.tpopt.report.Figure;
import org.tpopt.report.Numbers;
import org.tpopt.report.Report;
import org.tpopt.scan.gw.SourcePosterior;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.network.rank.RankedTrigger;

/** An event's posterior, in words and pictures. */
final class PosteriorReport {
    /** What a reader must know of every posterior. */
    static final String ASSUMPTIONS =
            "The prior is even in both masses, in the detector's frame and over the model's range; has spins that point"
                    + " anywhere; and fills flat space evenly. The likelihood has only the dominant mode of aligned spins, and takes the noise"
                    + " for Gaussian and the calibration for exact.";

    /** The templates' mismatch of 0.002 costs a signal of this SNR about 2 in the logarithm of its likelihood. */
    private static final double LOUD_SNR = 30;

    /** Other harmonics that add less than this share of a peak's energy may only be making up for that mismatch. */
    private static final double LEAST_HARMONICS_SHARE = 0.01;

    /** So few effective samples make the intervals meaningless. */
    private static final double NEXT_TO_NO_SAMPLES = 5;

    private PosteriorReport() {}

    /** A line for the summary. */
    static String sentence(NetworkEvent event, SourcePosterior posterior) {
        return "chirp mass " + interval(posterior, "mchirp")
                + (Double.isNaN(posterior.quantile("distance", 0.5))
                        ? ""
                        : ", at " + interval(posterior, "distance") + " Mpc")
                + "; p_astro " + Numbers.decimals(event.pAstro(), 3);
    }

    /** Why it may be wrong, beyond the {@link #ASSUMPTIONS}. */
    static List<String> doubts(NetworkEvent event, SourcePosterior posterior) {
        List<String> doubts = new ArrayList<>();
        if (posterior.effectiveSamples() < NEXT_TO_NO_SAMPLES) {
            doubts.add("The posterior has next to no effective samples, so do not trust it.");
        } else if (posterior.effectiveSamples() < SourcePosterior.FEW_SAMPLES) {
            doubts.add("The posterior has only about " + Math.round(posterior.effectiveSamples())
                    + " effective samples, so its intervals are rough.");
        }
        if (posterior.cutOff()) {
            doubts.add(
                    "The posterior is cut off by the model's range of masses, and the source may lie beyond it. Try a wider `model`.");
        }
        if (event.snr() > LOUD_SNR) {
            doubts.add("At this SNR the templates' own errors count, so the intervals are too narrow.");
        }
        if (event.triggers().stream()
                .map(RankedTrigger::peak)
                .anyMatch(peak -> peak.hasClearHarmonics()
                        && peak.harmonicsGain() > LEAST_HARMONICS_SHARE * peak.snr() * peak.snr() / 2)) {
            doubts.add(
                    "The signal seems to have higher modes or precession, which the posterior neglects, so its masses may be far off.");
        }
        if (Double.isNaN(posterior.quantile("distance", 0.5))) {
            doubts.add("The data are not in units of strain, so they give no distance.");
        }
        return doubts;
    }

    static void addTo(Report report, NetworkEvent event, SourcePosterior posterior) {
        doubts(event, posterior).forEach(report::warning);
        List<String> shown = Stream.of("mchirp", "mass1", "mass2", "chi_eff", "distance")
                .filter(name -> !Double.isNaN(posterior.quantile(name, 0.5)))
                .toList();
        report.table(
                "Medians and 90% intervals, from about " + Math.round(posterior.effectiveSamples())
                        + " effective samples. Masses are solar, in the"
                        + " detector's frame, and the distance is in Mpc. p_astro is "
                        + Numbers.decimals(event.pAstro(), 3) + ".",
                shown,
                List.of(shown.stream().map(name -> interval(posterior, name)).toList()));
        List<Figure> figures = new ArrayList<>();
        figures.add(
                cloud("masses", "Masses", "heavier", posterior.column("mass1"), "lighter", posterior.column("mass2")));
        figures.add(cloud(
                "spin",
                "Chirp mass and effective spin",
                "chirp mass",
                posterior.column("mchirp"),
                "effective spin",
                posterior.column("chi_eff")));
        if (shown.contains("distance")) {
            figures.add(cloud(
                    "distance",
                    "Distance and inclination",
                    "Mpc",
                    posterior.column("distance"),
                    "inclination in degrees",
                    degrees(posterior, "inclination")));
        }
        figures.add(cloud(
                "sky",
                "Sky position",
                "right ascension in degrees",
                degrees(posterior, "ra"),
                "declination in degrees",
                degrees(posterior, "dec")));
        report.figures(figures);
    }

    private static double[] degrees(SourcePosterior posterior, String name) {
        return Arrays.stream(posterior.column(name)).map(Math::toDegrees).toArray();
    }

    private static Figure cloud(String name, String title, String across, double[] x, String up, double[] y) {
        return new Figure(
                name,
                title,
                Figure.Axis.linear(across),
                Figure.Axis.linear(up),
                List.of(Figure.Series.of("", Figure.Style.DOTS, Colours.category(0), x, y)));
    }

    /** With two figures of the interval's width. */
    private static String interval(SourcePosterior posterior, String name) {
        double low = posterior.quantile(name, 0.05);
        double high = posterior.quantile(name, 0.95);
        int places = (int) Math.max(0, Math.min(6, 1 - Math.floor(Math.log10(high - low))));
        return Numbers.decimals(posterior.quantile(name, 0.5), places) + " (" + Numbers.decimals(low, places) + " to "
                + Numbers.decimals(high, places) + ")";
    }
}
