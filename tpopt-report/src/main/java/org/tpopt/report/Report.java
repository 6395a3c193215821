package org.tpopt.report;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.tpopt.core.io.AtomicFile;

/** One self-contained HTML page, built in reading order. All text is escaped. */
public final class Report {
    private static final String STYLE = """
            body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; margin: 2rem auto;
                   max-width: 76rem; padding: 0 1rem; }
            h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc; }
            p { max-width: 48rem; }
            .figures { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fit, minmax(min(34rem, 100%), 1fr)); }
            .figures img { width: 100%; max-width: 47.5rem; }
            .scroll, pre { overflow-x: auto; }
            table { border-collapse: collapse; margin: 1rem 0; font-variant-numeric: tabular-nums; }
            caption { text-align: left; font-weight: 600; white-space: nowrap; }
            th, td { padding: .2rem .8rem; text-align: right; border-bottom: 1px solid #e4e4e4; white-space: nowrap; }
            th:first-child, td:first-child { text-align: left; padding-left: 0; }
            .warning { color: #b91c1c; }
            pre { background: #f5f5f5; padding: 1rem; }
            """;

    /** Markup, then the figures that follow it. */
    private record Passage(String html, List<Figure> figures) {}

    private final String title;
    private final List<Passage> passages = new ArrayList<>();

    public Report(String title) {
        this.title = title;
    }

    public void heading(String text) {
        passages.add(new Passage(tag("h2", text), List.of()));
    }

    public void paragraph(String text) {
        passages.add(new Passage(tag("p", text), List.of()));
    }

    public void warning(String text) {
        passages.add(new Passage("<p class=\"warning\">" + escape(text) + "</p>", List.of()));
    }

    public void figures(List<Figure> figures) {
        passages.add(new Passage("", List.copyOf(figures)));
    }

    public void table(String caption, List<String> header, List<List<String>> rows) {
        StringBuilder html = new StringBuilder("<div class=\"scroll\"><table>" + tag("caption", caption) + "<tr>");
        header.forEach(cell -> html.append(tag("th", cell)));
        for (List<String> row : rows) {
            html.append("</tr>\n<tr>");
            row.forEach(cell -> html.append(tag("td", cell)));
        }
        passages.add(new Passage(html + "</tr></table></div>", List.of()));
    }

    public void listing(String text) {
        passages.add(new Passage(tag("pre", text), List.of()));
    }

    /** Writes {@code report.html}, and each figure again under {@code figures/}. */
    public void write(Path folder) throws IOException {
        Map<String, String> drawn = new LinkedHashMap<>();
        String html = html(drawn);
        Path figures = Files.createDirectories(folder.resolve("figures"));
        for (Map.Entry<String, String> figure : drawn.entrySet()) {
            AtomicFile.write(figures.resolve(figure.getKey()), figure.getValue());
        }
        AtomicFile.write(folder.resolve("report.html"), html);
    }

    public String html() {
        return html(new HashMap<>());
    }

    /** Also leaves each figure in {@code drawn}, under a file name of its own. */
    private String html(Map<String, String> drawn) {
        StringBuilder html = new StringBuilder("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
                + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n" + tag("title", title)
                + "\n<style>\n" + STYLE + "</style>\n" + tag("h1", title) + "\n");
        for (Passage passage : passages) {
            html.append(passage.html()).append(passage.figures().isEmpty() ? "" : "<div class=\"figures\">\n");
            for (Figure figure : passage.figures()) {
                String svg = SvgPlot.svg(figure);
                drawn.put(fileName(figure.name(), drawn.keySet()), svg);
                String description = figure.title() + ": " + figure.y().label() + " against "
                        + figure.x().label();
                html.append("<img alt=\"" + escape(description) + "\" src=\"data:image/svg+xml;base64,")
                        .append(Base64.getEncoder().encodeToString(svg.getBytes(StandardCharsets.UTF_8)))
                        .append("\">\n");
            }
            html.append(passage.figures().isEmpty() ? "\n" : "</div>\n");
        }
        return html + "</html>\n";
    }

    private static String fileName(String name, Set<String> taken) {
        String safe = name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9.]+", "-");
        safe = safe.substring(0, Math.min(safe.length(), 100));
        String unique = safe;
        for (int copy = 2; taken.contains(unique + ".svg"); copy++) {
            unique = safe + "-" + copy;
        }
        return unique + ".svg";
    }

    private static String tag(String name, String text) {
        return "<" + name + ">" + escape(text) + "</" + name + ">";
    }

    /** Makes text safe in HTML and in SVG, which may hold no control character. */
    static String escape(String text) {
        return text.replaceAll("[\\p{Cntrl}\\uFFFE\\uFFFF&&[^\\t\\n\\r]]", "\uFFFD")
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
