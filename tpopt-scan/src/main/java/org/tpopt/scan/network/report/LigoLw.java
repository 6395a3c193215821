package org.tpopt.scan.network.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Spectrum;

/** Writes the observatories' XML, LIGO_LW. Its texts must need no escapes, as numbers and the names of sites do not. */
final class LigoLw {
    private final StringBuilder xml = new StringBuilder("""
            <?xml version='1.0' encoding='utf-8'?>
            <LIGO_LW>
            """);

    /**
     * Adds a table.
     *
     * @param columns each as its name, a space and its type
     */
    void table(String name, List<String> columns, List<List<Object>> rows) {
        xml.append("<Table Name=\"").append(name).append(":table\">\n");
        for (String column : columns) {
            int space = column.indexOf(' ');
            xml.append("<Column Name=\"%s\" Type=\"%s\"/>\n"
                    .formatted(column.substring(0, space), column.substring(space + 1)));
        }
        xml.append("<Stream Name=\"").append(name).append(":table\" Delimiter=\",\" Type=\"Local\">\n");
        xml.append(rows.stream()
                .map(row -> row.stream()
                        .map(cell -> cell instanceof String ? "\"" + cell + "\"" : cell.toString())
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining(",\n")));
        xml.append("\n</Stream>\n</Table>\n");
    }

    /** Adds the SNR series, as plain complex, of one row of {@code sngl_inspiral}. */
    void snrs(int id, double start, double step, float[] values) {
        open("COMPLEX8TimeSeries", start, 0);
        xml.append(String.format(Locale.ROOT, """
                <Array Type="real_8" Name="snr:array" Unit="">
                <Dim Name="Time" Unit="s" Start="0" Scale="%s">%d</Dim>
                <Dim Name="Time,Real,Imaginary">3</Dim>
                """, step, values.length / 2));
        close(
                IntStream.range(0, values.length / 2)
                        .mapToObj(i -> i * step + " " + values[2 * i] + " " + values[2 * i + 1]),
                "event_id",
                "int_8s",
                id);
    }

    /** Adds some instruments' PSDs, which are on even grids, from the first frequency that is known to the last. */
    void psds(double time, Map<String, Spectrum> psds) {
        xml.append("<LIGO_LW Name=\"psd\">\n");
        psds.forEach((instrument, psd) -> {
            double[] power = psd.power();
            int[] known =
                    IntStream.range(0, power.length).filter(k -> power[k] > 0).toArray();
            int first = known[0];
            int count = known[known.length - 1] + 1 - first;
            double step = psd.frequencies()[1] - psd.frequencies()[0];
            // A frequency that was left out is as good as infinitely noisy.
            double deaf = 1e6 * Arrays.stream(power).max().orElseThrow();
            open("REAL8FrequencySeries", time, psd.frequencies()[first]);
            xml.append(String.format(Locale.ROOT, """
                    <Array Type="real_8" Name="psd:array" Unit="s">
                    <Dim Name="Frequency" Unit="s^-1" Start="%s" Scale="%s">%d</Dim>
                    <Dim Name="Frequency,Real">2</Dim>
                    """, psd.frequencies()[first], step, count));
            close(
                    IntStream.range(0, count)
                            .mapToObj(k -> k * step + " " + (power[first + k] > 0 ? power[first + k] : deaf)),
                    "instrument",
                    "lstring",
                    instrument);
        });
        xml.append("</LIGO_LW>\n");
    }

    private void open(String kind, double epoch, double lowest) {
        xml.append(String.format(
                Locale.ROOT,
                """
                <LIGO_LW Name="%s">
                <Time Type="GPS" Name="epoch">%s</Time>
                <Param Name="f0:param" Type="real_8" Unit="s^-1">%s</Param>
                """,
                kind,
                new BigDecimal(epoch).setScale(9, RoundingMode.HALF_EVEN).toPlainString(),
                lowest));
    }

    private void close(Stream<String> rows, String name, String type, Object value) {
        xml.append("<Stream Type=\"Local\" Delimiter=\" \">\n")
                .append(rows.collect(Collectors.joining(" \n")))
                .append("\n</Stream>\n</Array>\n");
        xml.append("<Param Name=\"%s:param\" Type=\"%s\">%s</Param>\n</LIGO_LW>\n".formatted(name, type, value));
    }

    String document() {
        return xml + "</LIGO_LW>\n";
    }
}
