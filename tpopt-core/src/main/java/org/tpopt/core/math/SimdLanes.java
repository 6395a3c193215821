package org.tpopt.core.math;

import static org.tpopt.core.math.SimdArithmetic.SPECIES;
import static org.tpopt.core.math.SimdArithmetic.VECTOR;

import jdk.incubator.vector.FloatVector;

/** {@link Lanes} on the Vector API. The butterflies are written out because a vector that crosses a call is boxed. */
final class SimdLanes implements Lanes {
    @Override
    public void firstPass(float[] spectra, int first, float[] filter, int[] order, float[] out) {
        int quarter = order.length;
        for (int k = 0; k < quarter; k++) {
            int at = (first + k) * POINT;
            int step = quarter * POINT;
            FloatVector re = FloatVector.fromArray(SPECIES, spectra, at);
            FloatVector im = FloatVector.fromArray(SPECIES, spectra, at + WIDTH);
            FloatVector wr = FloatVector.broadcast(SPECIES, filter[2 * k]);
            FloatVector wi = FloatVector.broadcast(SPECIES, filter[2 * k + 1]);
            FloatVector ar = re.mul(wr).add(im.mul(wi));
            FloatVector ai = im.mul(wr).sub(re.mul(wi));
            re = FloatVector.fromArray(SPECIES, spectra, at + 2 * step);
            im = FloatVector.fromArray(SPECIES, spectra, at + 2 * step + WIDTH);
            wr = FloatVector.broadcast(SPECIES, filter[2 * (k + 2 * quarter)]);
            wi = FloatVector.broadcast(SPECIES, filter[2 * (k + 2 * quarter) + 1]);
            FloatVector br = re.mul(wr).add(im.mul(wi));
            FloatVector bi = im.mul(wr).sub(re.mul(wi));
            FloatVector sumR = ar.add(br);
            FloatVector sumI = ai.add(bi);
            FloatVector gapR = ar.sub(br);
            FloatVector gapI = ai.sub(bi);
            re = FloatVector.fromArray(SPECIES, spectra, at + step);
            im = FloatVector.fromArray(SPECIES, spectra, at + step + WIDTH);
            wr = FloatVector.broadcast(SPECIES, filter[2 * (k + quarter)]);
            wi = FloatVector.broadcast(SPECIES, filter[2 * (k + quarter) + 1]);
            FloatVector cr = re.mul(wr).add(im.mul(wi));
            FloatVector ci = im.mul(wr).sub(re.mul(wi));
            re = FloatVector.fromArray(SPECIES, spectra, at + 3 * step);
            im = FloatVector.fromArray(SPECIES, spectra, at + 3 * step + WIDTH);
            wr = FloatVector.broadcast(SPECIES, filter[2 * (k + 3 * quarter)]);
            wi = FloatVector.broadcast(SPECIES, filter[2 * (k + 3 * quarter) + 1]);
            FloatVector dr = re.mul(wr).add(im.mul(wi));
            FloatVector di = im.mul(wr).sub(re.mul(wi));
            int to = 4 * POINT * order[k];
            re = cr.add(dr);
            im = ci.add(di);
            VECTOR.cast(sumR.add(re)).intoArray(out, to);
            VECTOR.cast(sumI.add(im)).intoArray(out, to + WIDTH);
            VECTOR.cast(sumR.sub(re)).intoArray(out, to + 2 * POINT);
            VECTOR.cast(sumI.sub(im)).intoArray(out, to + 2 * POINT + WIDTH);
            re = cr.sub(dr);
            im = ci.sub(di);
            VECTOR.cast(gapR.sub(im)).intoArray(out, to + POINT);
            VECTOR.cast(gapI.add(re)).intoArray(out, to + POINT + WIDTH);
            VECTOR.cast(gapR.add(im)).intoArray(out, to + 3 * POINT);
            VECTOR.cast(gapI.sub(re)).intoArray(out, to + 3 * POINT + WIDTH);
        }
    }

    @Override
    public void joinFour(float[] points, int from, int to, int quarter, float[] twiddles) {
        for (int group = from; group < to; group += 4 * quarter) {
            butterflies(points, group * POINT, quarter, twiddles);
        }
    }

    private static void butterflies(float[] x, int base, int quarter, float[] twiddles) {
        int step = quarter * POINT;
        for (int j = 0; j < quarter; j++) {
            int a = base + j * POINT;
            int b = a + step;
            int c = b + step;
            int d = c + step;
            FloatVector re = FloatVector.fromArray(SPECIES, x, b);
            FloatVector im = FloatVector.fromArray(SPECIES, x, b + WIDTH);
            FloatVector wr = FloatVector.broadcast(SPECIES, twiddles[6 * j]);
            FloatVector wi = FloatVector.broadcast(SPECIES, twiddles[6 * j + 1]);
            FloatVector br = re.mul(wr).sub(im.mul(wi));
            FloatVector bi = im.mul(wr).add(re.mul(wi));
            re = FloatVector.fromArray(SPECIES, x, a);
            im = FloatVector.fromArray(SPECIES, x, a + WIDTH);
            FloatVector sumR = re.add(br);
            FloatVector sumI = im.add(bi);
            FloatVector gapR = re.sub(br);
            FloatVector gapI = im.sub(bi);
            re = FloatVector.fromArray(SPECIES, x, c);
            im = FloatVector.fromArray(SPECIES, x, c + WIDTH);
            wr = FloatVector.broadcast(SPECIES, twiddles[6 * j + 2]);
            wi = FloatVector.broadcast(SPECIES, twiddles[6 * j + 3]);
            FloatVector cr = re.mul(wr).sub(im.mul(wi));
            FloatVector ci = im.mul(wr).add(re.mul(wi));
            re = FloatVector.fromArray(SPECIES, x, d);
            im = FloatVector.fromArray(SPECIES, x, d + WIDTH);
            wr = FloatVector.broadcast(SPECIES, twiddles[6 * j + 4]);
            wi = FloatVector.broadcast(SPECIES, twiddles[6 * j + 5]);
            FloatVector dr = re.mul(wr).sub(im.mul(wi));
            FloatVector di = im.mul(wr).add(re.mul(wi));
            re = cr.add(dr);
            im = ci.add(di);
            VECTOR.cast(sumR.add(re)).intoArray(x, a);
            VECTOR.cast(sumI.add(im)).intoArray(x, a + WIDTH);
            VECTOR.cast(sumR.sub(re)).intoArray(x, c);
            VECTOR.cast(sumI.sub(im)).intoArray(x, c + WIDTH);
            re = cr.sub(dr);
            im = ci.sub(di);
            VECTOR.cast(gapR.sub(im)).intoArray(x, b);
            VECTOR.cast(gapI.add(re)).intoArray(x, b + WIDTH);
            VECTOR.cast(gapR.add(im)).intoArray(x, d);
            VECTOR.cast(gapI.sub(re)).intoArray(x, d + WIDTH);
        }
    }

    @Override
    public void joinTwo(float[] points, int half, float[] twiddles) {
        for (int j = 0; j < half; j++) {
            int a = j * POINT;
            int b = a + half * POINT;
            FloatVector re = FloatVector.fromArray(SPECIES, points, b);
            FloatVector im = FloatVector.fromArray(SPECIES, points, b + WIDTH);
            FloatVector wr = FloatVector.broadcast(SPECIES, twiddles[2 * j]);
            FloatVector wi = FloatVector.broadcast(SPECIES, twiddles[2 * j + 1]);
            FloatVector br = re.mul(wr).sub(im.mul(wi));
            FloatVector bi = im.mul(wr).add(re.mul(wi));
            re = FloatVector.fromArray(SPECIES, points, a);
            im = FloatVector.fromArray(SPECIES, points, a + WIDTH);
            VECTOR.cast(re.add(br)).intoArray(points, a);
            VECTOR.cast(im.add(bi)).intoArray(points, a + WIDTH);
            VECTOR.cast(re.sub(br)).intoArray(points, b);
            VECTOR.cast(im.sub(bi)).intoArray(points, b + WIDTH);
        }
    }

    @Override
    public int nextAbove(float[] points, int from, int to, float power) {
        FloatVector limit = FloatVector.broadcast(SPECIES, power);
        for (int point = from; point < to; point++) {
            FloatVector re = FloatVector.fromArray(SPECIES, points, point * POINT);
            FloatVector im = FloatVector.fromArray(SPECIES, points, point * POINT + WIDTH);
            if (limit.lt(re.mul(re).add(im.mul(im))).anyTrue()) {
                return point;
            }
        }
        return to;
    }

    @Override
    public void innerProducts(float[] rows, int packs, int length, float[] plain, int offset, float[] out) {
        for (int pack = 0; pack < packs; pack++) {
            innerProduct(rows, pack, length, plain, offset, out);
        }
    }

    private static void innerProduct(float[] rows, int pack, int length, float[] plain, int offset, float[] out) {
        FloatVector sumR = FloatVector.zero(SPECIES);
        FloatVector sumI = FloatVector.zero(SPECIES);
        int base = pack * length * POINT;
        for (int k = 0; k < length; k++) {
            FloatVector re = FloatVector.fromArray(SPECIES, rows, base + k * POINT);
            FloatVector im = FloatVector.fromArray(SPECIES, rows, base + k * POINT + WIDTH);
            FloatVector vr = FloatVector.broadcast(SPECIES, plain[2 * (offset + k)]);
            FloatVector vi = FloatVector.broadcast(SPECIES, plain[2 * (offset + k) + 1]);
            sumR = re.mul(vr).add(im.mul(vi)).add(sumR);
            sumI = re.mul(vi).sub(im.mul(vr)).add(sumI);
        }
        VECTOR.cast(sumR).intoArray(out, pack * POINT);
        VECTOR.cast(sumI).intoArray(out, pack * POINT + WIDTH);
    }
}
