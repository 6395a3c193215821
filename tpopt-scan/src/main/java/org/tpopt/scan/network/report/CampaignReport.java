package org.tpopt.scan.network.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.tpopt.report.Colours;
import org.tpopt.report.Figure;
import org.tpopt.report.Report;
import org.tpopt.scan.network.inject.Campaign;
import org.tpopt.scan.network.inject.SensitiveVolume;
import org.tpopt.scan.output.Phrases;

/** What an injection campaign shows of a scan's sensitivity, in words and pictures. */
final class CampaignReport {
    /** The false alarms a second at which sensitivity is usually given: one in 30 days. */
    private static final double MONTHLY = 1 / (30 * 86_400.0);

    /** With fewer found, the standard error of the volume is no guide to it. */
    private static final int FEWEST_FOUND = 5;

    private static final double CUBIC_MPC_IN_GPC = 1e9;
    private static final int CURVE_POINTS = 40;
    private static final int DOTS = 4000;

    private final Campaign campaign;

    /** The rate that the summary goes by: one a month, or else what is significant, or else the least that the background shows. */
    private final double far;

    private final double leastFar;

    CampaignReport(NetworkResult result, Campaign campaign) {
        this.campaign = campaign;
        leastFar = result.background().leastFar();
        far = leastFar <= MONTHLY
                ? MONTHLY
                : Math.max(leastFar, Significance.FALSE_ALARM_PROBABILITY / campaign.seconds());
    }

    List<String> lines() {
        List<Campaign.Recovery> counted = campaign.counted();
        long found = found();
        int searched = campaign.searched().size();
        List<String> lines = new ArrayList<>(List.of(String.format(
                Locale.ROOT,
                "Injections: %,d in the file, %,d in the time of %s, and %,d found at one false alarm in %s.",
                campaign.outcomes().size(),
                searched,
                campaign.instruments() > 1 ? "two or more detectors" : "one detector",
                found,
                Phrases.duration(1 / far))));
        if (counted.size() < searched) {
            lines.add("Left out, for lying beside an event of the strain itself or beside another injection: "
                    + Phrases.count(searched - counted.size(), "injection")
                    + ". See the column confused_with of `found`.");
        }
        if (found < FEWEST_FOUND) {
            lines.add("That is too few for a sensitive distance. Inject more, or nearer ones.");
            return lines;
        }
        SensitiveVolume volume = new SensitiveVolume(campaign);
        double distance = SensitiveVolume.distance(volume.at(far));
        lines.add(String.format(
                Locale.ROOT,
                "The sensitive distance is %,.0f +- %,.0f Mpc, and the volume-time %.2e Gpc^3 years, in flat space and for the injected masses.",
                distance,
                distance / 3 * volume.errorAt(far) / volume.at(far),
                volumeTime(volume.at(far))));
        lines.add(
                volume.isByChirpDistance()
                        ? "That takes their chirp distances to have been drawn apart from their masses. If the masses grow with distance by redshift, it does not hold: weigh the rows of `found`."
                        : "That takes their distances to have been drawn apart from their masses, and nothing else to have selected them.");
        if (volume.isLowerLimitAt(far)) {
            lines.add(
                    "Warning: some of the farthest injections are found, so that distance is a lower limit. Inject farther ones.");
        }
        if (campaign.file().table().names().stream().anyMatch(name -> name.contains("snr"))) {
            lines.add(
                    "Warning: the injections have SNRs. If they were chosen by those, that distance is too high: weigh the rows of `found`.");
        }
        return lines;
    }

    private long found() {
        return campaign.counted().stream().filter(one -> one.isFoundAt(far)).count();
    }

    void addTo(Report report) {
        report.heading("Injections");
        report.paragraph(String.join(" ", lines()));
        if (!campaign.counted().isEmpty()) {
            report.figures(
                    found() < FEWEST_FOUND
                            ? List.of(foundAndMissed())
                            : List.of(foundAndMissed(), againstRate(new SensitiveVolume(campaign))));
        }
    }

    private Figure foundAndMissed() {
        List<Campaign.Recovery> all = campaign.counted();
        int stride = 1 + all.size() / DOTS;
        List<Figure.Series> series = new ArrayList<>();
        for (boolean found : new boolean[] {false, true}) {
            List<Campaign.Recovery> own = all.stream()
                    .filter(one -> one.index() % stride == 0 && one.isFoundAt(far) == found)
                    .toList();
            series.add(Figure.Series.of(
                    found ? "found" : "missed",
                    Figure.Style.DOTS,
                    found ? Colours.category(0) : Colours.VERMILION,
                    own.stream().mapToDouble(campaign::chirpMass).toArray(),
                    own.stream()
                            .mapToDouble(one -> campaign.parameter(one, "distance"))
                            .toArray()));
        }
        String title = "Found and missed at one false alarm in " + Phrases.duration(1 / far)
                + (stride > 1 ? ": one in " + stride : "");
        return new Figure(
                "injections", title, Figure.Axis.log("chirp mass"), Figure.Axis.log("distance in Mpc"), series);
    }

    /** Up to ten false alarms in the run. */
    private Figure againstRate(SensitiveVolume volume) {
        double range = Math.max(10, 10 / campaign.seconds() / leastFar);
        double[] rates = IntStream.rangeClosed(0, CURVE_POINTS)
                .mapToDouble(i -> leastFar * Math.pow(range, (double) i / CURVE_POINTS))
                .toArray();
        return new Figure(
                "volume-time",
                "Sensitive volume-time against the false-alarm rate",
                Figure.Axis.log("false alarms a year"),
                Figure.Axis.linear("cubic Gpc years"),
                List.of(new Figure.Series(
                        "",
                        Figure.Style.LINE_AND_POINTS,
                        Colours.category(0),
                        Arrays.stream(rates).map(rate -> rate * Phrases.YEAR).toArray(),
                        Arrays.stream(rates)
                                .map(rate -> volumeTime(volume.at(rate)))
                                .toArray(),
                        Arrays.stream(rates)
                                .map(rate -> volumeTime(volume.errorAt(rate)))
                                .toArray())));
    }

    private double volumeTime(double cubicMpc) {
        return cubicMpc / CUBIC_MPC_IN_GPC * campaign.seconds() / Phrases.YEAR;
    }
}
