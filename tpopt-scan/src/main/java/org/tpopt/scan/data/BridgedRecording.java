package org.tpopt.scan.data;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.tpopt.api.Recording;
import org.tpopt.scan.Interval;

/**
 * A recording whose brief gaps are bridged by straight lines. Every gap that is skipped costs the reach of the whitening
 * filter on each side, so a device that often loses a packet would leave little to search. For one thread.
 */
final class BridgedRecording extends AlteredRecording {
    /** The most samples in a gap that is bridged, at the rate of the search. */
    private static final int LONGEST_BRIDGED_SAMPLES = 127;

    /** A line across this many samples, at that rate, is as good as the data, and a peak may be sought on it. */
    private static final int HARMLESS_GAP_SAMPLES = 3;

    /** Skipping is the safer way, and is kept while it costs less than this share of the data. */
    private static final double MOST_SKIPPED_SHARE = 0.02;

    private final int halvings;

    /** The first sample of each gap that has been bridged, and the one after its last. */
    private final NavigableMap<Long, Long> bridges = new TreeMap<>();

    private BridgedRecording(Recording whole, int halvings) {
        super(whole);
        this.halvings = halvings;
    }

    /**
     * Some samples at the layout's rate.
     *
     * @param bridged the gaps that were bridged, in which no peak is to be sought
     */
    record Mended(double[] values, List<Interval> bridged) {}

    /** Reads as the {@link Decimator} does, and bridges brief gaps if they are many. */
    static Mended read(Recording recording, SpanLayout layout, long first, int count, List<Caveat> caveats)
            throws IOException {
        double[] plain = Decimator.read(recording, layout.halvings(), first, count);
        double affordable = Math.max(1, MOST_SKIPPED_SHARE * count / (2 * layout.segment()));
        // Gaps are counted in the recording itself, since halving spreads each, and may merge many into one.
        long held = Math.min(first + count, recording.length() >> layout.halvings()) - Math.max(0, first);
        if (Arrays.stream(plain).filter(Double::isFinite).count()
                >= held - (layout.halvings() == 0 ? 0 : 2 * Decimator.REACH)) {
            return new Mended(plain, List.of());
        }
        BridgedRecording bridged = new BridgedRecording(recording, layout.halvings());
        double[] values = Decimator.read(bridged, layout.halvings(), first, count);
        if (bridged.bridges.size() <= affordable) {
            return new Mended(plain, List.of());
        }
        caveats.add(Caveat.of(
                        Caveat.Concern.BRIDGED,
                        0,
                        "Samples are often missing, so gaps of up to %.2g s were bridged by straight lines, not skipped."
                                + " Triggers beside them are less sure.",
                        LONGEST_BRIDGED_SAMPLES / layout.rate())
                .at(bridged.gapsOver(0)));
        return new Mended(values, bridged.gapsOver(HARMLESS_GAP_SAMPLES));
    }

    @Override
    public void read(long first, int count, double[] into, int offset) throws IOException {
        int longest = LONGEST_BRIDGED_SAMPLES << halvings;
        long from = Math.max(0, first - longest);
        double[] samples = new double[(int) (Math.min(length(), first + count + longest) - from)];
        whole.read(from, samples.length, samples, 0);
        List<SampleRun> runs = SampleRun.finite(samples);
        for (int i = 1; i < runs.size(); i++) {
            SampleRun gap = new SampleRun(runs.get(i - 1).to(), runs.get(i).from());
            if (gap.length() <= longest) {
                bridges.put(from + gap.from(), from + gap.to());
                gap.bridge(samples);
            }
        }
        System.arraycopy(samples, (int) (first - from), into, offset, count);
    }

    private List<Interval> gapsOver(int samples) {
        return bridges.entrySet().stream()
                .filter(gap -> gap.getValue() - gap.getKey() > ((long) samples << halvings))
                .map(gap -> new Interval(start() + gap.getKey() / rate(), start() + gap.getValue() / rate()))
                .toList();
    }
}
