package org.tpopt.scan.dsp;

import java.util.Arrays;

/** Minimises s'Gs / 2 - b's over a few variables s that each have bounds, by sweeps of coordinate descent. */
public final class BoxedQuadratic {
    private BoxedQuadratic() {}

    /** Overwrites {@code s}. A variable with no curvature stays at 0, which must lie within its bounds. */
    public static void minimise(double[][] g, double[] b, double[] least, double[] greatest, int sweeps, double[] s) {
        Arrays.fill(s, 0);
        for (int sweep = 0; sweep < sweeps; sweep++) {
            double gain = 0;
            for (int j = 0; j < s.length; j++) {
                if (g[j][j] > 1e-12) {
                    double slope = b[j];
                    for (int i = 0; i < s.length; i++) {
                        slope -= g[j][i] * s[i];
                    }
                    double moved = s[j] + slope / g[j][j];
                    moved = moved < least[j] ? least[j] : moved > greatest[j] ? greatest[j] : moved;
                    gain += (moved - s[j]) * slope;
                    s[j] = moved;
                }
            }
            if (gain < 1e-5) {
                return;
            }
        }
    }
}
