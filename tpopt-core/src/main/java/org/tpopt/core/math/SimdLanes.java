package org.tpopt.core.math;

import static org.tpopt.core.math.PlainLanes.ROOT_HALF;
import static org.tpopt.core.math.SimdArithmetic.SPECIES;
import static org.tpopt.core.math.SimdArithmetic.VECTOR;

import jdk.incubator.vector.FloatVector;

/**
 * {@link Lanes} on the Vector API. The butterflies are written out because a vector that crosses a call is boxed. In one
 * of eight points, a and b are two weighted inputs; p and q, or s and t, are their sum and difference; and e and o are the
 * transforms of the four even inputs and of the four odd ones.
 *
 * <p>A pass is one flat loop: nested loops were a third slower on JDK 17. Fused multiply-adds gained nothing measurable,
 * since loads, stores and their checks take as many instructions as the arithmetic does.
 */
final class SimdLanes implements Lanes {
    @Override
    public void firstPass(float[] points, int from, float[] filter, float[] out, int origin) {
        for (int k = 0; k < filter.length / 16; k++) {
            int at = from + 8 * POINT * k;
            int w = 16 * k;
            int to = origin + 8 * POINT * k;
            FloatVector re = FloatVector.fromArray(SPECIES, points, at);
            FloatVector im = FloatVector.fromArray(SPECIES, points, at + WIDTH);
            FloatVector wr = FloatVector.broadcast(SPECIES, filter[w]);
            FloatVector wi = FloatVector.broadcast(SPECIES, filter[w + 1]);
            FloatVector ar = VECTOR.cast(re.mul(wr).add(im.mul(wi)));
            FloatVector ai = VECTOR.cast(im.mul(wr).sub(re.mul(wi)));
            re = FloatVector.fromArray(SPECIES, points, at + POINT);
            im = FloatVector.fromArray(SPECIES, points, at + POINT + WIDTH);
            wr = FloatVector.broadcast(SPECIES, filter[w + 2]);
            wi = FloatVector.broadcast(SPECIES, filter[w + 3]);
            FloatVector br = VECTOR.cast(re.mul(wr).add(im.mul(wi)));
            FloatVector bi = VECTOR.cast(im.mul(wr).sub(re.mul(wi)));
            FloatVector pr = VECTOR.cast(ar.add(br));
            FloatVector pi = VECTOR.cast(ai.add(bi));
            FloatVector qr = VECTOR.cast(ar.sub(br));
            FloatVector qi = VECTOR.cast(ai.sub(bi));
            re = FloatVector.fromArray(SPECIES, points, at + 2 * POINT);
            im = FloatVector.fromArray(SPECIES, points, at + 2 * POINT + WIDTH);
            wr = FloatVector.broadcast(SPECIES, filter[w + 4]);
            wi = FloatVector.broadcast(SPECIES, filter[w + 5]);
            ar = VECTOR.cast(re.mul(wr).add(im.mul(wi)));
            ai = VECTOR.cast(im.mul(wr).sub(re.mul(wi)));
            re = FloatVector.fromArray(SPECIES, points, at + 3 * POINT);
            im = FloatVector.fromArray(SPECIES, points, at + 3 * POINT + WIDTH);
            wr = FloatVector.broadcast(SPECIES, filter[w + 6]);
            wi = FloatVector.broadcast(SPECIES, filter[w + 7]);
            br = VECTOR.cast(re.mul(wr).add(im.mul(wi)));
            bi = VECTOR.cast(im.mul(wr).sub(re.mul(wi)));
            FloatVector sr = VECTOR.cast(ar.add(br));
            FloatVector si = VECTOR.cast(ai.add(bi));
            FloatVector tr = VECTOR.cast(ar.sub(br));
            FloatVector ti = VECTOR.cast(ai.sub(bi));
            FloatVector e0r = VECTOR.cast(pr.add(sr));
            FloatVector e0i = VECTOR.cast(pi.add(si));
            FloatVector e2r = VECTOR.cast(pr.sub(sr));
            FloatVector e2i = VECTOR.cast(pi.sub(si));
            FloatVector e1r = VECTOR.cast(qr.sub(ti));
            FloatVector e1i = VECTOR.cast(qi.add(tr));
            FloatVector e3r = VECTOR.cast(qr.add(ti));
            FloatVector e3i = VECTOR.cast(qi.sub(tr));

            re = FloatVector.fromArray(SPECIES, points, at + 4 * POINT);
            im = FloatVector.fromArray(SPECIES, points, at + 4 * POINT + WIDTH);
            wr = FloatVector.broadcast(SPECIES, filter[w + 8]);
            wi = FloatVector.broadcast(SPECIES, filter[w + 9]);
            ar = VECTOR.cast(re.mul(wr).add(im.mul(wi)));
            ai = VECTOR.cast(im.mul(wr).sub(re.mul(wi)));
            re = FloatVector.fromArray(SPECIES, points, at + 5 * POINT);
            im = FloatVector.fromArray(SPECIES, points, at + 5 * POINT + WIDTH);
            wr = FloatVector.broadcast(SPECIES, filter[w + 10]);
            wi = FloatVector.broadcast(SPECIES, filter[w + 11]);
            br = VECTOR.cast(re.mul(wr).add(im.mul(wi)));
            bi = VECTOR.cast(im.mul(wr).sub(re.mul(wi)));
            pr = VECTOR.cast(ar.add(br));
            pi = VECTOR.cast(ai.add(bi));
            qr = VECTOR.cast(ar.sub(br));
            qi = VECTOR.cast(ai.sub(bi));
            re = FloatVector.fromArray(SPECIES, points, at + 6 * POINT);
            im = FloatVector.fromArray(SPECIES, points, at + 6 * POINT + WIDTH);
            wr = FloatVector.broadcast(SPECIES, filter[w + 12]);
            wi = FloatVector.broadcast(SPECIES, filter[w + 13]);
            ar = VECTOR.cast(re.mul(wr).add(im.mul(wi)));
            ai = VECTOR.cast(im.mul(wr).sub(re.mul(wi)));
            re = FloatVector.fromArray(SPECIES, points, at + 7 * POINT);
            im = FloatVector.fromArray(SPECIES, points, at + 7 * POINT + WIDTH);
            wr = FloatVector.broadcast(SPECIES, filter[w + 14]);
            wi = FloatVector.broadcast(SPECIES, filter[w + 15]);
            br = VECTOR.cast(re.mul(wr).add(im.mul(wi)));
            bi = VECTOR.cast(im.mul(wr).sub(re.mul(wi)));
            sr = VECTOR.cast(ar.add(br));
            si = VECTOR.cast(ai.add(bi));
            tr = VECTOR.cast(ar.sub(br));
            ti = VECTOR.cast(ai.sub(bi));
            FloatVector o0r = VECTOR.cast(pr.add(sr));
            FloatVector o0i = VECTOR.cast(pi.add(si));
            FloatVector o2r = VECTOR.cast(pr.sub(sr));
            FloatVector o2i = VECTOR.cast(pi.sub(si));
            FloatVector o1r = VECTOR.cast(qr.sub(ti));
            FloatVector o1i = VECTOR.cast(qi.add(tr));
            FloatVector o3r = VECTOR.cast(qr.add(ti));
            FloatVector o3i = VECTOR.cast(qi.sub(tr));

            VECTOR.cast(e0r.add(o0r)).intoArray(out, to);
            VECTOR.cast(e0i.add(o0i)).intoArray(out, to + WIDTH);
            VECTOR.cast(e0r.sub(o0r)).intoArray(out, to + 4 * POINT);
            VECTOR.cast(e0i.sub(o0i)).intoArray(out, to + 4 * POINT + WIDTH);
            VECTOR.cast(e2r.sub(o2i)).intoArray(out, to + 2 * POINT);
            VECTOR.cast(e2i.add(o2r)).intoArray(out, to + 2 * POINT + WIDTH);
            VECTOR.cast(e2r.add(o2i)).intoArray(out, to + 6 * POINT);
            VECTOR.cast(e2i.sub(o2r)).intoArray(out, to + 6 * POINT + WIDTH);
            wr = FloatVector.broadcast(SPECIES, ROOT_HALF);
            re = o1r.sub(o1i).mul(wr);
            im = o1r.add(o1i).mul(wr);
            VECTOR.cast(e1r.add(re)).intoArray(out, to + POINT);
            VECTOR.cast(e1i.add(im)).intoArray(out, to + POINT + WIDTH);
            VECTOR.cast(e1r.sub(re)).intoArray(out, to + 5 * POINT);
            VECTOR.cast(e1i.sub(im)).intoArray(out, to + 5 * POINT + WIDTH);
            re = o3r.sub(o3i).mul(wr);
            im = o3r.add(o3i).mul(wr);
            VECTOR.cast(e3r.sub(im)).intoArray(out, to + 3 * POINT);
            VECTOR.cast(e3i.add(re)).intoArray(out, to + 3 * POINT + WIDTH);
            VECTOR.cast(e3r.add(im)).intoArray(out, to + 7 * POINT);
            VECTOR.cast(e3i.sub(re)).intoArray(out, to + 7 * POINT + WIDTH);
        }
    }

    @Override
    public void joinEight(float[] points, int origin, int count, int length, float[] twiddles) {
        int step = length * POINT;
        for (int k = 0; k < count / 8; k++) {
            int j = k & (length - 1);
            int at = origin + (8 * (k - j) + j) * POINT;
            int w = 14 * j;
            FloatVector ar = FloatVector.fromArray(SPECIES, points, at);
            FloatVector ai = FloatVector.fromArray(SPECIES, points, at + WIDTH);
            FloatVector re = FloatVector.fromArray(SPECIES, points, at + step);
            FloatVector im = FloatVector.fromArray(SPECIES, points, at + step + WIDTH);
            FloatVector wr = FloatVector.broadcast(SPECIES, twiddles[w]);
            FloatVector wi = FloatVector.broadcast(SPECIES, twiddles[w + 1]);
            FloatVector br = VECTOR.cast(re.mul(wr).sub(im.mul(wi)));
            FloatVector bi = VECTOR.cast(im.mul(wr).add(re.mul(wi)));
            FloatVector pr = VECTOR.cast(ar.add(br));
            FloatVector pi = VECTOR.cast(ai.add(bi));
            FloatVector qr = VECTOR.cast(ar.sub(br));
            FloatVector qi = VECTOR.cast(ai.sub(bi));
            re = FloatVector.fromArray(SPECIES, points, at + 2 * step);
            im = FloatVector.fromArray(SPECIES, points, at + 2 * step + WIDTH);
            wr = FloatVector.broadcast(SPECIES, twiddles[w + 2]);
            wi = FloatVector.broadcast(SPECIES, twiddles[w + 3]);
            ar = VECTOR.cast(re.mul(wr).sub(im.mul(wi)));
            ai = VECTOR.cast(im.mul(wr).add(re.mul(wi)));
            re = FloatVector.fromArray(SPECIES, points, at + 3 * step);
            im = FloatVector.fromArray(SPECIES, points, at + 3 * step + WIDTH);
            wr = FloatVector.broadcast(SPECIES, twiddles[w + 4]);
            wi = FloatVector.broadcast(SPECIES, twiddles[w + 5]);
            br = VECTOR.cast(re.mul(wr).sub(im.mul(wi)));
            bi = VECTOR.cast(im.mul(wr).add(re.mul(wi)));
            FloatVector sr = VECTOR.cast(ar.add(br));
            FloatVector si = VECTOR.cast(ai.add(bi));
            FloatVector tr = VECTOR.cast(ar.sub(br));
            FloatVector ti = VECTOR.cast(ai.sub(bi));
            FloatVector e0r = VECTOR.cast(pr.add(sr));
            FloatVector e0i = VECTOR.cast(pi.add(si));
            FloatVector e2r = VECTOR.cast(pr.sub(sr));
            FloatVector e2i = VECTOR.cast(pi.sub(si));
            FloatVector e1r = VECTOR.cast(qr.sub(ti));
            FloatVector e1i = VECTOR.cast(qi.add(tr));
            FloatVector e3r = VECTOR.cast(qr.add(ti));
            FloatVector e3i = VECTOR.cast(qi.sub(tr));

            re = FloatVector.fromArray(SPECIES, points, at + 4 * step);
            im = FloatVector.fromArray(SPECIES, points, at + 4 * step + WIDTH);
            wr = FloatVector.broadcast(SPECIES, twiddles[w + 6]);
            wi = FloatVector.broadcast(SPECIES, twiddles[w + 7]);
            ar = VECTOR.cast(re.mul(wr).sub(im.mul(wi)));
            ai = VECTOR.cast(im.mul(wr).add(re.mul(wi)));
            re = FloatVector.fromArray(SPECIES, points, at + 5 * step);
            im = FloatVector.fromArray(SPECIES, points, at + 5 * step + WIDTH);
            wr = FloatVector.broadcast(SPECIES, twiddles[w + 8]);
            wi = FloatVector.broadcast(SPECIES, twiddles[w + 9]);
            br = VECTOR.cast(re.mul(wr).sub(im.mul(wi)));
            bi = VECTOR.cast(im.mul(wr).add(re.mul(wi)));
            pr = VECTOR.cast(ar.add(br));
            pi = VECTOR.cast(ai.add(bi));
            qr = VECTOR.cast(ar.sub(br));
            qi = VECTOR.cast(ai.sub(bi));
            re = FloatVector.fromArray(SPECIES, points, at + 6 * step);
            im = FloatVector.fromArray(SPECIES, points, at + 6 * step + WIDTH);
            wr = FloatVector.broadcast(SPECIES, twiddles[w + 10]);
            wi = FloatVector.broadcast(SPECIES, twiddles[w + 11]);
            ar = VECTOR.cast(re.mul(wr).sub(im.mul(wi)));
            ai = VECTOR.cast(im.mul(wr).add(re.mul(wi)));
            re = FloatVector.fromArray(SPECIES, points, at + 7 * step);
            im = FloatVector.fromArray(SPECIES, points, at + 7 * step + WIDTH);
            wr = FloatVector.broadcast(SPECIES, twiddles[w + 12]);
            wi = FloatVector.broadcast(SPECIES, twiddles[w + 13]);
            br = VECTOR.cast(re.mul(wr).sub(im.mul(wi)));
            bi = VECTOR.cast(im.mul(wr).add(re.mul(wi)));
            sr = VECTOR.cast(ar.add(br));
            si = VECTOR.cast(ai.add(bi));
            tr = VECTOR.cast(ar.sub(br));
            ti = VECTOR.cast(ai.sub(bi));
            FloatVector o0r = VECTOR.cast(pr.add(sr));
            FloatVector o0i = VECTOR.cast(pi.add(si));
            FloatVector o2r = VECTOR.cast(pr.sub(sr));
            FloatVector o2i = VECTOR.cast(pi.sub(si));
            FloatVector o1r = VECTOR.cast(qr.sub(ti));
            FloatVector o1i = VECTOR.cast(qi.add(tr));
            FloatVector o3r = VECTOR.cast(qr.add(ti));
            FloatVector o3i = VECTOR.cast(qi.sub(tr));

            VECTOR.cast(e0r.add(o0r)).intoArray(points, at);
            VECTOR.cast(e0i.add(o0i)).intoArray(points, at + WIDTH);
            VECTOR.cast(e0r.sub(o0r)).intoArray(points, at + 4 * step);
            VECTOR.cast(e0i.sub(o0i)).intoArray(points, at + 4 * step + WIDTH);
            VECTOR.cast(e2r.sub(o2i)).intoArray(points, at + 2 * step);
            VECTOR.cast(e2i.add(o2r)).intoArray(points, at + 2 * step + WIDTH);
            VECTOR.cast(e2r.add(o2i)).intoArray(points, at + 6 * step);
            VECTOR.cast(e2i.sub(o2r)).intoArray(points, at + 6 * step + WIDTH);
            wr = FloatVector.broadcast(SPECIES, ROOT_HALF);
            re = o1r.sub(o1i).mul(wr);
            im = o1r.add(o1i).mul(wr);
            VECTOR.cast(e1r.add(re)).intoArray(points, at + step);
            VECTOR.cast(e1i.add(im)).intoArray(points, at + step + WIDTH);
            VECTOR.cast(e1r.sub(re)).intoArray(points, at + 5 * step);
            VECTOR.cast(e1i.sub(im)).intoArray(points, at + 5 * step + WIDTH);
            re = o3r.sub(o3i).mul(wr);
            im = o3r.add(o3i).mul(wr);
            VECTOR.cast(e3r.sub(im)).intoArray(points, at + 3 * step);
            VECTOR.cast(e3i.add(re)).intoArray(points, at + 3 * step + WIDTH);
            VECTOR.cast(e3r.add(im)).intoArray(points, at + 7 * step);
            VECTOR.cast(e3i.sub(re)).intoArray(points, at + 7 * step + WIDTH);
        }
    }

    @Override
    public void joinTwo(float[] points, int origin, int count, int length, float[] twiddles) {
        for (int k = 0; k < count / 2; k++) {
            int j = k & (length - 1);
            int a = origin + (2 * k - j) * POINT;
            int b = a + length * POINT;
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
    public void timesConjugate(float[] points, float[] factors, float[] out) {
        for (int at = 0; at < factors.length; at += POINT) {
            FloatVector re = FloatVector.fromArray(SPECIES, points, at);
            FloatVector im = FloatVector.fromArray(SPECIES, points, at + WIDTH);
            FloatVector wr = FloatVector.fromArray(SPECIES, factors, at);
            FloatVector wi = FloatVector.fromArray(SPECIES, factors, at + WIDTH);
            VECTOR.cast(re.mul(wr).add(im.mul(wi))).intoArray(out, at);
            VECTOR.cast(im.mul(wr).sub(re.mul(wi))).intoArray(out, at + WIDTH);
        }
    }

    @Override
    public void addProducts(float[] points, float[] filter, float[] sums) {
        for (int k = 0; k < filter.length / 2; k++) {
            int at = k * POINT;
            FloatVector re = FloatVector.fromArray(SPECIES, points, at);
            FloatVector im = FloatVector.fromArray(SPECIES, points, at + WIDTH);
            FloatVector wr = FloatVector.broadcast(SPECIES, filter[2 * k]);
            FloatVector wi = FloatVector.broadcast(SPECIES, filter[2 * k + 1]);
            FloatVector sumR = FloatVector.fromArray(SPECIES, sums, at);
            FloatVector sumI = FloatVector.fromArray(SPECIES, sums, at + WIDTH);
            VECTOR.cast(re.mul(wr).add(im.mul(wi)).add(sumR)).intoArray(sums, at);
            VECTOR.cast(im.mul(wr).sub(re.mul(wi)).add(sumI)).intoArray(sums, at + WIDTH);
        }
    }

    @Override
    public void sumOfProducts(float[] points, float[] factors, int from, int to, float[] plain, float[] out) {
        FloatVector sumR = FloatVector.zero(SPECIES);
        FloatVector sumI = FloatVector.zero(SPECIES);
        for (int k = 0; k < to - from; k++) {
            int at = (from + k) * POINT;
            FloatVector re = FloatVector.fromArray(SPECIES, points, at);
            FloatVector im = FloatVector.fromArray(SPECIES, points, at + WIDTH);
            FloatVector wr = FloatVector.fromArray(SPECIES, factors, at);
            FloatVector wi = FloatVector.fromArray(SPECIES, factors, at + WIDTH);
            FloatVector pr = re.mul(wr).add(im.mul(wi));
            FloatVector pi = im.mul(wr).sub(re.mul(wi));
            wr = FloatVector.broadcast(SPECIES, plain[2 * k]);
            wi = FloatVector.broadcast(SPECIES, plain[2 * k + 1]);
            sumR = pr.mul(wr).sub(pi.mul(wi)).add(sumR);
            sumI = pi.mul(wr).add(pr.mul(wi)).add(sumI);
        }
        VECTOR.cast(sumR).intoArray(out, 0);
        VECTOR.cast(sumI).intoArray(out, WIDTH);
    }

    @Override
    public void sumsBothWays(float[] points, float[] plain, float[] out) {
        FloatVector reRe = FloatVector.zero(SPECIES);
        FloatVector reIm = FloatVector.zero(SPECIES);
        FloatVector imRe = FloatVector.zero(SPECIES);
        FloatVector imIm = FloatVector.zero(SPECIES);
        for (int k = 0; k < plain.length / 2; k++) {
            FloatVector re = FloatVector.fromArray(SPECIES, points, k * POINT);
            FloatVector im = FloatVector.fromArray(SPECIES, points, k * POINT + WIDTH);
            FloatVector wr = FloatVector.broadcast(SPECIES, plain[2 * k]);
            FloatVector wi = FloatVector.broadcast(SPECIES, plain[2 * k + 1]);
            reRe = re.mul(wr).add(reRe);
            reIm = re.mul(wi).add(reIm);
            imRe = im.mul(wr).add(imRe);
            imIm = im.mul(wi).add(imIm);
        }
        VECTOR.cast(VECTOR.cast(reRe).sub(imIm)).intoArray(out, 0);
        VECTOR.cast(VECTOR.cast(imRe).add(reIm)).intoArray(out, WIDTH);
        VECTOR.cast(VECTOR.cast(reRe).add(imIm)).intoArray(out, POINT);
        VECTOR.cast(VECTOR.cast(imRe).sub(reIm)).intoArray(out, POINT + WIDTH);
    }

    @Override
    public int nextAbove(float[] points, int origin, int from, int to, float power) {
        FloatVector limit = FloatVector.broadcast(SPECIES, power);
        for (int point = from; point < to; point++) {
            FloatVector re = FloatVector.fromArray(SPECIES, points, origin + point * POINT);
            FloatVector im = FloatVector.fromArray(SPECIES, points, origin + point * POINT + WIDTH);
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
