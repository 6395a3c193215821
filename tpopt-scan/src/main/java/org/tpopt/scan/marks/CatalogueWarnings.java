package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.Dates;
import org.tpopt.scan.dsp.Intervals;

/** Each way in which the recordings of a {@link Catalogue} are not what its model assumes. */
record CatalogueWarnings(Catalogue catalogue) {
    /** A channel that misses this share of the searched time, or a recording that goes unsearched for it, is remarked on. */
    private static final double REMARKED_SHARE = 0.1;

    /** Signals that fill their recording have stopped if none comes for this many of their usual intervals. */
    private static final double STOPPED_INTERVALS = 30;

    List<String> all() {
        List<String> warnings = new ArrayList<>(catalogue.inputs().warnings());
        Map<String, List<Caveat>> byChannel = new LinkedHashMap<>();
        IntStream.range(0, catalogue.caveats().size())
                .forEach(c -> byChannel.put(
                        catalogue.model().channelNames().get(c),
                        catalogue.caveats().get(c)));
        warnings.addAll(Channels.describe(byChannel, catalogue.dated()));
        addCoverage(warnings);
        addScarcity(warnings);
        return warnings;
    }

    private void addCoverage(List<String> warnings) {
        double seconds = Intervals.total(catalogue.searchedInAny());
        List<String> absent = channelsThat(share -> share == 0, seconds);
        List<String> patchy = channelsThat(share -> share > 0 && share < 1 - REMARKED_SHARE, seconds);
        if (!absent.isEmpty()) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "%d of the model's %d channels are missing, dead, or sampled too slowly, so faint signals may be missed: %s.",
                    absent.size(),
                    catalogue.searched().size(),
                    Channels.listed(absent)));
        }
        if (!patchy.isEmpty()) {
            warnings.add(
                    "These channels have gaps, or are dead, for over a tenth of the time, when the others were searched without them: "
                            + Channels.listed(patchy) + ".");
        }
        double share = seconds / Intervals.total(catalogue.recorded());
        if (share < 1 - REMARKED_SHARE) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "Only %.0f%% of the recorded time was searched. Each end and each gap costs %.3g s.",
                    100 * share,
                    catalogue.model().layout().padded() / catalogue.model().sampleRate()));
        }
    }

    private void addScarcity(List<String> warnings) {
        MarkedModel model = catalogue.model();
        if (!model.criteria().isStereotyped()) {
            return;
        }
        double usual = model.usualInterval();
        List<Interval> searched = catalogue.searchedInAny();
        List<Interval> silent = Intervals.difference(
                        searched,
                        Intervals.union(catalogue.triggers().stream()
                                .map(trigger ->
                                        Intervals.widen(new Interval(trigger.time(), trigger.time()), usual / 2))
                                .toList()))
                .stream()
                .filter(pause -> model.isCrowded() && pause.length() > STOPPED_INTERVALS * usual)
                .toList();
        boolean few = catalogue.triggers().size() < REMARKED_SHARE * Intervals.total(searched) / usual;
        if (few || !silent.isEmpty()) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "The marks came every %.3g s, but %s. In the model, %s, so if the gain, the units or the sensors have changed, fit it to marks in %s.",
                    usual,
                    few
                            ? "these triggers are far fewer"
                            : "there is no trigger from " + Dates.listed(silent, catalogue.dated()),
                    model.criteria().amplitudes(),
                    few ? "this recording" : "those times"));
        }
    }

    /** But for those that were left out for their gain, of which enough is said. */
    private List<String> channelsThat(DoublePredicate tookPart, double seconds) {
        List<String> names = catalogue.model().channelNames();
        return catalogue.searched().entrySet().stream()
                .filter(channel -> tookPart.test(Intervals.total(channel.getValue()) / seconds))
                .map(Map.Entry::getKey)
                .filter(name -> catalogue.caveats().get(names.indexOf(name)).stream()
                        .noneMatch(caveat -> GainFault.CONCERNS.contains(caveat.concern())))
                .toList();
    }
}
