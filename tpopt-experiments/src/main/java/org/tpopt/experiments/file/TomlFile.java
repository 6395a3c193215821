package org.tpopt.experiments.file;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tpopt.api.InputException;
import org.tpopt.signals.io.FileContent;

/** A TOML file as an editor saved it, which can say on which line a key stands. */
final class TomlFile {
    private static final int MAX_BYTES = 1 << 20;
    private static final int MAX_NESTING = 32;
    private static final char NO_BREAK = '\u00A0';
    private static final Pattern COMMENT_OR_STRING =
            Pattern.compile("#[^\n]*+|\"\"\"(?s:.*?)\"\"\"|'''(?s:.*?)'''|\"(?:[^\"\\\\\n]++|\\\\.)*+\"|'[^'\n]*+'");
    private static final Pattern AFTER_KEY = Pattern.compile("[ \t]*+[=.]");

    private final Path path;
    private final JsonNode root;
    /** The text with comments and string values blanked, so that only keys can match a search. */
    private final String skeleton;

    private TomlFile(Path path, String text) {
        this.path = path;
        String blanked = blank(text);
        // Text copied from a web page has no-break spaces between its keys and values.
        StringBuilder plain = new StringBuilder(text);
        for (int i = blanked.indexOf(NO_BREAK); i >= 0; i = blanked.indexOf(NO_BREAK, i + 1)) {
            plain.setCharAt(i, ' ');
        }
        skeleton = blanked.replace(NO_BREAK, ' ');
        checkNesting();
        try {
            root = new TomlMapper().readTree(plain.toString());
        } catch (JacksonException e) {
            int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNr());
            throw new InputException(
                    path + ", line " + line + ": this is not valid TOML (" + e.getOriginalMessage()
                            + "). Correct that line or the one before it.",
                    e);
        }
    }

    static TomlFile read(Path path) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(path)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (NoSuchFileException e) {
            throw new InputException(path + " does not exist. Check the path.", e);
        } catch (IOException e) {
            throw new InputException(path + " cannot be read (" + e.getMessage() + "). Name a .toml file.", e);
        }
        if (bytes.length > MAX_BYTES) {
            throw new InputException(path + " is over 1 MB, too large for an experiment file. Name a .toml file.");
        }
        return new TomlFile(
                path,
                FileContent.decode(bytes)
                        .replaceFirst("^\uFEFF+", "")
                        .replace("\r\n", "\n")
                        .replace('\r', '\n'));
    }

    Path path() {
        return path;
    }

    JsonNode root() {
        return root;
    }

    /** The line, from 1, of the value that these keys and array indices lead to; or of the nearest table above it. */
    int lineOf(List<Object> steps) {
        int at = 0;
        for (int i = 0; i < steps.size(); i++) {
            if (steps.get(i) instanceof String key) {
                String name = "[\"']?" + Pattern.quote(key) + "[\"']?[ \t]*";
                int index = i + 1 < steps.size() && steps.get(i + 1) instanceof Integer n ? n : 0;
                int found = i == 0 ? find("(?m)^[ \t]*\\[\\[?[ \t]*" + name + "\\]", 0, index) : -1;
                found = found >= 0 ? found : find("(?<![\\w-])" + name + "[=.\\]]", at, 0);
                at = found >= 0 ? found : at;
            }
        }
        return lineAt(at);
    }

    private int lineAt(int position) {
        return 1 + (int) skeleton.chars().limit(position).filter(c -> c == '\n').count();
    }

    private int find(String regex, int from, int skipped) {
        Matcher matcher = Pattern.compile(regex).matcher(skeleton).region(from, skeleton.length());
        for (int i = 0; i <= skipped; i++) {
            if (!matcher.find()) {
                return -1;
            }
        }
        return matcher.end() - 1;
    }

    /** The parser recurses, so that deep brackets would overflow its stack. */
    private void checkNesting() {
        int depth = 0;
        for (int i = 0; i < skeleton.length(); i++) {
            char c = skeleton.charAt(i);
            depth = Math.max(0, depth + (c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0));
            if (depth > MAX_NESTING) {
                throw new InputException(path + ", line " + lineAt(i) + ": brackets are nested more than " + MAX_NESTING
                        + " deep. Check that each is closed.");
            }
        }
    }

    private static String blank(String text) {
        return COMMENT_OR_STRING.matcher(text).replaceAll(match -> {
            boolean key = match.group().charAt(0) != '#'
                    && AFTER_KEY
                            .matcher(text)
                            .region(match.end(), text.length())
                            .lookingAt();
            return Matcher.quoteReplacement(key ? match.group() : spaces(match.group()));
        });
    }

    /** As many characters, counting both halves of a surrogate pair, with only the line breaks left. */
    private static String spaces(String text) {
        return text.chars().mapToObj(c -> c == '\n' ? "\n" : " ").collect(Collectors.joining());
    }
}
