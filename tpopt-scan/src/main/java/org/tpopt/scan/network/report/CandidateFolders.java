package org.tpopt.scan.network.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.api.Table;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.report.CsvWriter;
import org.tpopt.report.Numbers;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.gw.SourceModel;
import org.tpopt.scan.gw.SourcePosterior;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.output.Column;
import org.tpopt.scan.output.OutputTable;

/** A folder for each announced event, with what BAYESTAR and GraceDB read. */
public record CandidateFolders(NetworkResult result, EventData data) {
    /** Refuses a model or instruments that cannot give candidates. */
    public static void checkSuits(TemplateFamily model, List<String> names) {
        if (!model.sources().hasDistances() || !names.stream().allMatch(model.sources()::isSite)) {
            throw new InputException("Candidates are of binaries in observatories, but this is a scan of " + names
                    + (model.sources().hasDistances()
                            ? ". Label the recordings, as in H1=FILE,"
                            : " with a model that has no masses. Choose another,")
                    + " or leave out `candidates`.");
        }
    }

    void write(Path folder) throws IOException {
        checkSuits(
                result.family(),
                result.instruments().stream().map(InstrumentResult::instrument).toList());
        AtomicFile.folder(folder);
        for (NetworkEvent event : result.announced()) {
            Path own = AtomicFile.folder(folder.resolve(Numbers.decimals(event.time(), 3)));
            Map<String, Double> binary = event.parameters();
            AtomicFile.write(own.resolve("coinc.xml"), coincidence(event, binary, data.bestFits(event)));
            AtomicFile.write(own.resolve("p_astro.json"), probabilities(event, binary));
            if (event.source().isPresent()) {
                CsvWriter.write(
                        own.resolve("posterior.csv"), samples(event.source().get())::writeCsv);
            }
        }
    }

    private static OutputTable<Integer> samples(SourcePosterior posterior) {
        Table table = posterior.table();
        return new OutputTable<>(
                IntStream.range(0, table.rows()).boxed().toList(),
                IntStream.range(0, table.names().size())
                        .mapToObj(j -> Column.<Integer>orEmpty(
                                table.names().get(j), row -> table.get(row, j), value -> Float.toString((float) value)))
                        .toList());
    }

    /** A signal's kind goes by its posterior, or else by its best fit. */
    private static String probabilities(NetworkEvent event, Map<String, Double> binary) {
        double[] shares = event.source()
                .orElseGet(() -> SourcePosterior.at(parameter(binary, "mass1"), parameter(binary, "mass2")))
                .sharesByNeutronStars();
        double signal = event.pAstro();
        return String.format(
                Locale.ROOT,
                "{\"BNS\": %.9f, \"NSBH\": %.9f, \"BBH\": %.9f, \"Terrestrial\": %.9f}%n",
                signal * shares[2],
                signal * shares[1],
                signal * shares[0],
                1 - signal);
    }

    private String coincidence(NetworkEvent event, Map<String, Double> binary, List<BestFit> fits) {
        String sites = fits.stream().map(BestFit::instrument).collect(Collectors.joining(","));
        double mass1 = parameter(binary, "mass1");
        double mass2 = parameter(binary, "mass2");
        double chirpMass = SourceModel.chirpMass(mass1, mass2);
        double snr = Math.sqrt(
                fits.stream().mapToDouble(fit -> Math.pow(fit.peak().snr(), 2)).sum());
        LigoLw xml = new LigoLw();
        // BAYESTAR takes the sign of the phases from the program's name, and knows only a few.
        xml.table(
                "process",
                List.of("process_id int_8s", "program lstring", "comment lstring", "ifos lstring"),
                List.of(List.of(0, "pycbc", "Found by TpopT, whose phases are as PyCBC's", sites)));
        xml.table(
                "time_slide",
                List.of("process:process_id int_8s", "time_slide_id int_8s", "instrument lstring", "offset real_8"),
                fits.stream()
                        .map(fit -> List.<Object>of(0, 0, fit.instrument(), 0.0))
                        .toList());
        xml.table(
                "coinc_definer",
                List.of("coinc_def_id int_8s", "search lstring", "search_coinc_type int_4u", "description lstring"),
                List.of(List.of(0, "inspiral", 0, "sngl_inspiral coincidences")));
        xml.table(
                "coinc_event",
                List.of(
                        "process:process_id int_8s",
                        "coinc_event_id int_8s",
                        "coinc_definer:coinc_def_id int_8s",
                        "time_slide:time_slide_id int_8s",
                        "instruments lstring",
                        "nevents int_4u",
                        "likelihood real_8"),
                List.of(List.of(0, 0, 0, 0, event.instruments().replace(' ', ','), fits.size(), event.stat())));
        xml.table(
                "coinc_event_map",
                List.of("coinc_event:coinc_event_id int_8s", "table_name char_v", "event_id int_8s"),
                IntStream.range(0, fits.size())
                        .mapToObj(id -> List.<Object>of(0, "sngl_inspiral", id))
                        .toList());
        xml.table(
                "coinc_inspiral",
                List.of(
                        "coinc_event:coinc_event_id int_8s",
                        "ifos lstring",
                        "end_time int_4s",
                        "end_time_ns int_4s",
                        "mass real_8",
                        "mchirp real_8",
                        "minimum_duration real_8",
                        "snr real_8",
                        "false_alarm_rate real_8",
                        "combined_far real_8"),
                List.of(List.of(
                        0,
                        sites,
                        (long) event.time(),
                        nanoseconds(event.time()),
                        mass1 + mass2,
                        chirpMass,
                        result.family().secondsBeforePeak(event.bestFit()),
                        snr,
                        event.far(),
                        event.far())));
        xml.table(
                "sngl_inspiral",
                List.of(
                        "process:process_id int_8s",
                        "event_id int_8s",
                        "ifo lstring",
                        "channel lstring",
                        "end_time int_4s",
                        "end_time_ns int_4s",
                        "snr real_4",
                        "coa_phase real_4",
                        "chisq real_4",
                        "chisq_dof int_4s",
                        "mass1 real_4",
                        "mass2 real_4",
                        "mtotal real_4",
                        "mchirp real_4",
                        "eta real_4",
                        "spin1x real_4",
                        "spin1y real_4",
                        "spin1z real_4",
                        "spin2x real_4",
                        "spin2y real_4",
                        "spin2z real_4",
                        "f_final real_4",
                        "template_duration real_8"),
                IntStream.range(0, fits.size())
                        .mapToObj(id -> single(event, binary, id, fits.get(id)))
                        .toList());
        Map<String, Spectrum> psds = new TreeMap<>();
        for (int id = 0; id < fits.size(); id++) {
            BestFit fit = fits.get(id);
            xml.snrs(id, fit.time(0), fit.series().step(), fit.series().values());
            psds.put(fit.instrument(), fit.data().spectrum());
        }
        xml.psds(Math.floor(event.time()), psds);
        return xml.document();
    }

    private List<Object> single(NetworkEvent event, Map<String, Double> binary, int id, BestFit fit) {

        double mass1 = parameter(binary, "mass1");
        double mass2 = parameter(binary, "mass2");
        double total = mass1 + mass2;
        SnrPeak peak = fit.peak();
        List<Object> row = new ArrayList<>(List.of(
                0,
                id,
                fit.instrument(),
                "STRAIN",
                (long) peak.time(),
                nanoseconds(peak.time()),
                peak.snr(),
                peak.phase(),
                peak.chiSquared(),
                peak.bins(),
                mass1,
                mass2,
                total,
                SourceModel.chirpMass(mass1, mass2),
                mass1 * mass2 / (total * total)));
        Stream.of("spin1x", "spin1y", "spin1z", "spin2x", "spin2y", "spin2z")
                .forEach(name -> row.add(parameter(binary, name)));
        row.addAll(List.of(fit.data().whitener().band().high(), result.family().secondsBeforePeak(event.bestFit())));
        return row;
    }

    private static double parameter(Map<String, Double> binary, String name) {
        return binary.getOrDefault(name, 0.0);
    }

    private static long nanoseconds(double time) {
        return (long) (time % 1 * 1e9);
    }
}
