package org.tpopt.scan.family;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A member of a model's family.
 *
 * @param template the stored template that it belongs to
 * @param x its coordinates, which the kind of family gives their meaning; empty for an example
 */
public record TemplatePoint(int template, float[] x) {
    private static final float[] NO_COORDINATES = {};

    public static TemplatePoint example(int template) {
        return new TemplatePoint(template, NO_COORDINATES);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TemplatePoint point && template == point.template && Arrays.equals(x, point.x);
    }

    @Override
    public int hashCode() {
        return 31 * template + Arrays.hashCode(x);
    }
}
