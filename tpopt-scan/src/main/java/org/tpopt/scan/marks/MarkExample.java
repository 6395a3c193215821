package org.tpopt.scan.marks;

import java.util.function.Supplier;
import org.tpopt.api.Mark;

/**
 * A marked signal, or a deformed copy of one, as an example of its family.
 *
 * @param differences makes them as a template's mean has them, since thousands would fill the heap
 * @param shape the same, whitened
 * @param noise its variance over that between the marks. It is more where neighbours were taken out, and 0 for a copy.
 */
record MarkExample(Mark mark, Supplier<float[][]> differences, ShapeMatcher.Shape shape, double noise) {
    /** In a mean. */
    double weight() {
        return 1 / Math.max(1, noise);
    }
}
