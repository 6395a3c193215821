package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tpopt.signals.Samples.SOURCES;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Mark;

/** Marks in text, as people list them. */
class MarksTest {
    @TempDir
    Path folder;

    private List<Mark> marks(String text) throws IOException {
        return SOURCES.readMarks(saved(text));
    }

    private Input saved(String text) throws IOException {
        return Input.of(Files.writeString(folder.resolve("marks"), text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,label\n12.5,N\n3,T\n",
                "Label;Time\r\nN;12,5\r\nT;3\r\n",
                ",who,label,site,time,note\n0,Ann Lee,N,a,12.5,\n1,Bo,T,b,3,late\n",
                "\"time\",\"label\"\r\"12,5\",\"N\"\r\"3\",\"T\"",
                "time\tlabel\t\n12.5\tN\t\n\n3\tT\t\n",
                "label | time\nN | 12.5\nT | 3\n",
                "time (ms)  label\n12500  N\n3000  T # unsure\n",
                "# time label\n1.25e1 N\n3 T\n",
                "Time of each beat\ntime [s],label\n12.5,N\n3,T\n",
                "Beats, 2024\nend time,time_error,time,label\n13,0.1,12.5,N\n4,0.1,3,T\n",
                "time,label\n0:00:12.5,N\n0:00:03,T\n"
            })
    void theColumnsAreFoundInAnyDialect(String text) throws IOException {
        assertThat(marks(text)).containsExactly(new Mark(12.5, "N"), new Mark(3, "T"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1274977473.210001",
                "# picks\n1274977473.210001\n",
                "time\n1274977473,210001\n",
                "time in us\n1274977473210001\n",
                "timestamp\n1274977473210001\n",
                "2010-05-27T16:24:33.210001Z\n",
                "2010-05-27 16:24:33.210001\n",
                "time\n\"2010-05-27 18:24:33.210001+02:00\"\n",
                "time,label\n2010-05-27T16:24:33.210001,\n",
                "time,label\n2010-05-27T16:24:33.210001\n",
                "station time depth\nUH1 2010-05-27 16:24:33.210001 3.5\n",
                "date;time\n27.05.2010;16:24:33,210001\n"
            })
    void oneRowIsEnoughAndKeepsItsMicroseconds(String text) throws IOException {
        assertThat(marks(text)).containsExactly(new Mark(1274977473.210001, ""));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, \uFEFF", "UTF-16LE, \uFEFF", "UTF-16BE, ''", "UTF-32LE, \uFEFF", "windows-1252, ''"})
    void labelsSurviveAnyEncoding(String charset, String mark) throws IOException {
        byte[] bytes = (mark + "time,label\n1,\"s\u00e9isme, local\"\n").getBytes(Charset.forName(charset));
        assertThat(SOURCES.readMarks(Samples.file(folder.resolve("marks"), Samples.gzip(bytes))))
                .containsExactly(new Mark(1, "s\u00e9isme, local"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time,label~1,N~~x,N|line 4 has the time 'x'",
                "time,label~1,N~,V|line 3 has the time ''",
                "time~1~nan|line 3",
                "time,label~12,5,N|line 2 does not have a cell",
                "label,time~N|line 2 does not have a cell",
                "time~2010-05-27|line 2",
                "time~01/02/2024 10:00:00|date-order",
                "time~1,234|decimal mark",
                "date,time~,10:00:00|line 2",
                "1~2~time~3|line 3",
                "time~1~time~3|line 3",
                "sample,type~77,N|`marks-rate=HZ`",
                "beat,type~77,N|1 beat ('77'), 2 type ('N'). Choose with `marks-column=NUMBER`",
                "time,label~1,\"N~2,V|line 2 opens a quote",
                "1.5,N|head the columns",
                "12,5~13,1|decimal comma or two cells",
                "t,gps~1,2|several columns of times",
                "time,label|holds no marks"
            })
    void aBadRowIsRefusedWithItsLine(String text, String problem) {
        assertThatThrownBy(() -> marks(text.replace('~', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("marks", problem);
    }

    @Test
    void aLaterRowMaySettleTheOrderOfDayAndMonth() throws IOException {
        assertThat(marks("time\n01/02/1970 00:00:01\n13/01/1970 00:00:00\n"))
                .extracting(Mark::time)
                .containsExactly(31 * 86400 + 1.0, 12 * 86400.0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                // Audacity, with a label's band, and in a locale with decimal commas.
                "12.500000\t13.000000\tN\n\\\t100.0\t200.0\n3.000000\t3.000000\tT\n",
                "12,500000\t13,000000\tN\n3,000000\t3,000000\tT\n",
                // Raven, with two views.
                """
                Selection\tView\tChannel\tBegin Time (s)\tEnd Time (s)\tLow Freq (Hz)\tAnnotation
                1\tWaveform 1\t1\t12.5\t13\t0\tN
                1\tSpectrogram 1\t1\t12.5\t13\t0\tN
                2\tWaveform 1\t1\t3\t4\t0\tT
                """,
                // MNE's text and CSV, and BIDS.
                "# MNE-Annotations\n# onset, duration, description\n12.5,0.0,N\n3.0,1.0,T\n",
                "onset,duration,description\n1970-01-01 00:00:12.500,0.0,N\n1970-01-01 00:00:03.000,1.0,T\n",
                "onset\tduration\ttrial_type\tsample\n12.5\t0\tN\t1250\n3\t0\tT\t300\n"
            })
    void anIntervalOfAnotherProgramStandsAtItsStart(String text) throws IOException {
        assertThat(marks(text)).containsExactly(new Mark(12.5, "N"), new Mark(3, "T"));
    }

    @Test
    void mnesOnsetsCountFromItsDateIfTheRecordingHasDates() throws IOException {
        Input input = saved(
                "# MNE-Annotations\n# orig_time : 2010-05-27 16:24:33.250000\n# onset, duration, description\n2.0,0.0,N\n");

        assertThat(SOURCES.readMarks(input.with("marks-start", 1274977000)))
                .containsExactly(new Mark(1274977475.25, "N"));
        assertThat(SOURCES.readMarks(input.with("marks-start", 0))).containsExactly(new Mark(2, "N"));
    }

    @Test
    void oneUnitHoldsForTheWholeColumn() throws IOException {
        assertThat(marks("time\n100\n4000.5\n90000\n6e6\n"))
                .extracting(Mark::time)
                .containsExactly(100.0, 4000.5, 90000.0, 6e6);
        for (String option : List.of("time-unit", "marks-unit")) {
            assertThat(SOURCES.readMarks(saved("time (s)\n1500\n").with(option, "ms")))
                    .containsExactly(new Mark(1.5, ""));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"sample\n1\n3\n", ",ECG_R_Peaks\n0,1\n1,3\n", "ECG_Raw,ECG_R_Peaks\n0.1,0\n0.9,1\n0.2,0\n0.8,1\n"
            })
    void sampleNumbersCountFromTheRecordingsStart(String text) throws IOException {
        assertThat(SOURCES.readMarks(saved(text).with("marks-rate", 4).with("marks-start", 100)))
                .extracting(Mark::time)
                .containsExactly(100.25, 100.75);
    }

    @Test
    void theColumnsOfRdannAreNamedAndCanBeChosen() throws IOException {
        Input input = saved("""
                      Time   Sample #  Type  Sub Chan  Num\tAux
                    0:00.250       90     +    0    0    0\t(N
                    1:00.500    21780     V    0    0    0
                """);
        List<Mark> expected = List.of(new Mark(0.25, "+"), new Mark(60.5, "V"));

        assertThatThrownBy(() -> SOURCES.readMarks(input)).hasMessageContainingAll("2 ('90')", "`marks-column=NUMBER`");
        assertThat(SOURCES.readMarks(input.with("marks-column", 1).with("label-column", 3)))
                .isEqualTo(expected);
        assertThat(SOURCES.readMarks(input.with("marks-column", 2)
                        .with("label-column", 3)
                        .with("marks-unit", "samples")
                        .with("rate", 360)))
                .isEqualTo(expected);
    }

    @Test
    void aQuotedLabelMayHoldLineBreaksAndRemarks() throws IOException {
        assertThat(marks("time,label\n1,\"two\n\n# lines, \"\"quoted\"\"\"\n2,\"call # 3\"\n"))
                .containsExactly(new Mark(1, "two\n\n# lines, \"quoted\""), new Mark(2, "call # 3"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,label\n12.5,\"N, or V\"\n2010-05-27T16:24:33,T\n",
                "1.500000\t2.000000\tN\n3.000000\t3.000000\tT\n",
                "# orig_time : 2010-05-27 16:24:33\n# onset, duration, description\n2.0,0.0,N\n",
                "date time sample\n01/13/2024 10:00:00 5\n"
            })
    void mutationsAreReadOrRefused(String text) throws IOException {
        Fuzz.run(text.getBytes(StandardCharsets.UTF_8), 1, folder.resolve("x"), input -> {
            for (Input form : List.of(input, input.with("marks-column", 2).with("label-column", 1))) {
                assertThat(SOURCES.readMarks(form)).allMatch(mark -> Double.isFinite(mark.time()));
            }
        });
    }
}
