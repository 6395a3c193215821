package org.tpopt.signals.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.util.ArrayList;
import java.util.List;
import org.tpopt.signals.array.Limits;

/** What parts the cells of a line. Where two fit a file equally well, the earlier is taken. */
enum Separator {
    SEMICOLON(';'),
    TAB('\t'),
    BAR('|'),
    COMMA(','),
    /** Any run of spaces and tabs. */
    SPACE(' ');

    private final char mark;

    Separator(char mark) {
        this.mark = mark;
    }

    /** The separator under which some lines give the most numbers and the fewest other cells. Dates count as neither. */
    static Separator fitting(List<String> lines) {
        Separator best = SPACE;
        long bestScore = Long.MIN_VALUE;
        for (Separator separator : values()) {
            if (separator == SPACE || lines.stream().anyMatch(line -> line.indexOf(separator.mark) >= 0)) {
                long score = lines.stream()
                        .flatMap(line -> separator.split(line).stream())
                        .filter(cell -> !cell.isEmpty())
                        .mapToLong(cell ->
                                Notation.isNumber(cell) ? 1 : DateText.of(cell).isPresent() ? 0 : -1)
                        .sum();
                if (score > bestScore) {
                    best = separator;
                    bestScore = score;
                }
            }
        }
        return best;
    }

    /** The cells of a line, stripped of spaces and quotes. */
    List<String> split(String line) {
        List<String> cells = line.indexOf('"') < 0 ? splitPlain(line) : splitQuoted(line);
        if (this == SPACE && cells.size() > 1) {
            cells.removeIf(String::isEmpty);
        }
        return cells;
    }

    private List<String> splitPlain(String line) {
        String text = this == SPACE ? line.replace('\t', ' ') : line;
        List<String> cells = new ArrayList<>();
        int from = 0;
        for (int to = text.indexOf(mark); to >= 0; to = text.indexOf(mark, from)) {
            cells.add(text.substring(from, to).strip());
            from = to + 1;
        }
        cells.add(text.substring(from).strip());
        return cells;
    }

    private List<String> splitQuoted(String line) {
        try {
            List<String> cells = new ArrayList<>(CsvReader.builder()
                    .fieldSeparator(mark)
                    .skipEmptyLines(false)
                    .allowUnclosedQuote(false)
                    .trimWhitespacesAroundQuotes(true)
                    .maxBufferSize(2 * Limits.LINE_LENGTH)
                    .ofSingleCsvRecord(line)
                    .getFields());
            cells.replaceAll(String::strip);
            return cells;
        } catch (CsvParseException e) {
            // Either the quotes belong to a title, or the line has more cells than FastCSV allows.
            List<String> cells = splitPlain(line);
            cells.replaceAll(cell -> cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")
                    ? cell.substring(1, cell.length() - 1)
                    : cell);
            return cells;
        }
    }
}
