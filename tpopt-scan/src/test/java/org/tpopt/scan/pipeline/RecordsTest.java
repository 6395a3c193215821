package org.tpopt.scan.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.SampleClock;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.family.TemplatePoint;

class RecordsTest {
    private record Everything(
            List<List<Span>> spans,
            Optional<Spectrum> psd,
            Optional<Double> absent,
            List<Caveat> caveats,
            TemplatePoint point,
            boolean flag) {}

    @Test
    void everyKindOfComponentComesBackAsItWas() {
        SampleClock clock = new SampleClock(1e9 + 0.1, 4096);
        Span span = new Span(
                "H1",
                clock,
                1L << 40,
                -3,
                List.of(new Span.Piece("séisme \uD83C\uDF0B", 2, "x".repeat(70_000), 5, 6, 7, clock)));
        Everything sent = new Everything(
                List.of(List.of(), List.of(span, span)),
                Optional.of(new Spectrum(new double[] {1, 2}, new double[] {Double.MIN_VALUE, 1e-46})),
                Optional.empty(),
                List.of(new Caveat(
                        Caveat.Concern.HIGH_GAIN, "", Double.NEGATIVE_INFINITY, List.of(new Interval(1, 2)))),
                new TemplatePoint(7, new float[] {-0f, Float.NaN, 0.1f}),
                true);

        Everything back = Records.decode(Everything.class, Records.encode(sent));

        // A record compares its arrays by identity.
        assertThat(back)
                .isEqualTo(new Everything(sent.spans, back.psd, sent.absent, sent.caveats, sent.point, sent.flag));
        assertThat(back.psd.orElseThrow().power()).containsExactly(Double.MIN_VALUE, 1e-46);
    }
}
