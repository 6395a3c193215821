package org.tpopt.core.math;

import java.util.Arrays;

/** {@link Lanes} in plain Java. It rounds exactly as the SIMD path does, so both give the same triggers. */
final class PlainLanes implements Lanes {
    /** The cosine and the sine of an eighth of a turn. */
    static final float ROOT_HALF = (float) Math.sqrt(0.5);

    @Override
    public void firstPass(float[] points, int from, float[] filter, float[] out, int origin) {
        for (int k = 0; k < filter.length / 2; k++) {
            rotate(points, from + k * POINT, filter[2 * k], -filter[2 * k + 1], out, origin + k * POINT);
        }
        for (int k = 0; k < filter.length / 2; k += 8) {
            transformEight(out, origin + k * POINT, POINT);
        }
    }

    @Override
    public void joinEight(float[] points, int origin, int count, int length, float[] twiddles) {
        int step = length * POINT;
        for (int group = 0; group < count; group += 8 * length) {
            for (int j = 0; j < length; j++) {
                int at = origin + (group + j) * POINT;
                for (int part = 0; part < 7; part++) {
                    int place = at + (part + 1) * step;
                    rotate(points, place, twiddles[14 * j + 2 * part], twiddles[14 * j + 2 * part + 1], points, place);
                }
                transformEight(points, at, step);
            }
        }
    }

    @Override
    public void joinTwo(float[] points, int origin, int count, int length, float[] twiddles) {
        int step = length * POINT;
        for (int group = 0; group < count; group += 2 * length) {
            for (int j = 0; j < length; j++) {
                int at = origin + (group + j) * POINT;
                rotate(points, at + step, twiddles[2 * j], twiddles[2 * j + 1], points, at + step);
                transformTwo(points, at, step);
            }
        }
    }

    @Override
    public void timesConjugate(float[] points, float[] factors, float[] out) {
        for (int at = 0; at < factors.length; at += POINT) {
            for (int i = at; i < at + WIDTH; i++) {
                float re = points[i];
                float im = points[i + WIDTH];
                out[i] = re * factors[i] + im * factors[i + WIDTH];
                out[i + WIDTH] = im * factors[i] - re * factors[i + WIDTH];
            }
        }
    }

    @Override
    public void addProducts(float[] points, float[] filter, float[] sums) {
        for (int k = 0; k < filter.length / 2; k++) {
            for (int at = k * POINT; at < k * POINT + WIDTH; at++) {
                sums[at] += points[at] * filter[2 * k] + points[at + WIDTH] * filter[2 * k + 1];
                sums[at + WIDTH] += points[at + WIDTH] * filter[2 * k] - points[at] * filter[2 * k + 1];
            }
        }
    }

    @Override
    public void sumOfProducts(float[] points, float[] factors, int from, int to, float[] plain, float[] out) {
        Arrays.fill(out, 0, POINT, 0);
        for (int k = 0; k < to - from; k++) {
            for (int lane = 0, i = (from + k) * POINT; lane < WIDTH; lane++, i++) {
                float re = points[i] * factors[i] + points[i + WIDTH] * factors[i + WIDTH];
                float im = points[i + WIDTH] * factors[i] - points[i] * factors[i + WIDTH];
                out[lane] += re * plain[2 * k] - im * plain[2 * k + 1];
                out[WIDTH + lane] += im * plain[2 * k] + re * plain[2 * k + 1];
            }
        }
    }

    @Override
    public void sumsBothWays(float[] points, float[] plain, float[] out) {
        for (int lane = 0; lane < WIDTH; lane++) {
            float reRe = 0;
            float reIm = 0;
            float imRe = 0;
            float imIm = 0;
            for (int i = 0, at = lane; i < plain.length; i += 2, at += POINT) {
                reRe += points[at] * plain[i];
                reIm += points[at] * plain[i + 1];
                imRe += points[at + WIDTH] * plain[i];
                imIm += points[at + WIDTH] * plain[i + 1];
            }
            out[lane] = reRe - imIm;
            out[WIDTH + lane] = imRe + reIm;
            out[POINT + lane] = reRe + imIm;
            out[POINT + WIDTH + lane] = imRe - reIm;
        }
    }

    @Override
    public int nextAbove(float[] points, int origin, int from, int to, float power) {
        for (int point = from; point < to; point++) {
            for (int lane = 0; lane < WIDTH; lane++) {
                if (Lanes.power(points, point, origin + lane) > power) {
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

    private static void transformEight(float[] x, int at, int step) {
        transformFour(x, at, step);
        transformFour(x, at + 4 * step, step);
        // Odd point k is turned by k eighths of a turn.
        for (int k = 0; k < 4; k++) {
            int odd = at + (4 + k) * step;
            for (int i = odd; k > 0 && i < odd + WIDTH; i++) {
                float re = k == 2 ? x[i] : (x[i] - x[i + WIDTH]) * ROOT_HALF;
                float im = k == 2 ? x[i + WIDTH] : (x[i] + x[i + WIDTH]) * ROOT_HALF;
                x[i] = k == 1 ? re : -im;
                x[i + WIDTH] = k == 1 ? im : re;
            }
            transformTwo(x, at + k * step, 4 * step);
        }
    }

    private static void transformTwo(float[] x, int at, int step) {
        for (int i = at; i < at + POINT; i++) {
            float low = x[i];
            float high = x[i + step];
            x[i] = low + high;
            x[i + step] = low - high;
        }
    }

    private static void transformFour(float[] x, int at, int step) {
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
