package org.tpopt.signals.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The lines of a file that are neither blank nor comments. */
final class ContentLines {
    private static final int COMMENTS_KEPT = 64;
    private static final Pattern SPREADSHEET_ERROR =
            Pattern.compile("#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\\?|NULL!|###)");

    private final Lines lines;
    private final long skipped;
    private final List<String> comments = new ArrayList<>();
    private boolean started;

    /** A line and its number, from 1. */
    record NumberedLine(long number, String text) {}

    ContentLines(Lines lines, long skipped) {
        this.lines = lines;
        this.skipped = skipped;
    }

    /** The comments above the first row, without their marks. Of very many, the first ones and the last. */
    List<String> comments() {
        return comments;
    }

    /** The next row, or null after the last. */
    @Nullable
    NumberedLine next() throws IOException {
        for (String line = lines.next(); line != null; line = lines.next()) {
            if (lines.number() <= skipped || isBlank(line)) {
                continue;
            }
            String text = line.strip();
            if (!isComment(text)) {
                started = true;
                int remark = line.indexOf(" # ");
                return new NumberedLine(
                        lines.number(), remark < 0 || isQuoted(line, remark) ? line : line.substring(0, remark));
            }
            if (!started) {
                if (comments.size() == COMMENTS_KEPT) {
                    comments.remove(COMMENTS_KEPT - 1);
                }
                comments.add(text.replaceFirst("^\"?[#%/]+", ""));
            }
        }
        return null;
    }

    private static boolean isQuoted(String line, int place) {
        return line.chars().limit(place).filter(c -> c == '"').count() % 2 == 1;
    }

    /** The next line, even if it is blank or like a comment, as within quotes; null after the last. */
    @Nullable
    String nextAsItIs() throws IOException {
        return lines.next();
    }

    /** Whether a stripped line that is not empty is a comment. A spreadsheet's error, such as #N/A, is not. */
    static boolean isComment(String text) {
        return switch (text.charAt(0)) {
            case '#' ->
                text.replace("#", "").isBlank()
                        || text.startsWith("###")
                        || !SPREADSHEET_ERROR.matcher(text).lookingAt();
            case '%' -> true;
            default -> text.startsWith("//") || text.startsWith("```") || text.startsWith("\"# ");
        };
    }

    /** Bare separators are a blank row, but {@code ""} alone is how pandas writes a missing value in one column. */
    private static boolean isBlank(String line) {
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            if (c != ',' && c != ';' && c != '"' && !Character.isWhitespace(c) && !Character.isSpaceChar(c)) {
                return false;
            }
        }
        return !line.strip().equals("\"\"");
    }
}
