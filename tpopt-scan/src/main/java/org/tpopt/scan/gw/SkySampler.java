package org.tpopt.scan.gw;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Interruption;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.SineTable;
import org.tpopt.scan.dsp.Weights;

/**
 * Gives samples of masses and spins their place, orientation and distance, by importance sampling. The arrival times in the two
 * loudest sites are drawn from their own likelihoods. Their difference sets a ring on the sky, around which the place is drawn evenly. Each
 * such draw then counts by the likelihood of {@code CoherentSum}, averaged over some orientations. Sources fill flat space evenly. For one thread.
 */
final class SkySampler {
    /** The rows of a posterior. */
    private static final int SAMPLES = 1000;

    /** Drawing goes on until there are so many effective samples, or the most draws are made. */
    private static final int ENOUGH_SAMPLES = 500;

    private static final int MOST_DRAWS = 1_500_000;

    /** It ends sooner if the most draws would give fewer than this, as for a signal with an SNR in the hundreds. */
    private static final int HOPELESS_SAMPLES = 20;

    /** The orientations that are tried at each place. */
    private static final int ORIENTATIONS = 32;

    /** A place where further sites lack more than this energy is tried only now and then, and counts for more if it is. */
    private static final double SPARED_ENERGY = 2;

    /** Strain gives no distance outside these Mpc, so the data were whitened or rescaled. */
    private static final Interval PLAUSIBLE_MPC = new Interval(0.01, 1e6);

    /** A binary's SNRs, with the likelihood of each arrival time in the two loudest sites. */
    private record Arrivals(
            BinaryChain.Walker walker,
            List<SourceSnrs.SiteSnrs> sites,
            List<Weights.RunningSums> times,
            double furtherEnergy) {}

    /** A source, whose network SNR is y, and would be {@code loudness} at 1 Mpc. */
    private record Sighting(
            Arrivals binary, Direction place, double cosine, double y, double loudness, double logWeight) {}

    private final List<Observatory> sites;
    private final double siderealAngle;
    private final SplittableRandom random;

    SkySampler(List<String> sites, double time, SplittableRandom random) {
        this.sites = sites.stream().map(Observatory::valueOf).toList();
        siderealAngle = GpsTime.siderealAngle(time);
        this.random = random;
    }

    /** Takes each sample's SNRs at all delays. It is empty if no place fits them. */
    Optional<SourcePosterior> sample(BinaryChain.Chain chain, boolean cutOff, List<List<SourceSnrs.SiteSnrs>> snrs) {
        List<Arrivals> binaries = IntStream.range(0, snrs.size())
                .mapToObj(i -> arrivals(chain.samples().get(i), snrs.get(i)))
                .toList();
        List<Sighting> drawn = new ArrayList<>();
        for (int made = 0, rounds = 4; ; rounds *= 2) {
            Interruption.check();
            for (int i = 0; i < rounds * binaries.size(); i++, made++) {
                draw(binaries.get(i % binaries.size())).ifPresent(drawn::add);
            }
            if (drawn.isEmpty() && 2 * made < MOST_DRAWS) {
                continue;
            }
            if (drawn.isEmpty()) {
                return Optional.empty();
            }
            Weights weights = Weights.ofLogarithms(
                    drawn.stream().mapToDouble(Sighting::logWeight).toArray());
            double effective = 1
                    / Arrays.stream(weights.shares())
                            .map(share -> share * share)
                            .sum();
            boolean hopeless = effective * MOST_DRAWS / made < HOPELESS_SAMPLES;
            if (effective >= ENOUGH_SAMPLES || hopeless || 2 * made >= MOST_DRAWS) {
                List<Sighting> kept = Arrays.stream(weights.draw(SAMPLES, random.nextDouble()))
                        .mapToObj(drawn::get)
                        .toList();
                return Optional.of(
                        new SourcePosterior(rows(kept), Math.min(effective, chain.effectiveSamples()), cutOff));
            }
        }
    }

    private static Arrivals arrivals(BinaryChain.Walker walker, List<SourceSnrs.SiteSnrs> snrs) {
        return new Arrivals(
                walker,
                snrs,
                snrs.stream()
                        .limit(2)
                        .map(site -> Weights.ofLogarithms(IntStream.range(0, site.size())
                                        .mapToDouble(site::energy)
                                        .toArray())
                                .runningSums())
                        .toList(),
                snrs.stream()
                        .skip(2)
                        .mapToDouble(site -> site.energy(site.loudest()))
                        .sum());
    }

    private Optional<Sighting> draw(Arrivals binary) {
        double logWeight = -binary.walker.logLikelihood();
        double[] times = new double[binary.times.size()];
        for (int d = 0; d < times.length; d++) {
            SourceSnrs.SiteSnrs site = binary.sites.get(d);
            int at = binary.times.get(d).draw(random.nextDouble());
            times[d] = site.start() + (at + random.nextDouble() - 0.5) * site.step();
            logWeight += binary.times.get(d).logSum() - site.energy(at);
        }
        Observatory first = sites.get(0);
        boolean alone = sites.size() == 1;
        double cosine = alone ? random.nextDouble(-1, 1) : (times[1] - times[0]) / first.travel(sites.get(1));
        if (Math.abs(cosine) > 1) {
            return Optional.empty();
        }
        Direction place = (alone ? new Direction(0, 0, 1) : first.from(sites.get(1)))
                .tilted(cosine, random.nextDouble(2 * Math.PI));
        double[] snrs = new double[2 * sites.size()];
        double lacking = binary.furtherEnergy - SPARED_ENERGY;
        for (int d = 0; d < sites.size(); d++) {
            binary.sites.get(d).interpolate(times[0] + sites.get(d).delay(place) - first.delay(place), snrs, 2 * d);
            lacking -= d < 2 ? 0 : (snrs[2 * d] * snrs[2 * d] + snrs[2 * d + 1] * snrs[2 * d + 1]) / 2;
        }
        return lacking > 0 && random.nextDouble() > Math.exp(-lacking)
                ? Optional.empty()
                : oriented(binary, place, snrs, logWeight + Math.max(0, lacking));
    }

    /** One of some orientations, by its likelihood, which stands for them all. */
    private Optional<Sighting> oriented(Arrivals binary, Direction place, double[] snrs, double logWeight) {
        List<SourceModel.SiteResponse> responses = sites.stream()
                .map(site -> site.response(place.latitude(), place.longitude(), 0))
                .toList();
        double most = Arrays.stream(snrs).map(part -> part * part).sum();
        double sum = 0;
        double[] chosen = new double[3];
        for (int i = 0; i < ORIENTATIONS; i++) {
            double c = random.nextDouble(-1, 1);
            int twiceAngle = random.nextInt();
            double re = 0;
            double im = 0;
            double b = Double.MIN_NORMAL;
            for (int d = 0; d < sites.size(); d++) {
                SourceModel.SiteResponse f = responses.get(d);
                double loudness = binary.sites.get(d).loudness();
                double plus = loudness
                        * (1 + c * c)
                        / 2
                        * (f.plus() * SineTable.cos(twiceAngle) + f.cross() * SineTable.sin(twiceAngle));
                double cross =
                        -loudness * c * (f.cross() * SineTable.cos(twiceAngle) - f.plus() * SineTable.sin(twiceAngle));
                re += snrs[2 * d] * plus + snrs[2 * d + 1] * cross;
                im += snrs[2 * d + 1] * plus - snrs[2 * d] * cross;
                b += plus * plus + cross * cross;
            }
            double ySquared = (re * re + im * im) / b;
            double likelihood = b * Math.sqrt(b) * SourceModel.overDistance(ySquared) * Math.exp((ySquared - most) / 2);
            sum += likelihood;
            if (random.nextDouble() * sum < likelihood) {
                chosen = new double[] {c, Math.sqrt(ySquared), Math.sqrt(b)};
            }
        }
        return sum > 0
                ? Optional.of(new Sighting(
                        binary, place, chosen[0], chosen[1], chosen[2], logWeight + most / 2 + Math.log(sum)))
                : Optional.empty();
    }

    private float[] rows(List<Sighting> kept) {
        double[] distances = kept.stream()
                .mapToDouble(one -> one.loudness / optimalSnr(one.y))
                .toArray();
        boolean isStrain = PLAUSIBLE_MPC.contains(Quantiles.of(distances, 0.5));
        int width = SourcePosterior.NAMES.size();
        float[] rows = new float[kept.size() * width];
        for (int i = 0; i < kept.size(); i++) {
            Sighting one = kept.get(i);
            Binary binary = Binary.of(one.binary.walker.variables());
            double ra = one.place.longitude() + siderealAngle;
            double[] row = {
                binary.mass1(),
                binary.mass2(),
                binary.chirpMass(),
                binary.effectiveSpin(),
                isStrain ? distances[i] : Double.NaN,
                ra - 2 * Math.PI * Math.floor(ra / (2 * Math.PI)),
                one.place.latitude(),
                Math.acos(one.cosine),
                binary.spin1(),
                binary.spin2()
            };
            for (int j = 0; j < width; j++) {
                rows[i * width + j] = (float) row[j];
            }
        }
        return rows;
    }

    /**
     * Given a measured SNR y, the optimal one r has about the density r^-4.5 exp(-(r - y)^2 / 2). That rises again towards 0, where there is
     * no signal to speak of, so r is kept above y / 2.
     */
    private double optimalSnr(double y) {
        double peak = Math.max(y / 2, y - 4.5 / y);
        int steps = 64;
        double[] logDensities = new double[steps];
        double least = Math.max(y / 2, peak - 4);
        double step = (peak + 4 - least) / steps;
        Arrays.setAll(
                logDensities,
                i -> -4.5 * Math.log(least + (i + 0.5) * step) - Math.pow(least + (i + 0.5) * step - y, 2) / 2);
        return least
                + (Weights.ofLogarithms(logDensities).draw(1, random.nextDouble())[0] + random.nextDouble()) * step;
    }
}
