package org.tpopt.scan.gw;

import java.util.List;
import java.util.SplittableRandom;
import org.tpopt.scan.dsp.SineTable;

/**
 * The likelihood of a source at one place, averaged over its inclination and polarisation by importance sampling.
 *
 * <p>An orientation gives the plus and cross polarisations two complex amplitudes a. The sites see F a, where F has a row for
 * each: its antenna patterns times its loudness. With F'F = C'C, all that matters is in two dimensions, where the source is
 * u = C a and the SNRs z are v = C'^-1 F' z. Then b = |u|^2 and y = |v u*| / |u|.
 *
 * <p>Half of the orientations come from the prior. Those seldom fit a signal that is loud, or that one site has and another
 * lacks. So the other half are fits to the data with fresh noise n added: u = v + n.
 */
final class Orientations {
    /** So many are drawn in each of the two ways. */
    private static final int DRAWS = 4;

    /** This share of its trace is added to the diagonal of F'F, which is singular for one site. */
    private static final double RIDGE = 1e-10;

    /** A row of F. */
    record Response(double plus, double cross) {}

    /**
     * One orientation, drawn by its likelihood, with the mean likelihood of all.
     *
     * @param cosine of the inclination
     * @param y the network SNR that is measured
     * @param loudness the network SNR that the source would have at 1 Mpc
     */
    record Drawn(double cosine, double y, double loudness, double logMeanLikelihood) {}

    private record Oriented(double cosine, double ySquared, double b) {}

    private record Complex(double re, double im) {
        Complex addScaled(double factor, Complex other) {
            return new Complex(re + factor * other.re, im + factor * other.im);
        }

        Complex times(double factor) {
            return new Complex(factor * re, factor * im);
        }

        double squared() {
            return re * re + im * im;
        }
    }

    /** The upper triangle of C. */
    private final double c11;

    private final double c12;
    private final double c22;
    private final Complex v1;
    private final Complex v2;

    /** Takes the rows of F, and the real and imaginary parts of each site's SNR in turn. */
    Orientations(List<Response> responses, double[] snrs) {
        double plusPlus = 0;
        double plusCross = 0;
        double crossCross = 0;
        Complex plusSnr = new Complex(0, 0);
        Complex crossSnr = new Complex(0, 0);
        for (int d = 0; d < responses.size(); d++) {
            Response f = responses.get(d);
            Complex z = new Complex(snrs[2 * d], snrs[2 * d + 1]);
            plusPlus += f.plus() * f.plus();
            plusCross += f.plus() * f.cross();
            crossCross += f.cross() * f.cross();
            plusSnr = plusSnr.addScaled(f.plus(), z);
            crossSnr = crossSnr.addScaled(f.cross(), z);
        }
        double ridge = RIDGE * (plusPlus + crossCross);
        c11 = Math.sqrt(plusPlus + ridge);
        c12 = plusCross / c11;
        c22 = Math.sqrt(crossCross + ridge - c12 * c12);
        v1 = plusSnr.times(1 / c11);
        v2 = crossSnr.addScaled(-c12, v1).times(1 / c22);
    }

    /** The mean likelihood is an unbiased estimate. Its logarithm is not finite if no site responds. */
    Drawn draw(SplittableRandom random) {
        double most = v1.squared() + v2.squared();
        double sum = 0;
        Oriented chosen = new Oriented(0, 0, 0);
        for (int i = 0; i < 2 * DRAWS; i++) {
            Oriented one = i < DRAWS ? fromPrior(random) : fromFit(random);
            double fit = Math.exp((one.ySquared - most) / 2);
            double likelihood = one.b * Math.sqrt(one.b) * SourceModel.overDistance(one.ySquared) * fit;
            // Against an even spread, the direction of v + n has the density (1 + y^2 / 2) exp((y^2 - |v|^2) / 2).
            // Against the prior, that spread has the density det(C)^2 sin^6(inclination) / (4 b^2).
            double sineSquared = 1 - one.cosine * one.cosine;
            double area = c11 * c22 / (2 * one.b);
            double fitsOverPrior = (1 + one.ySquared / 2) * fit * area * area * sineSquared * sineSquared * sineSquared;
            double weight = likelihood / (DRAWS * (1 + fitsOverPrior));
            sum += weight;
            if (random.nextDouble() * sum < weight) {
                chosen = one;
            }
        }
        return new Drawn(chosen.cosine, Math.sqrt(chosen.ySquared), Math.sqrt(chosen.b), most / 2 + Math.log(sum));
    }

    private Oriented fromPrior(SplittableRandom random) {
        double c = random.nextDouble(-1, 1);
        int twiceAngle = random.nextInt();
        double cos = SineTable.cos(twiceAngle);
        double sin = SineTable.sin(twiceAngle);
        Complex plus = new Complex((1 + c * c) / 2 * cos, c * sin);
        Complex cross = new Complex((1 + c * c) / 2 * sin, -c * cos);
        return seen(c, plus.times(c11).addScaled(c12, cross), cross.times(c22));
    }

    /**
     * The circular polarisations (plus + i cross) / 2 and (plus - i cross) / 2 have the sizes (1 + c)^2 / 4 and
     * (1 - c)^2 / 4 at 1 Mpc. So the roots of a fit's two sizes give the cosine c, and their sum gives the fit's scale.
     */
    private Oriented fromFit(SplittableRandom random) {
        Complex u1 = new Complex(v1.re + random.nextGaussian(), v1.im + random.nextGaussian());
        Complex u2 = new Complex(v2.re + random.nextGaussian(), v2.im + random.nextGaussian());
        Complex cross = u2.times(1 / c22);
        Complex plus = u1.addScaled(-c12, cross).times(1 / c11);
        Complex iCross = new Complex(-cross.im, cross.re);
        double right = Math.sqrt(Math.sqrt(plus.addScaled(1, iCross).squared()) / 2);
        double left = Math.sqrt(Math.sqrt(plus.addScaled(-1, iCross).squared()) / 2);
        double shrink = 1 / ((right + left) * (right + left));
        return seen((right - left) / (right + left), u1.times(shrink), u2.times(shrink));
    }

    private Oriented seen(double cosine, Complex u1, Complex u2) {
        double b = u1.squared() + u2.squared();
        double re = v1.re * u1.re + v1.im * u1.im + v2.re * u2.re + v2.im * u2.im;
        double im = v1.im * u1.re - v1.re * u1.im + v2.im * u2.re - v2.re * u2.im;
        return new Oriented(cosine, (re * re + im * im) / b, b);
    }
}
