package org.tpopt.experiments.detection;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tpopt.api.Options;
import org.tpopt.api.Providers;
import org.tpopt.experiments.file.Cache;
import org.tpopt.experiments.file.Section;
import org.tpopt.report.Figure;
import org.tpopt.report.Report;
import org.tpopt.train.FitSettings;

/** Reads the {@code [[pictures]]} tables, and puts what they draw in the report. */
final class Pictures {
    private static final List<String> KINDS = List.of("waveform", "embedding", "landscape", "path");

    private final Map<Section, Picture> pictures = new LinkedHashMap<>();

    Pictures(List<Section> tables, List<DetectorEntry> entries, Options overrides, Providers providers) {
        for (Section table : tables) {
            if (!table.has("kind")) {
                table.allow(
                        "kind", "signal", "noise", "dimension", "colour", "options", "x", "y", "detector", "budget");
            }
            Picture picture = switch (table.choice("kind", null, KINDS)) {
                case "waveform" ->
                    new FamilyPictures.WaveformPicture(
                            signal(table.allow("kind", "signal", "noise")), table.real("noise", 0, 0, 100));
                case "embedding" ->
                    new FamilyPictures.EmbeddingPicture(
                            table.allow("kind", "dimension", "colour", "options")
                                    .integer("dimension", 2, 2, 64),
                            table.text("colour", ""),
                            DetectorEntry.fitOptions(table, FitSettings.Preset.PAPER, overrides, providers));
                case "landscape" ->
                    new FamilyPictures.LandscapePicture(
                            signal(table.allow("kind", "signal", "x", "y")),
                            table.text("x", null),
                            table.text("y", null));
                default -> path(table.allow("kind", "detector", "signal", "noise", "budget"), entries);
            };
            pictures.put(table, picture);
        }
    }

    void check(StudyData data) {
        pictures.forEach((table, picture) -> picture.check(data, table));
    }

    void addTo(Report report, StudyData data, DetectorEvaluator evaluator, Cache cache) {
        for (Picture picture : pictures.values()) {
            report.heading(picture.heading());
            report.paragraph(picture.caption());
            report.figures(List.of(cache.get(
                    "picture",
                    List.of(data.identity(), picture),
                    Figure[].class,
                    () -> picture.draw(data, evaluator).toArray(Figure[]::new))));
        }
    }

    private static Picture path(Section table, List<DetectorEntry> entries) {
        List<DetectorEntry> eligible = entries.stream()
                .filter(e -> e.spec().kind() == DetectorSpec.DetectorKind.PAPER)
                .toList();
        if (eligible.isEmpty()) {
            throw table.error("kind", "a path needs a detector of the kind 'paper'. Add one, or remove this picture.");
        }
        List<String> names = eligible.stream().map(DetectorEntry::name).toList();
        DetectorEntry entry = eligible.get(names.indexOf(table.choice("detector", names.get(0), names)));
        return new PathPicture(
                entry.name(),
                entry.spec(),
                signal(table),
                table.real("noise", entry.sweep().noise().get(0), 0, 100),
                table.integer("budget", entry.sweep().budgets().get(0), 1, 1024));
    }

    private static int signal(Section table) {
        return table.integer("signal", 0, 0, Integer.MAX_VALUE);
    }
}
