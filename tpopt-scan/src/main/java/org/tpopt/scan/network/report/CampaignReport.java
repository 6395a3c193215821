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
        List<Campaign.Recovery> searched = campaign.searched();
        long found = searched.stream().filter(one -> one.isFoundAt(far)).count();
        String count = String.format(
                Locale.ROOT,
                "Of %s, %,d are in the searched time, and %,d are found at one false alarm in %s.",
                Phrases.count(campaign.outcomes().size(), "injection"),
                searched.size(),
                found,
                Phrases.duration(1 / far));
        if (found == 0) {
            return List.of(count);
        }
        SensitiveVolume volume = new SensitiveVolume(campaign);
        double distance = SensitiveVolume.distance(volume.at(far));
        String reach = String.format(
                Locale.ROOT,
                "The sensitive distance is %,.0f +- %,.0f Mpc, and the volume-time %.2e Gpc^3 years, in flat space and for the injected masses.",
                distance,
                distance / 3 * volume.errorAt(far) / volume.at(far),
                volumeTime(volume.at(far)));
        List<String> lines = new ArrayList<>(List.of(count, reach));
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

    void addTo(Report report) {
        report.heading("Injections");
        report.paragraph(String.join(" ", lines()));
        if (!campaign.searched().isEmpty()) {
            SensitiveVolume volume = new SensitiveVolume(campaign);
            report.paragraph(
                    "The volume takes the " + (volume.isByChirpDistance() ? "chirp distances" : "distances")
                            + " to have been drawn apart from the masses, and the injections not to have been selected in any other way.");
            report.figures(List.of(foundAndMissed(), againstRate(volume)));
        }
    }

    private Figure foundAndMissed() {
        List<Campaign.Recovery> all = campaign.searched();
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
