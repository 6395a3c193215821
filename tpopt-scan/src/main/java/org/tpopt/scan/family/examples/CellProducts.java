package org.tpopt.scan.family.examples;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.family.Links;
import org.tpopt.scan.family.Template;

/**
 * For each cell, its members' spectra times the conjugate of the anchor's. The two chirp almost alike, so the product
 * is smooth and a coarse grid holds it. It does not depend on the noise, so all spans share it. Safe for many threads.
 */
final class CellProducts {
    /** Pack p of members holds bin b, centred on {@code b * spacing} hertz, at point {@code p * bins + b}. */
    record Products(int bins, float[] points) {}

    private record Key(int cell, double spacing) {}

    private final ExampleFamily model;
    private final Map<Key, Products> cache = new ConcurrentHashMap<>();

    CellProducts(ExampleFamily model) {
        this.model = model;
    }

    /** About what a model's products hold: a few of a filter's grids for each pack, and the padding. */
    static long bytes(ExampleFamily model) {
        long grids = model.cells().stream()
                .mapToLong(cell -> 3L * Lanes.packs(cell.size()) + 2)
                .sum();
        return grids * BlockFilter.GRID * Lanes.POINT * Float.BYTES;
    }

    ExampleFamily model() {
        return model;
    }

    Products get(int cell, double spacing) {
        return cache.computeIfAbsent(
                new Key(cell, spacing), key -> compute(model.cells().get(cell), spacing));
    }

    private Products compute(Links cell, double spacing) {
        Template anchor = model.templates().get(cell.templates()[0]);
        int bins = (int) (model.band().high() / spacing) + 2;
        int used = Math.min(bins, (int) (anchor.waveform().highest() / spacing) + 2);
        // Averaging a few frequencies in each bin keeps distant echoes of the two from folding in.
        int fine = (int) Math.max(1, Math.min(4, Math.ceil(2 * spacing * anchor.duration())));
        double first = (0.5 / fine - 0.5) * spacing;
        float[] reference = new float[2 * used * fine];
        float[] member = new float[reference.length];
        anchor.waveform().render(first, spacing / fine, used * fine, 0, reference);
        // A chart's transform reads past the last pack, with weights of zero.
        float[] points = new float[(Lanes.packs(cell.size()) * bins + 2 * BlockFilter.GRID) * Lanes.POINT];
        for (int i = 0; i < cell.size(); i++) {
            model.waveform(cell.templates()[i]).render(first, spacing / fine, used * fine, cell.delays()[i], member);
            multiply(member, reference, fine, points, i / Lanes.WIDTH * bins * Lanes.POINT + i % Lanes.WIDTH);
        }
        return new Products(bins, points);
    }

    private static void multiply(float[] member, float[] reference, int fine, float[] points, int offset) {
        for (int k = 0, at = offset; k < member.length; at += Lanes.POINT) {
            float re = 0;
            float im = 0;
            for (int end = k + 2 * fine; k < end; k += 2) {
                re += member[k] * reference[k] + member[k + 1] * reference[k + 1];
                im += member[k + 1] * reference[k] - member[k] * reference[k + 1];
            }
            points[at] = re;
            points[at + Lanes.WIDTH] = im;
        }
    }
}
