package org.tpopt.signals.text;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.Mark;
import org.tpopt.api.Option;
import org.tpopt.api.Pick;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;
import org.tpopt.api.Spectrum;
import org.tpopt.api.Table;
import org.tpopt.signals.array.Sheet;
import org.tpopt.signals.array.SignalAligner;
import org.tpopt.signals.array.SpectrumChoice;

/** Numbers in text, as people and their programs save them. */
public final class TextSource implements SignalSource {
    @Override
    public String name() {
        return "text";
    }

    @Override
    public String description() {
        return "CSV, TSV or spaced text, gzipped or not: one signal a row, a PyCBC series, or GWOSC strain";
    }

    @Override
    public List<Option<?>> options() {
        Stream<Option<?>> own = Stream.of(
                Dialect.SEPARATOR,
                Dialect.DECIMAL,
                Preamble.HEADER,
                TextTable.SKIP_LINES,
                DateReader.ORDER,
                MarkColumns.TIMES,
                MarkColumns.LABELS,
                MarkText.UNIT,
                MarkText.RATE,
                MarkText.START);
        return Stream.concat(own, Sheet.OPTIONS.stream()).toList();
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        return Lines.isText(input);
    }

    @Override
    public boolean generic() {
        return true;
    }

    @Override
    public Optional<SignalReader> openSignals(Input input) throws IOException {
        try (Lines lines = new Lines(input)) {
            TextTable table = new TextTable(input, lines, false);
            return Optional.of(
                    SignalAligner.isAskedFor(input) && table.isRagged()
                            ? table.raggedSignals()
                            : table.sheet().signals(input));
        }
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        try (Lines lines = new Lines(input)) {
            return new TextTable(input, lines, true).sheet().recordings(input);
        }
    }

    @Override
    public List<Recording> openChannels(Input input) throws IOException {
        try (Lines lines = new Lines(input)) {
            return new TextTable(input, lines, true).sheet().channels(input);
        }
    }

    @Override
    public Optional<List<Mark>> openMarks(Input input) throws IOException {
        return Optional.of(
                MarkText.read(input).stream().map(Pick::mark).distinct().toList());
    }

    @Override
    public Optional<List<Pick>> openPicks(Input input) throws IOException {
        return Optional.of(MarkText.read(input));
    }

    @Override
    public Map<String, Spectrum> openSpectra(Input input, Spectrum.Density density) throws IOException {
        try (Lines lines = new Lines(input)) {
            return SpectrumChoice.read(input, SpectrumText.read(input.location(), lines), density);
        }
    }

    @Override
    public Optional<Table> openTable(Input input, String key) throws IOException {
        try (Lines lines = new Lines(input)) {
            return HeadedText.read(input, lines, key);
        }
    }
}
