package org.tpopt.signals;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tpopt.signals.Samples.SOURCES;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Recording;

class TextTest {
    private static final String CLEAN = "0.5,-1.25,3,1e-21\n-2,0.75,1234.5,8\n7,6.5,-0.125,0\n";
    private static final float[] VALUES = {0.5f, -1.25f, 3, 1e-21f, -2, 0.75f, 1234.5f, 8, 7, 6.5f, -0.125f, 0};

    @TempDir
    Path folder;

    private Input text(String content) throws IOException {
        return Samples.file(folder.resolve("data.csv"), content.getBytes(UTF_8));
    }

    private static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
    }

    static Stream<String> forms() {
        String european = CLEAN.replace(',', ';').replace('.', ',');
        return Stream.of(
                CLEAN,
                CLEAN.strip(),
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace('\n', '\r'),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(",", "\t\t"),
                CLEAN.replace(',', '|'),
                CLEAN.replace(",", " , "),
                "  " + CLEAN.replace(",", "   ").replace("\n", " \n  "),
                CLEAN.replace("\n", ",\n") + ",,,,\n",
                CLEAN.replace("\n", "\n\n  \n# remark, 1\n"),
                CLEAN.replace("\n", " # remark\n"),
                CLEAN.replaceAll("[^,\n]+", "\"$0\""),
                CLEAN.replace("1234.5", "\"1,234.5\""),
                CLEAN.replace('-', '\u2212'),
                CLEAN.replace("1e-21", "1.0D-21"),
                european,
                european.replace(';', '\t'),
                european.replace(';', ' '),
                european.replace("1234", "1.234"),
                european.replace("1234", "1\u00a0234"),
                "sep=;\n" + european,
                "```csv\n" + CLEAN + "```\n",
                "a,b,c,d\n" + CLEAN,
                "Run 12, \"night\" shift\n\nRows,3\nt_0,t_1,t_2,t_3\nV,V,V,V\n" + CLEAN,
                "0,1,2,3\n" + CLEAN,
                ",0,1,2,3\n" + lines(3, i -> i + "," + CLEAN.lines().toList().get(i)),
                "name,a,b,c,d\n"
                        + lines(
                                3,
                                i -> "wave" + i + "," + CLEAN.lines().toList().get(i)),
                "s0,s1,s2,s3,mass\n" + CLEAN.replace("\n", ",30\n"),
                "s3,s2,s1,s0\n1e-21,3,-1.25,0.5\n8,1234.5,0.75,-2\n0,-0.125,6.5,7\n",
                "time,a,b,c\n0,0.5,-2,7\n0.1,-1.25,0.75,6.5\n0.2,3,1234.5,-0.125\n0.3,1e-21,8,0\n");
    }

    @ParameterizedTest
    @MethodSource("forms")
    void everyFormGivesTheCleanFilesNumbers(String content) throws IOException {
        Matrix signals = SOURCES.read(text(content)).signals();
        assertThat(signals.columns()).isEqualTo(4);
        assertThat(signals.data()).isEqualTo(VALUES);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252"})
    void everyEncodingGivesThemTooGzippedOrNot(String encoding) throws IOException {
        String content = (encoding.startsWith("UTF") ? "\uFEFF" : "Gr\u00f6\u00dfe\n") + CLEAN;
        byte[] bytes = content.getBytes(Charset.forName(encoding));
        for (byte[] stored : List.of(bytes, Samples.gzip(bytes))) {
            assertThat(SOURCES.read(Samples.file(folder.resolve("x"), stored))
                            .signals()
                            .data())
                    .isEqualTo(VALUES);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '@',
            value = {
                "1.5,2,3/4,about 5,6/7,8,9 @ line 2 has 'about 5' in column 2",
                "about 1,2,3/4,5,6/7,8,9 @ line 1 has 'about 1' in column 1",
                "a,b/about 1,2.5/4,5.5/7,8.5/1,2.5 @ line 2 has 'about 1' in column 1",
                "1.5,2,3/#REF!,5,6/7,8,9 @ line 2 has '#REF!'",
                "1.5,2,3/4,5,6/7,8,9/Total,12,15 @ line 4 has 'Total'",
                "a,1.5,2/b,5,6/c,8,9/Total,14.5,17 @ line 4 is labelled 'Total'",
                "1.5,2,3/4,5,6/7,8,9/1,2,3/1,2 @ line 5 has 2 cells",
                "1.5,2,3/4,5f,6/7,8,9 @ line 2 has '5f'",
                "1.5;2;3/4;5,5;6/7;8;9 @ `decimal=point` or `decimal=comma`",
                "1,234|2|3/4|5|6/7|8|9 @ `decimal=point` or `decimal=comma`",
                "12,5/13,25/7,5/9,75 @ `decimal=comma` or `separator=comma`",
                "time,h/0 s,1.5/1 s,2/2 s,7 @ line 2 has '0 s'",
                "a,b,c @ no row of numbers",
                "# nothing @ is empty",
                "0,5,1/1,2,8/2,9,3/3,4,4/4,1,7 @ `first-column=time`"
            })
    void refusalsNameThePlaceOrTheOption(String content, String message) throws IOException {
        Input input = text(content.replace('/', '\n'));
        assertThatThrownBy(() -> SOURCES.read(input))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("data.csv", message);
    }

    @Test
    void theNamedOptionsSettleWhatIsAmbiguous() throws IOException {
        Input pairs = text("12,5\n13,25\n");
        assertThat(SOURCES.read(pairs.with("decimal", "comma")).signals().data())
                .containsExactly(12.5f, 13.25f);
        assertThat(SOURCES.read(pairs.with("separator", "comma")).signals().data())
                .containsExactly(12, 5, 13, 25);
        assertThat(SOURCES.read(pairs.with("separator", "comma").with("layout", "columns"))
                        .signals()
                        .data())
                .containsExactly(12, 13, 5, 25);
        Input counted = text("0,5,1\n1,2,8\n2,9,3\n3,4,4\n");
        assertThat(SOURCES.read(counted.with("first-column", "index")).signals().row(1))
                .containsExactly(2, 8);
        assertThat(SOURCES.read(counted.with("first-column", "time")).signals().row(1))
                .containsExactly(1, 8, 3, 4);
        assertThat(SOURCES.read(counted.with("first-column", "data")).signals().row(1))
                .containsExactly(1, 2, 8);
        assertThat(SOURCES.read(text("0,1,2\n0.5,1,2\n").with("header", false))
                        .signals()
                        .rows())
                .isEqualTo(2);
        assertThat(SOURCES.read(text("2024\n" + CLEAN).with("skip-lines", 1))
                        .signals()
                        .data())
                .isEqualTo(VALUES);
    }

    @Test
    void signalsThatSeemToRunDownTheColumnsAreRemarkedOn() throws IOException {
        Matrix sines = Matrix.zeros(20, 200);
        for (int i = 0; i < sines.data().length; i++) {
            int row = i / 200;
            sines.data()[i] = (float) Math.sin(0.1 * (i % 200) + row * row);
        }
        assertThat(Samples.notes(text(Samples.csv(sines)))).isEmpty();
        assertThat(Samples.notes(text(Samples.csv(sines.transpose())))).contains("`layout=columns`");
    }

    @Test
    void rowsOfUnequalLengthAreAlignedWhenAsked() throws IOException {
        Input input = text("0,0,0,1,5,2\n3,4,-1,0.5\n9,1,0\n").with("align", "peak");
        assertThat(SOURCES.read(input).signals().data()).containsExactly(1, 5, 2, 0, 3, 4, -1, 0.5f, 0, 9, 1, 0);
        assertThat(Samples.notes(input)).contains("3 signals of 3 to 6 samples", "index 1");
    }

    @Test
    void aColumnThatIsLeftOutIsNamed() throws IOException {
        assertThat(Samples.notes(text("1.5,,2,\n3,,4,\n"))).endsWith("left out: 2.");
        assertThat(Samples.notes(text("a,note,b\n1.5,x,2\n3,y,4\n"))).endsWith("left out: 'note'.");
    }

    @Test
    void missingCellsAreNaN() throws IOException {
        Examples examples = SOURCES.read(text("1.5,,nan\n-inf,n/a,#N/A\n1,2,3\n"));
        assertThat(examples.signals().data()).isEqualTo(new float[] {
            1.5f, Float.NaN, Float.NaN, Float.NEGATIVE_INFINITY, Float.NaN, Float.NaN, 1, 2, 3
        });
    }

    @Test
    void gwoscTextGivesItsInstrumentItsClockAndItsGaps() throws IOException {
        String header =
                "# Strain for L1\n# This file has 4\u00a0samples per second\n# starting GPS 1126259446 duration 1\n";
        byte[] whole = Samples.gzip((header + "nan\n2e-21\nnan\n-1e-18\n").getBytes(UTF_8));
        try (Recording recording = SOURCES.openRecordings(Samples.file(folder.resolve("x.txt.gz"), whole))
                .get(0)) {
            assertThat(recording.detector()).isEqualTo("L1");
            assertThat(recording.start()).isEqualTo(Samples.GPS);
            assertThat(recording.rate()).isEqualTo(4);
            assertThat(Samples.all(recording)).isEqualTo(new double[] {Double.NaN, 2e-21, Double.NaN, -1e-18});
        }
        Input cut = text(header + "1\n2\n3\n");
        assertThatThrownBy(() -> SOURCES.openRecordings(cut)).hasMessageContaining("claims 4 samples, but it has 3");
    }

    @Test
    void roundedTimesGiveTheTrueRateWhereverTheirColumnIs() throws IOException {
        String seconds = lines(3600, i -> String.format(Locale.ROOT, "%.3f,%d", i / 360.0, i % 7));
        String milliseconds = "lead,time\nmV,ms\n" + lines(3600, i -> i % 7 + "," + i / 0.36);
        for (String content : List.of(seconds, milliseconds)) {
            try (Recording recording = SOURCES.openRecordings(text(content)).get(0)) {
                assertThat(recording.rate()).isEqualTo(360);
                assertThat(Samples.all(recording)).hasSize(3600).startsWith(0, 1, 2, 3, 4, 5, 6, 0);
            }
        }
    }

    @Test
    void aBankInXmlIsSentToTheExporter() throws IOException {
        Input bank = text("<?xml version='1.0'?>\n<LIGO_LW>\n" + lines(100, i -> "1.4,1.3," + i) + "</LIGO_LW>\n");
        assertThatThrownBy(() -> SOURCES.read(bank)).hasMessageContaining("tpopt_export --bank");
    }

    @Test
    void channelsAreChosenUnlessEachNamesAnInstrument() throws IOException {
        String rows = lines(8, i -> i / 4.0 + "," + i % 3 + "," + i % 2);
        assertThat(SOURCES.openRecordings(text("time,H1,L1\n" + rows)))
                .extracting(Recording::detector)
                .containsExactly("H1", "L1");
        Input leads = text("time,MLII,V5\n" + rows);
        assertThatThrownBy(() -> SOURCES.openRecordings(leads))
                .hasMessageContainingAll("MLII, V5", "`channel=HEADING`");
        for (String channel : List.of("V5", "2")) {
            assertThat(Samples.all(SOURCES.openRecordings(leads.with("channel", channel))
                            .get(0)))
                    .startsWith(0, 1, 0);
        }
        Input bare = text("1\n5\n2\n");
        assertThatThrownBy(() -> SOURCES.openRecordings(bare)).hasMessageContaining("`rate HZ`");
    }
}
