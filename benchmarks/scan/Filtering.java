import java.io.IOException;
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
import org.tpopt.scan.condition.Whitened;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.optimise.CellProducts;
import org.tpopt.scan.optimise.PreparedModel;
import org.tpopt.scan.read.SpanLayout;

/**
 * Times the stages of a scan of one recording with the default settings, in the third of three passes, and prints
 * JSON. Preparing fits the charts to each span's spectrum. Filtering is the rest from whitened samples to triggers, the
 * chi-squared included.
 */
public final class Filtering {
    private static final double THRESHOLD = 5;

    public static void main(String[] arguments) throws IOException {
        try (Engine engine = Engine.create(1, Engine.Mode.AUTO);
                Recording recording = new Sources(Providers.load()).openRecordings(Input.of(arguments[0])).get(0)) {
            TemplateSet model =
                    TemplateSet.of(new ModelLoader(Providers.load(), engine).load(ScanModel.DEFAULT, ScanModel.class));
            CellProducts products = new CellProducts(model);
            SpanLayout layout = SpanLayout.of(model, recording.rate(), arguments[0]);
            long length = recording.length() >> layout.halvings();
            long[] nanos = new long[3];
            int triggers = 0;
            for (int pass = 0; pass < 3; pass++) {
                nanos = new long[3];
                triggers = 0;
                for (long from = 0; from < length; from += layout.span()) {
                    int count = (int) Math.min(layout.span(), length - from);
                    long start = System.nanoTime();
                    Whitened data = Whitened.read(
                                    recording, layout, from - layout.margin(), count + 2 * layout.margin(), Optional.empty())
                            .orElseThrow();
                    long whitened = System.nanoTime();
                    PreparedModel ready = new PreparedModel(products, Arithmetic.of(engine).lanes(), data.whitener(), false);
                    Interval own = new Interval(data.time(layout.margin()), data.time(layout.margin() + count));
                    List<Interval> times = Intervals.intersection(data.usable(), List.of(own));
                    long prepared = System.nanoTime();
                    triggers += ready.search(data, times, THRESHOLD, model.clusterWindow()).size();
                    nanos[0] += whitened - start;
                    nanos[1] += prepared - whitened;
                    nanos[2] += System.nanoTime() - prepared;
                }
            }
            System.out.printf(
                    Locale.ROOT,
                    "{\"conditioning\": %f, \"preparing\": %f, \"filtering\": %f, \"triggers\": %d,"
                            + " \"templates\": %d, \"anchors\": %d, \"arithmetic\": \"%s\"}%n",
                    nanos[0] / 1e9,
                    nanos[1] / 1e9,
                    nanos[2] / 1e9,
                    triggers,
                    model.templates().size(),
                    model.cells().size(),
                    engine.description());
        }
    }
}
