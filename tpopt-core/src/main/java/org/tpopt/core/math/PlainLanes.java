package org.tpopt.core.math;

import java.util.Arrays;

/** {@link Lanes} in plain Java. It rounds exactly as the SIMD path does, so both give the same triggers. */
final class PlainLanes implements Lanes {
    @Override
    public void firstPass(float[] spectra, int first, float[] filter, int[] order, float[] out) {
        int quarter = order.length;
        for (int k = 0; k < quarter; k++) {
            int to = 4 * POINT * order[k];
            for (int part = 0; part < 4; part++) {
                int bin = k + quarter * (Integer.reverse(part) >>> 30);
                rotate(spectra, (first + bin) * POINT, filter[2 * bin], -filter[2 * bin + 1], out, to + part * POINT);
            }
            butterfly(out, to, POINT);
        }
    }

    @Override
    public void joinFour(float[] points, int from, int to, int quarter, float[] twiddles) {
        int step = quarter * POINT;
        for (int group = from; group < to; group += 4 * quarter) {
            for (int j = 0; j < quarter; j++) {
                int at = (group + j) * POINT;
                for (int part = 0; part < 3; part++) {
                    int place = at + (part + 1) * step;
                    rotate(points, place, twiddles[6 * j + 2 * part], twiddles[6 * j + 2 * part + 1], points, place);
                }
                butterfly(points, at, step);
            }
        }
    }

    @Override
    public void joinTwo(float[] points, int half, float[] twiddles) {
        int step = half * POINT;
        for (int j = 0; j < half; j++) {
            rotate(points, j * POINT + step, twiddles[2 * j], twiddles[2 * j + 1], points, j * POINT + step);
            for (int i = j * POINT; i < (j + 1) * POINT; i++) {
                float low = points[i];
                float high = points[i + step];
                points[i] = low + high;
                points[i + step] = low - high;
            }
        }
    }

    @Override
    public int nextAbove(float[] points, int from, int to, float power) {
        for (int point = from; point < to; point++) {
            for (int lane = 0; lane < WIDTH; lane++) {
                if (Lanes.power(points, point, lane) > power) {
                    return point;
                }
            }
        }
        return to;
    }

    @Override
    public void innerProducts(float[] rows, int packs, int length, float[] plain, int offset, float[] out) {
        Arrays.fill(out, 0, packs * POINT, 0);
        for (int pack = 0; pack < packs; pack++) {
            for (int k = 0; k < length; k++) {
                int at = (pack * length + k) * POINT;
                float vr = plain[2 * (offset + k)];
                float vi = plain[2 * (offset + k) + 1];
                for (int lane = 0; lane < WIDTH; lane++) {
                    float re = rows[at + lane];
                    float im = rows[at + WIDTH + lane];
                    out[pack * POINT + lane] += re * vr + im * vi;
                    out[pack * POINT + WIDTH + lane] += re * vi - im * vr;
                }
            }
        }
    }

    private static void rotate(float[] source, int from, float wr, float wi, float[] target, int to) {
        for (int lane = 0; lane < WIDTH; lane++) {
            float re = source[from + lane];
            float im = source[from + WIDTH + lane];
            target[to + lane] = re * wr - im * wi;
            target[to + WIDTH + lane] = im * wr + re * wi;
        }
    }

    private static void butterfly(float[] x, int at, int step) {
        for (int a = at; a < at + WIDTH; a++) {
            int b = a + step;
            int c = b + step;
            int d = c + step;
            float sumR = x[a] + x[b];
            float sumI = x[a + WIDTH] + x[b + WIDTH];
            float gapR = x[a] - x[b];
            float gapI = x[a + WIDTH] - x[b + WIDTH];
            float oddSumR = x[c] + x[d];
            float oddSumI = x[c + WIDTH] + x[d + WIDTH];
            float oddGapR = x[c] - x[d];
            float oddGapI = x[c + WIDTH] - x[d + WIDTH];
            x[a] = sumR + oddSumR;
            x[a + WIDTH] = sumI + oddSumI;
            x[c] = sumR - oddSumR;
            x[c + WIDTH] = sumI - oddSumI;
            x[b] = gapR - oddGapI;
            x[b + WIDTH] = gapI + oddGapR;
            x[d] = gapR + oddGapI;
            x[d + WIDTH] = gapI - oddGapR;
        }
    }
}
