package org.tpopt.scan.family.examples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.dsp.LaneFft;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.Links;
import org.tpopt.scan.family.Waveform;

/**
 * The examples that are worth keeping, with their matches to one another, maximised over time and phase. An example is
 * compared with those that were kept just before it, so examples should be offered in order of duration. A pair that is
 * never compared costs at worst a template or an anchor too many.
 */
final class MatchGraph {
    /** Template {@code to} matches, with its peak {@code delay} seconds later. */
    record Edge(int to, float match, float delay) {}

    /** How many of the latest templates a waveform is compared with. */
    private static final int COMPARED_TEMPLATES = 768;

    private static final Comparator<Edge> BEST_FIRST =
            Comparator.comparingDouble(Edge::match).reversed();

    private final Lanes lanes;
    private final double low;
    private final double spacing;
    private final float[] weights;
    private final int size;
    private final float[] correlation;
    private final List<float[]> packs = new ArrayList<>();
    private final List<List<Edge>> edges = new ArrayList<>();
    private final float weakest;

    /** Compares at {@code low + k * spacing} hertz, and records matches of {@code weakest} or more. */
    MatchGraph(Lanes lanes, double low, double spacing, float[] weights, int size, double weakest) {
        this.lanes = lanes;
        this.low = low;
        this.spacing = spacing;
        this.weights = weights;
        this.size = size;
        this.correlation = new float[size * Lanes.POINT];
        this.weakest = (float) weakest;
    }

    /**
     * Keeps the waveform, as the next template, unless one that is kept matches it to {@code enough}.
     *
     * @return the edge to the template that stands for it, which may be itself
     */
    Edge offer(Waveform waveform, double enough) {
        float[] unit = Arrays.copyOf(waveform.unit(low, spacing, weights), 2 * size);
        List<Edge> found = new ArrayList<>();
        for (int age = 0; age < packs.size(); age++) {

            int checked = found.size();
            compare(packs.size() - 1 - age, Lanes.packs(edges.size()) - 1 - age, unit, found);
            // The newest that will do, which does not depend on the width of a pack.
            Optional<Edge> alike = found.subList(checked, found.size()).stream()
                    .filter(edge -> edge.match() >= enough)
                    .max(Comparator.comparingInt(Edge::to));
            if (alike.isPresent()) {
                return alike.get();
            }
        }
        // The packs come newest first, so that ties would otherwise be settled by the width of a pack.
        found.sort(Comparator.comparingInt(Edge::to));
        int index = edges.size();
        found.forEach(edge -> edges.get(edge.to()).add(new Edge(index, edge.match(), -edge.delay())));
        edges.add(found);
        if (index % Lanes.WIDTH == 0) {
            packs.add(new float[size * Lanes.POINT]);
            if (packs.size() > Lanes.packs(COMPARED_TEMPLATES) + 1) {
                packs.remove(0);
            }
        }
        float[] pack = packs.get(packs.size() - 1);
        for (int i = 0; i < unit.length; i++) {
            pack[i * Lanes.WIDTH + index % Lanes.WIDTH] = unit[i];
        }
        return new Edge(index, 1, 0);
    }

    /** A template's match with the best other; 0 if that is too weak to be recorded. */
    double bestMatch(int template) {
        return edges.get(template).stream().mapToDouble(Edge::match).max().orElse(0);
    }

    /** The best {@code count} matches of a template. */
    Links neighbours(int template, int count) {
        return links(
                edges.get(template).stream().sorted(BEST_FIRST).limit(count).toList());
    }

    /**
     * Chooses anchors by greedy set cover, so that every template matches one to {@code match}, and gives each template
     * to the anchor that it matches best.
     */
    List<Links> cells(double match) {
        int count = edges.size();
        int[] gain = new int[count];
        for (int i = 0; i < count; i++) {
            gain[i] = within(i, match).size();
        }
        IntSupplier mostGain = () -> Quantiles.argMax(0, count, i -> gain[i]);
        boolean[] covered = new boolean[count];
        List<Integer> anchors = new ArrayList<>();
        for (int best = mostGain.getAsInt(); gain[best] > 0; best = mostGain.getAsInt()) {
            anchors.add(best);
            for (Edge edge : within(best, match)) {
                if (!covered[edge.to()]) {
                    covered[edge.to()] = true;
                    within(edge.to(), match).forEach(back -> gain[back.to()]--);
                }
            }
        }
        anchors.sort(null);
        float[] bestMatch = new float[count];
        int[] owner = new int[count];
        for (int anchor : anchors) {
            for (Edge edge : within(anchor, match)) {
                if (edge.match() > bestMatch[edge.to()]) {
                    bestMatch[edge.to()] = edge.match();
                    owner[edge.to()] = anchor;
                }
            }
        }
        return anchors.stream()
                .map(anchor -> links(within(anchor, match).stream()
                        .filter(edge -> edge.to() == anchor || owner[edge.to()] == anchor)
                        .toList()))
                .toList();
    }

    /** The template itself, then those that match it. */
    private List<Edge> within(int template, double match) {
        List<Edge> near = new ArrayList<>(List.of(new Edge(template, 1, 0)));
        edges.get(template).stream().filter(edge -> edge.match() >= match).forEach(near::add);
        return near;
    }

    private void compare(int place, int pack, float[] unit, List<Edge> found) {
        LaneFft.of(size).correlate(lanes, packs.get(place), 0, unit, correlation);
        float[] best = new float[Lanes.WIDTH];
        int[] lag = new int[Lanes.WIDTH];
        float limit = 0.8f * weakest * weakest;
        for (int m = lanes.nextAbove(correlation, 0, 0, size, limit);
                m < size;
                m = lanes.nextAbove(correlation, 0, m + 1, size, limit)) {
            for (int lane = 0; lane < Lanes.WIDTH; lane++) {
                if (Lanes.power(correlation, m, lane) > best[lane]) {
                    best[lane] = Lanes.power(correlation, m, lane);
                    lag[lane] = m;
                }
            }
        }
        for (int lane = 0; lane < Lanes.WIDTH; lane++) {
            if (best[lane] > limit) {
                float left = Lanes.power(correlation, (lag[lane] - 1) & (size - 1), lane);
                float right = Lanes.power(correlation, (lag[lane] + 1) & (size - 1), lane);
                double offset = 0.5 * (right - left) / Math.max(1e-9, 2 * best[lane] - left - right);
                double match = Math.min(1, Math.sqrt(best[lane] + 0.25 * (right - left) * offset));
                double delay = -((lag[lane] >= size / 2 ? lag[lane] - size : lag[lane]) + offset) / (size * spacing);
                int template = pack * Lanes.WIDTH + lane;
                if (match >= weakest && template >= edges.size() - COMPARED_TEMPLATES) {
                    found.add(new Edge(template, (float) match, (float) delay));
                }
            }
        }
    }

    private static Links links(List<Edge> edges) {
        float[] delays = new float[edges.size()];
        for (int i = 0; i < delays.length; i++) {
            delays[i] = edges.get(i).delay();
        }
        return new Links(edges.stream().mapToInt(Edge::to).toArray(), delays);
    }
}
