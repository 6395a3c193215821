package org.tpopt.scan.network.inject;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.tpopt.report.Numbers;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.gw.SourceModel;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.output.Column;
import org.tpopt.scan.output.OutputTable;

/**
 * What became of each injection.
 *
 * @param outcomes in the file's order
 * @param seconds in which two or more instruments were searched; or any, if two never were
 * @param instruments the fewest that were searched in that time
 */
public record Campaign(InjectionFile file, List<Recovery> outcomes, double seconds, int instruments) {
    /** An injection is found by an event within so many of the model's time errors: 0.2 s for the built-in models. */
    private static final double FOUND_TIME_ERRORS = 2;

    /** An event of the strain itself could pass for a find if noise makes at most so many like it in the run. */
    private static final double FEW_FALSE_ALARMS = 3;

    /**
     * One injection.
     *
     * @param instruments those that were searched at its time without it
     * @param confusedWith what else may have made its event: an {@code event} that the strain has anyway, or another {@code injection}. Else empty.
     */
    public record Recovery(int index, List<String> instruments, Optional<NetworkEvent> event, String confusedWith) {
        public boolean isFoundAt(double far) {
            return event.filter(found -> found.far() <= far).isPresent();
        }
    }

    /** The times in which an event counts as an injection's. */
    public static Interval window(InjectionFile.InjectedWave wave, TemplateFamily model) {
        return Intervals.widen(new Interval(wave.time(), wave.time()), FOUND_TIME_ERRORS * model.timeError());
    }

    /** Takes what the search found without the injections, and the events without and with them, in order of time. */
    public static Campaign of(
            InjectionFile file,
            TemplateFamily model,
            List<InstrumentResult> plain,
            List<NetworkEvent> eventsWithout,
            List<NetworkEvent> eventsWith) {
        double together = Intervals.total(InstrumentResult.coincident(plain));
        double seconds = together > 0 ? together : InstrumentResult.searchedSeconds(plain);
        double[] times = eventsWith.stream().mapToDouble(NetworkEvent::time).toArray();
        double[] rare = eventsWithout.stream()
                .filter(event -> event.far() * seconds <= FEW_FALSE_ALARMS)
                .mapToDouble(NetworkEvent::time)
                .toArray();
        double[] injected = file.waves().stream()
                .mapToDouble(InjectionFile.InjectedWave::time)
                .sorted()
                .toArray();
        List<Recovery> outcomes = new ArrayList<>();
        for (InjectionFile.InjectedWave wave : file.waves()) {
            Interval window = window(wave, model);
            Interval near = Intervals.widen(window, model.signalWindow() / 2);
            outcomes.add(new Recovery(
                    outcomes.size(),
                    plain.stream()
                            .filter(one -> Intervals.find(one.searched(), wave.time()) >= 0)
                            .map(InstrumentResult::instrument)
                            .toList(),
                    eventsWith
                            .subList(
                                    Quantiles.firstFrom(times, window.start()),
                                    Quantiles.firstFrom(times, window.end()))
                            .stream()
                            .min(Comparator.comparingDouble(NetworkEvent::far)),
                    count(rare, near) > 0 ? "event" : count(injected, near) > 1 ? "injection" : ""));
        }
        return new Campaign(file, outcomes, seconds, together > 0 ? 2 : 1);
    }

    private static int count(double[] sorted, Interval within) {
        return Quantiles.firstFrom(sorted, within.end()) - Quantiles.firstFrom(sorted, within.start());
    }

    /** Those that lie in its {@link #seconds}. */
    public List<Recovery> searched() {
        return outcomes.stream()
                .filter(one -> one.instruments.size() >= instruments)
                .toList();
    }

    /** Those of them that the sensitivity is measured by. */
    public List<Recovery> counted() {
        return searched().stream().filter(one -> one.confusedWith.isEmpty()).toList();
    }

    public double parameter(Recovery injection, String name) {
        return file.table().get(injection.index, file.table().names().indexOf(name));
    }

    public double chirpMass(Recovery injection) {
        return SourceModel.chirpMass(parameter(injection, "mass1"), parameter(injection, "mass2"));
    }

    /** The table of found and missed. */
    public OutputTable<Recovery> table() {
        List<Column<Recovery>> own = List.of(
                Column.count("index", Recovery::index),
                ofEvent("far", NetworkEvent::far, far -> String.format(Locale.ROOT, "%.4e", far)),
                ofEvent("stat", NetworkEvent::stat, value -> Numbers.decimals(value, 4)),
                ofEvent("snr", NetworkEvent::snr, value -> Numbers.decimals(value, 4)),
                ofEvent("p_astro", NetworkEvent::pAstro, value -> Numbers.decimals(value, 4)),
                ofEvent("time", NetworkEvent::time, value -> Numbers.decimals(value, 6)),
                Column.text(
                        "carried_by",
                        one -> one.event.map(NetworkEvent::carriedBy).orElse("")),
                Column.text("searched_by", one -> String.join(" ", one.instruments)),
                Column.text("confused_with", Recovery::confusedWith));
        return new OutputTable<>(outcomes, own)
                .with(
                        file.parameters().stream()
                                .map(name -> Column.<Recovery>number(name, one -> parameter(one, name)))
                                .toList(),
                        "injected_");
    }

    private static Column<Recovery> ofEvent(
            String name, ToDoubleFunction<NetworkEvent> value, DoubleFunction<String> format) {
        return Column.orEmpty(name, one -> one.event.map(value::applyAsDouble).orElse(Double.NaN), format);
    }
}
