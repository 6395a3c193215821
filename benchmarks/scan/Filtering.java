import org.tpopt.scan.data.Assumptions;
import org.tpopt.scan.data.SpanLayout;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.family.charts.ChartFamily;
import org.tpopt.scan.family.PeakSearch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.Providers;
import org.tpopt.api.Recording;
import org.tpopt.api.Sources;
import org.tpopt.core.Engine;
import org.tpopt.core.ModelLoader;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.Interval;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.dsp.Intervals;

/**
 * Times the stages of a scan of one recording with the default settings, in the third of three passes, and prints
 * JSON. Filtering is all from whitened samples to triggers, the chi-squared included.
 */
public final class Filtering {
    private static final double THRESHOLD = 5;

    public static void main(String[] arguments) throws IOException {
        try (Engine engine = Engine.create(1, Engine.Mode.AUTO);
                Recording recording = new Sources(Providers.load()).openRecordings(Input.of(arguments[0])).get(0)) {
            ChartFamily model =
                    new ModelLoader(Providers.load(), engine).load(ScanModel.DEFAULT, ChartFamily.class);
            PeakSearch search = model.search(Arithmetic.of(engine).lanes(), false);
            SpanLayout layout = SpanLayout.of(model, recording.rate(), arguments[0]);
            long length = recording.length() >> layout.halvings();
            long[] nanos = new long[2];
            int triggers = 0;
            for (int pass = 0; pass < 3; pass++) {
                nanos = new long[2];
                triggers = 0;
                for (long from = 0; from < length; from += layout.span()) {
                    int count = (int) Math.min(layout.span(), length - from);
                    long start = System.nanoTime();
                    Whitened data = Whitened.read(
                                    recording, layout, from - layout.margin(), count + 2 * layout.margin(),
                                    new Assumptions(model, Optional.empty(), Band.ALL, false), new ArrayList<>())
                            .orElseThrow();
                    long whitened = System.nanoTime();
                    Interval own = new Interval(data.time(layout.margin()), data.time(layout.margin() + count));
                    List<Interval> times = Intervals.intersection(data.usable(), List.of(own));
                    triggers += search.search(data, times, THRESHOLD, model.clusterWindow())
                            .peaks()
                            .size();
                    nanos[0] += whitened - start;
                    nanos[1] += System.nanoTime() - whitened;
                }
            }
            System.out.printf(
                    Locale.ROOT,
                    "{\"conditioning\": %f, \"filtering\": %f, \"triggers\": %d,"
                            + " \"charts\": %d, \"anchors\": %d, \"arithmetic\": \"%s\"}%n",
                    nanos[0] / 1e9,
                    nanos[1] / 1e9,
                    triggers,
                    model.templates().size(),
                    model.charts().anchors(),
                    engine.description());
        }
    }
}
