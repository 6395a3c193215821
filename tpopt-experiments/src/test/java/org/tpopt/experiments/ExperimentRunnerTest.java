package org.tpopt.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Providers;

class ExperimentRunnerTest {
    private static final String FILE = """
            title = "Pulsés <b>"  # noise = "a comment"
            noise = 0.3
            budgets = [3, 5]
            seeds = [1, 2]
            trials = 200
            quick = { seeds = [1] }

            [variables.data]
            default = "test:pulses"
            about = "some pulses"

            [examples]
            location = "${data}"
            options = { pulse-count = 200 }

            [[detectors]]
            name = "=bank, <i>"
            kind = "random-bank"
            candidates = 1

            [[detectors]]
            kind = "placed-bank"
            runs = 1
            groups = []
            """;

    @TempDir
    Path folder;

    private ExperimentHarness harness;

    @BeforeEach
    void setUp() {
        harness = new ExperimentHarness(folder);
    }

    @Test
    void anInterruptedRunResumesToTheSameResultsAtAnyThreadCount() throws IOException {
        String whole = harness.run(FILE, "whole");
        assertThat(whole.lines()).hasSize(9);
        harness.patience = 3;
        assertThatThrownBy(() -> harness.run(FILE, "broken")).hasMessage("interrupted");
        assertThat(folder.resolve("broken/results.csv")).doesNotExist();
        try (Stream<Path> pieces = Files.list(folder.resolve("broken/cache"))) {
            Files.writeString(pieces.findFirst().orElseThrow(), "{\"auc\": 0.");
        }
        harness.patience = Integer.MAX_VALUE;
        harness.threads = 3;
        assertThat(harness.run(FILE, "broken")).isEqualTo(whole);
        assertThat(harness.notes).anyMatch(note -> note.startsWith("Reused 2 "));
        assertThat(folder.resolve("broken/report.html")).hasSameTextualContentAs(folder.resolve("whole/report.html"));
    }

    @Test
    void anEditRedoesOnlyWhatItChanges() throws IOException {
        harness.run(FILE, "out");
        harness.run(FILE.replace("runs = 1", "runs = 2").replace("=bank", "renamed"), "out");
        assertThat(harness.notes).anyMatch(note -> note.startsWith("Reused 4 "));
        harness.settings = harness.settings.withOptions(Options.none().with("pulse-count", 150));
        harness.run(FILE, "out");
        assertThat(harness.notes).isEmpty();
    }

    @Test
    void aVariableReplacesItsDefaultAndIsCopied() throws IOException {
        String text = FILE.replace("test:pulses", "missing.npy");
        Map<String, String> variables = new HashMap<>(Map.of("data", "test:pulses"));
        harness.settings = harness.settings.withVariables(variables).withQuick(true);
        variables.clear();
        assertThat(harness.run(text, "out").lines()).hasSize(5);
    }

    @Test
    void changedProviderCodeIsNotServedFromTheCache() throws IOException {
        assertThat(reuses(ExperimentHarness.withPulses(Providers.load(List.of(plugin("first", 1, ""))))))
                .isFalse();
        assertThat(reuses(ExperimentHarness.withPulses(Providers.load(List.of(plugin("rebuilt", 1, ""))))))
                .isTrue();
        assertThat(reuses(ExperimentHarness.withPulses(Providers.load(List.of(plugin("changed", 2, ""))))))
                .isFalse();
    }

    @Test
    void aChangedLibraryOfAPluginIsNotServedFromTheCache() throws IOException {
        harness.settings = harness.settings.withVariables(Map.of("data", "builtin:bbh"));
        assertThat(reuses(Providers.load(List.of(plugin("first", 1, "old"))))).isFalse();
        assertThat(reuses(Providers.load(List.of(plugin("rebuilt", 1, "old"))))).isTrue();
        assertThat(reuses(Providers.load(List.of(plugin("changed", 1, "new"))))).isFalse();
    }

    private boolean reuses(Providers providers) throws IOException {
        harness.providers = providers;
        harness.run("""
                budgets = [3]
                trials = 100
                variables.data.default = "test:pulses"
                examples = { location = "${data}", limit = 50 }
                detectors = [{ kind = "random-bank", candidates = 1, groups = [] }]
                """, "out");
        return harness.notes.stream().anyMatch(note -> note.startsWith("Reused 1 "));
    }

    /** A folder of two jars: a kernel whose code holds {@code constant}, and a library that holds {@code table}. */
    private Path plugin(String name, int constant, String table) throws IOException {
        Path build = Files.createDirectories(folder.resolve(name));
        Path source = Files.writeString(build.resolve("Stub.java"), """
                package stub;
                public class Stub implements org.tpopt.api.Kernel {
                    public String name() { return "stub"; }
                    public String description() { return "version %d"; }
                    public Profile profile(org.tpopt.api.Options options) { return null; }
                }
                """.formatted(constant));
        Files.writeString(
                Files.createDirectories(build.resolve("META-INF/services")).resolve("org.tpopt.api.Kernel"),
                "stub.Stub");
        Files.writeString(build.resolve("table.txt"), table);
        URL api = Providers.class.getProtectionDomain().getCodeSource().getLocation();
        tool("javac", "-cp", Path.of(URI.create(api.toString())), "-d", build, source);
        tool("jar", "cf", build.resolve("stub.jar"), "-C", build, "stub", "-C", build, "META-INF");
        tool("jar", "cf", build.resolve("library.jar"), "-C", build, "table.txt");
        return build;
    }

    private static void tool(String name, Object... arguments) {
        String[] words = Stream.of(arguments).map(Object::toString).toArray(String[]::new);
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, words))
                .isZero();
    }

    @Test
    void theResolvedFileRepeatsAQuickRunAndTextStaysText() throws IOException {
        harness.settings = harness.settings.withQuick(true);
        String quick = harness.run(FILE, "quick");
        assertThat(quick.lines()).hasSize(5);
        assertThat(quick)
                .contains("\n\"'=bank, <i>\",random-bank,0.3,3,1,3,192,0.")
                .contains("error_centre");
        assertThat(folder.resolve("quick/report.html"))
                .content()
                .contains("&lt;b&gt;")
                .doesNotContain("<b>", "<i>", "http");
        assertThat(new ExperimentHarness(folder).run(folder.resolve("quick/resolved.toml"), "again"))
                .isEqualTo(quick);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "windows-1252,false"})
    void readsWhatEditorsSave(String charset, boolean mark) throws IOException {
        String text = (mark ? "\uFEFF" : "")
                + FILE.replace("candidates = 1", "candidates\u00A0= 1\ngroups = []")
                        .replace("\n", "\r\n");
        harness.run(Files.writeString(folder.resolve("saved.toml"), text, Charset.forName(charset)), "out");
        assertThat(folder.resolve("out/resolved.toml")).content().contains("title = \"Pulsés <b>\"", "runs = 1\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            noise = 0.3   | nosie = 0.3      | 2  | Did you mean 'noise'?
            noise = 0.3   | noise = -1       | 2  | numbers from 0.0 to 100.0
            noise = 0.3   | noise = 0        | 2  | Add a table [negatives]
            trials = 200  | trials = 200.5   | 5  | a whole number
            trials = 200  | trials = = 2     | 5  | not valid TOML
            [3, 5]        | [3, 3]           | 3  | each only once
            { seeds       | { seds           | 6  | Did you mean 'seeds'?
            [examples]    | [exampels]       | 12 | Did you mean 'examples'?
            ${data}       | ${date}          | 13 | Did you mean 'data'?
            test:pulses   | missing.npy      | 13 | `define data=VALUE`: some pulses
            pulse-count   | pulse-cuont      | 14 | Did you mean 'pulse-count'?
            count = 200   | count = 0        | 14 | from 1 to 10000
            kind = "pla   | knid = "pla      | 22 | Did you mean 'kind'?
            placed-bank   | placed_bank      | 22 | Did you mean 'placed-bank'?
            runs = 1      | candidates = 1   | 23 | no key 'candidates'
            """)
    void aMistakeGetsItsLineAndARemedyBeforeAnythingIsWritten(String right, String wrong, int line, String message) {
        assertThatThrownBy(() -> harness.run(FILE.replace(right, wrong), "out"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("study.toml, line " + line + ":")
                .hasMessageContaining(message);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void deepBracketsAreRefused() {
        assertThatThrownBy(() -> harness.run("noise = " + "[".repeat(100_000), "out"))
                .hasMessageContaining("nested");
    }

    @Test
    void everyKindRunsAndEveryPictureIsWellFormed() throws Exception {
        String results = harness.run(FILE.replace("[3, 5]", "[5]").replace("[1, 2]", "[1]") + """
                [[detectors]]
                kind = "default"
                options = { samples = 2000, kernel = "wendland" }
                [[detectors]]
                kind = "paper"
                options = { paper.samples = 500, epochs = 1 }
                [[detectors]]
                kind = "svd-bank"
                components = 30
                [[detectors]]
                kind = "dense-bank"
                [[detectors]]
                kind = "optimum"
                [[pictures]]
                kind = "waveform"
                [[pictures]]
                kind = "embedding"
                colour = "centre"
                [[pictures]]
                kind = "landscape"
                x = "centre + width"
                y = "width"
                [[pictures]]
                kind = "path"
                """, "out");
        assertThat(value(results, "svd-bank,", 7)).isCloseTo(value(results, "dense-bank,", 7), within(0.005));
        assertThat(value(results, "default,", 7)).isBetween(0.85, 0.99);
        // Only this test parses XML, so the module does not require it.
        getClass()
                .getModule()
                .addReads(ModuleLayer.boot().findModule("java.xml").orElseThrow());
        for (String name : List.of("comparison-roc-noise-0.3", "waveform", "embedding", "landscape", "path-layer-2")) {
            Path svg = folder.resolve("out/figures/" + name + ".svg");
            assertThat(DocumentBuilderFactory.newInstance()
                            .newDocumentBuilder()
                            .parse(svg.toFile())
                            .getDocumentElement()
                            .getTagName())
                    .isEqualTo("svg");
        }
    }

    @Test
    void theScalingStudyAgreesWithTheTheory() throws IOException {
        String results = harness.run("""
                study = "dimension-scaling"
                dimensions = [2, 3]
                basin = { steps = 32, step-size = 0.25, trials = 2, distances = [1] }
                floor = { trials = 300, lengths = [32] }
                cost = { max-templates = 10000, max-starts = 100 }
                """, "out");
        assertThat(value(results, "basin,chirp,", 6)).isEqualTo(1);
        assertThat(value(results, "floor,torus,3,", 6)).isCloseTo(0.02 * Math.sqrt(3), within(0.003));
        assertThat(value(results, "cost,covering,2,", 7)).isCloseTo(0.04, within(0.003));
        assertThat(value(results, "cost,descent from every start,2,", 7)).isLessThan(0.04);
        assertThat(results).containsPattern("cost,covering,2,.*,run").containsPattern("cost,covering,3,.*,computed");
    }

    private static double value(String results, String start, int column) {
        String row = results.lines()
                .filter(line -> line.startsWith(start))
                .findFirst()
                .orElseThrow();
        return Double.parseDouble(row.split(",", -1)[column]);
    }
}
