package org.tpopt.scan.dsp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link Lanes} on the Vector API. The butterflies are written out because a vector that crosses a call is boxed. */
final class SimdLanes implements Lanes {
    private static final VectorSpecies<Float> S = FloatVector.SPECIES_256;

    /** Whether the processor's vectors hold eight floats; narrower ones would be emulated, very slowly. */
    static boolean fits() {
        return FloatVector.SPECIES_PREFERRED.length() >= WIDTH;
    }

    @Override
    public void firstPass(float[] spectra, int first, float[] filter, int[] order, float[] out) {
        int quarter = order.length;
        for (int k = 0; k < quarter; k++) {
            int at = (first + k) * POINT;
            int step = quarter * POINT;
            FloatVector re = FloatVector.fromArray(S, spectra, at);
            FloatVector im = FloatVector.fromArray(S, spectra, at + WIDTH);
            FloatVector wr = FloatVector.broadcast(S, filter[2 * k]);
            FloatVector wi = FloatVector.broadcast(S, filter[2 * k + 1]);
            FloatVector ar = re.mul(wr).add(im.mul(wi));
            FloatVector ai = im.mul(wr).sub(re.mul(wi));
            re = FloatVector.fromArray(S, spectra, at + 2 * step);
            im = FloatVector.fromArray(S, spectra, at + 2 * step + WIDTH);
            wr = FloatVector.broadcast(S, filter[2 * (k + 2 * quarter)]);
            wi = FloatVector.broadcast(S, filter[2 * (k + 2 * quarter) + 1]);
            FloatVector br = re.mul(wr).add(im.mul(wi));
            FloatVector bi = im.mul(wr).sub(re.mul(wi));
            FloatVector sumR = ar.add(br);
            FloatVector sumI = ai.add(bi);
            FloatVector gapR = ar.sub(br);
            FloatVector gapI = ai.sub(bi);
            re = FloatVector.fromArray(S, spectra, at + step);
            im = FloatVector.fromArray(S, spectra, at + step + WIDTH);
            wr = FloatVector.broadcast(S, filter[2 * (k + quarter)]);
            wi = FloatVector.broadcast(S, filter[2 * (k + quarter) + 1]);
            FloatVector cr = re.mul(wr).add(im.mul(wi));
            FloatVector ci = im.mul(wr).sub(re.mul(wi));
            re = FloatVector.fromArray(S, spectra, at + 3 * step);
            im = FloatVector.fromArray(S, spectra, at + 3 * step + WIDTH);
            wr = FloatVector.broadcast(S, filter[2 * (k + 3 * quarter)]);
            wi = FloatVector.broadcast(S, filter[2 * (k + 3 * quarter) + 1]);
            FloatVector dr = re.mul(wr).add(im.mul(wi));
            FloatVector di = im.mul(wr).sub(re.mul(wi));
            int to = 4 * POINT * order[k];
            re = cr.add(dr);
            im = ci.add(di);
            sumR.add(re).intoArray(out, to);
            sumI.add(im).intoArray(out, to + WIDTH);
            sumR.sub(re).intoArray(out, to + 2 * POINT);
            sumI.sub(im).intoArray(out, to + 2 * POINT + WIDTH);
            re = cr.sub(dr);
            im = ci.sub(di);
            gapR.sub(im).intoArray(out, to + POINT);
            gapI.add(re).intoArray(out, to + POINT + WIDTH);
            gapR.add(im).intoArray(out, to + 3 * POINT);
            gapI.sub(re).intoArray(out, to + 3 * POINT + WIDTH);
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
            FloatVector re = FloatVector.fromArray(S, x, b);
            FloatVector im = FloatVector.fromArray(S, x, b + WIDTH);
            FloatVector wr = FloatVector.broadcast(S, twiddles[6 * j]);
            FloatVector wi = FloatVector.broadcast(S, twiddles[6 * j + 1]);
            FloatVector br = re.mul(wr).sub(im.mul(wi));
            FloatVector bi = im.mul(wr).add(re.mul(wi));
            re = FloatVector.fromArray(S, x, a);
            im = FloatVector.fromArray(S, x, a + WIDTH);
            FloatVector sumR = re.add(br);
            FloatVector sumI = im.add(bi);
            FloatVector gapR = re.sub(br);
            FloatVector gapI = im.sub(bi);
            re = FloatVector.fromArray(S, x, c);
            im = FloatVector.fromArray(S, x, c + WIDTH);
            wr = FloatVector.broadcast(S, twiddles[6 * j + 2]);
            wi = FloatVector.broadcast(S, twiddles[6 * j + 3]);
            FloatVector cr = re.mul(wr).sub(im.mul(wi));
            FloatVector ci = im.mul(wr).add(re.mul(wi));
            re = FloatVector.fromArray(S, x, d);
            im = FloatVector.fromArray(S, x, d + WIDTH);
            wr = FloatVector.broadcast(S, twiddles[6 * j + 4]);
            wi = FloatVector.broadcast(S, twiddles[6 * j + 5]);
            FloatVector dr = re.mul(wr).sub(im.mul(wi));
            FloatVector di = im.mul(wr).add(re.mul(wi));
            re = cr.add(dr);
            im = ci.add(di);
            sumR.add(re).intoArray(x, a);
            sumI.add(im).intoArray(x, a + WIDTH);
            sumR.sub(re).intoArray(x, c);
            sumI.sub(im).intoArray(x, c + WIDTH);
            re = cr.sub(dr);
            im = ci.sub(di);
            gapR.sub(im).intoArray(x, b);
            gapI.add(re).intoArray(x, b + WIDTH);
            gapR.add(im).intoArray(x, d);
            gapI.sub(re).intoArray(x, d + WIDTH);
        }
    }

    @Override
    public void joinTwo(float[] points, int half, float[] twiddles) {
        for (int j = 0; j < half; j++) {
            int a = j * POINT;
            int b = a + half * POINT;
            FloatVector re = FloatVector.fromArray(S, points, b);
            FloatVector im = FloatVector.fromArray(S, points, b + WIDTH);
            FloatVector wr = FloatVector.broadcast(S, twiddles[2 * j]);
            FloatVector wi = FloatVector.broadcast(S, twiddles[2 * j + 1]);
            FloatVector br = re.mul(wr).sub(im.mul(wi));
            FloatVector bi = im.mul(wr).add(re.mul(wi));
            re = FloatVector.fromArray(S, points, a);
            im = FloatVector.fromArray(S, points, a + WIDTH);
            re.add(br).intoArray(points, a);
            im.add(bi).intoArray(points, a + WIDTH);
            re.sub(br).intoArray(points, b);
            im.sub(bi).intoArray(points, b + WIDTH);
        }
    }

    @Override
    public int nextAbove(float[] points, int from, int to, float power) {
        FloatVector limit = FloatVector.broadcast(S, power);
        for (int point = from; point < to; point++) {
            FloatVector re = FloatVector.fromArray(S, points, point * POINT);
            FloatVector im = FloatVector.fromArray(S, points, point * POINT + WIDTH);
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
        FloatVector sumR = FloatVector.zero(S);
        FloatVector sumI = FloatVector.zero(S);
        int base = pack * length * POINT;
        for (int k = 0; k < length; k++) {
            FloatVector re = FloatVector.fromArray(S, rows, base + k * POINT);
            FloatVector im = FloatVector.fromArray(S, rows, base + k * POINT + WIDTH);
            FloatVector vr = FloatVector.broadcast(S, plain[2 * (offset + k)]);
            FloatVector vi = FloatVector.broadcast(S, plain[2 * (offset + k) + 1]);
            sumR = sumR.add(re.mul(vr).add(im.mul(vi)));
            sumI = sumI.add(re.mul(vi).sub(im.mul(vr)));
        }
        sumR.intoArray(out, pack * POINT);
        sumI.intoArray(out, pack * POINT + WIDTH);
    }
}
