package org.tpopt.scan.gw;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Interruption;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.gw.LearntPlaces.Place;

/**
 * Gives samples of masses and spins their place, orientation and distance, by importance sampling. The arrival times in the two
 * loudest sites are drawn from their own likelihoods. Their difference sets a ring on the sky, around which the place is drawn evenly. That
 * seldom hits a small spot, such as one to which a site is blind, so after the first round half of the places are {@link LearntPlaces}. Each
 * draw counts by the likelihood of {@code CoherentSum}, averaged over {@link Orientations}. Sources fill flat space evenly. For one thread.
 */
final class SkySampler {
    /** The rows of a posterior. */
    private static final int SAMPLES = 1000;

    /** Each round has twice the draws of the last, until one has so many effective samples, or the most draws. That one is kept. */
    private static final int ENOUGH_SAMPLES = 500;

    private static final int MOST_DRAWS_PER_ROUND = 150_000;

    /** A place where further sites lack more than this energy is tried only now and then, and counts for more if it is. */
    private static final double SPARED_ENERGY = 2;

    /** A true source can lack this energy of each site's peak, which may be noise, and this share, since its template is not exact. */
    private static final double NOISE_PEAK_ENERGY = 6;

    private static final double MISMATCH_SHARE = 0.05;

    /** Strain gives no distance outside these Mpc, so the data were whitened or rescaled. */
    private static final Interval PLAUSIBLE_MPC = new Interval(0.01, 1e6);

    /** A binary's SNRs, with the likelihood of each arrival time in the two loudest sites. */
    private record Arrivals(
            BinaryChain.Walker walker,
            List<SourceSnrs.SiteSnrs> sites,
            List<Weights.RunningSums> times,
            double furtherEnergy,
            double peaksEnergy) {
        double drawTime(int d, SplittableRandom random) {
            int at = times.get(d).draw(random.nextDouble());
            return sites.get(d).start()
                    + (at + random.nextDouble() - 0.5) * sites.get(d).step();
        }

        /** The probability density of {@link #drawTime}, per second. */
        double timeDensity(int d, double time) {
            SourceSnrs.SiteSnrs site = sites.get(d);
            int at = (int) Math.round((time - site.start()) / site.step());
            return at < 0 || at >= site.size() ? 0 : times.get(d).share(at) / site.step();
        }
    }

    private record Sighting(Arrivals binary, Place place, Orientations.Drawn orientation, double logWeight) {
        /** Whether the one source has about the energy that the sites' own peaks have. */
        boolean fitsAllSites() {
            return orientation.y() * orientation.y() / 2
                    > (1 - MISMATCH_SHARE) * binary.peaksEnergy - NOISE_PEAK_ENERGY * binary.sites.size();
        }
    }

    private final List<Observatory> sites;

    /** Places are about the line between the two loudest sites, which light travels in so many seconds. */
    private final Direction axis;

    private final double travel;
    private final double siderealAngle;
    private final SplittableRandom random;

    SkySampler(List<String> sites, double time, SplittableRandom random) {
        this.sites = sites.stream().map(Observatory::valueOf).toList();
        axis = sites.size() == 1 ? new Direction(0, 0, 1) : this.sites.get(0).from(this.sites.get(1));
        travel = axis.length();
        siderealAngle = GpsTime.siderealAngle(time);
        this.random = random;
    }

    /** Takes each sample's SNRs at all delays. It is empty if no place fits all sites. */
    Optional<SourcePosterior> sample(BinaryChain.Chain chain, boolean cutOff, List<List<SourceSnrs.SiteSnrs>> snrs) {
        List<Arrivals> binaries = IntStream.range(0, snrs.size())
                .mapToObj(i -> arrivals(chain.samples().get(i), snrs.get(i)))
                .toList();
        List<Sighting> all = new ArrayList<>();
        for (int draws = 4 * binaries.size(); ; draws *= 2) {
            Interruption.check();
            LearntPlaces learnt = all.isEmpty()
                    ? null
                    : new LearntPlaces(
                            all.stream().map(Sighting::place).toList(),
                            weights(all).shares());
            List<Sighting> round = new ArrayList<>();
            for (int i = 0; i < draws; i++) {
                draw(binaries.get(i % binaries.size()), learnt).ifPresent(round::add);
            }
            all.addAll(round);
            double effective = round.isEmpty() ? 0 : weights(round).effectiveCount();
            if (effective >= ENOUGH_SAMPLES || 2 * draws > MOST_DRAWS_PER_ROUND) {
                if (round.stream().noneMatch(Sighting::fitsAllSites)) {
                    return Optional.empty();
                }
                List<Sighting> kept = Arrays.stream(weights(round).draw(SAMPLES, random.nextDouble()))
                        .mapToObj(round::get)
                        .toList();
                return Optional.of(
                        new SourcePosterior(rows(kept), Math.min(effective, chain.effectiveSamples()), cutOff));
            }
        }
    }

    private static Weights weights(List<Sighting> sightings) {
        return Weights.ofLogarithms(
                sightings.stream().mapToDouble(Sighting::logWeight).toArray());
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
                peaksEnergy(snrs.stream().skip(2)),
                peaksEnergy(snrs.stream()));
    }

    private static double peaksEnergy(Stream<SourceSnrs.SiteSnrs> sites) {
        return sites.mapToDouble(site -> site.energy(site.loudest())).sum();
    }

    private Optional<Sighting> draw(Arrivals binary, @Nullable LearntPlaces learnt) {
        double time = binary.drawTime(0, random);
        Place place = learnt != null && random.nextBoolean() ? learnt.draw(random) : onRing(binary, time);
        if (Math.abs(place.cosine()) > 1) {
            return Optional.empty();
        }
        double ring = ringDensity(binary, time, place);
        double logWeight = -binary.walker.logLikelihood()
                - Math.log(binary.timeDensity(0, time) * (learnt == null ? ring : (ring + learnt.density(place)) / 2));
        Direction direction = direction(place);
        double[] snrs = new double[2 * sites.size()];
        double lacking = binary.furtherEnergy - SPARED_ENERGY;
        for (int d = 0; d < sites.size(); d++) {
            double delay = sites.get(d).delay(direction) - sites.get(0).delay(direction);
            binary.sites.get(d).interpolate(time + delay, snrs, 2 * d);
            lacking -= d < 2 ? 0 : (snrs[2 * d] * snrs[2 * d] + snrs[2 * d + 1] * snrs[2 * d + 1]) / 2;
        }
        if (lacking > 0 && random.nextDouble() > Math.exp(-lacking)) {
            return Optional.empty();
        }
        Orientations.Drawn drawn = new Orientations(responses(binary, direction), snrs).draw(random);
        logWeight += Math.max(0, lacking) + drawn.logMeanLikelihood();
        return Double.isFinite(logWeight)
                ? Optional.of(new Sighting(binary, place, drawn, logWeight))
                : Optional.empty();
    }

    /** Its cosine is beyond 1 if no place gives the two arrival times. */
    private Place onRing(Arrivals binary, double time) {
        double cosine = sites.size() == 1 ? random.nextDouble(-1, 1) : (binary.drawTime(1, random) - time) / travel;
        return new Place(cosine, random.nextDouble());
    }

    /** Against an even sky, on which the second site's delay is even between -travel and travel. */
    private double ringDensity(Arrivals binary, double time, Place place) {
        return sites.size() == 1 ? 1 : 2 * travel * binary.timeDensity(1, time + place.cosine() * travel);
    }

    private Direction direction(Place place) {
        return axis.tilted(place.cosine(), 2 * Math.PI * place.turn());
    }

    /** As {@link Observatory#response} gives them, but the sites share the axes, whose sines are much of a draw's cost. */
    private List<Orientations.Response> responses(Arrivals binary, Direction direction) {
        double latitude = direction.latitude();
        double longitude = direction.longitude();
        Direction west = Direction.level(latitude, longitude, -Math.PI / 2);
        Direction north = Direction.level(latitude, longitude, 0);
        List<Orientations.Response> responses = new ArrayList<>(sites.size());
        for (int d = 0; d < sites.size(); d++) {
            double loudness = binary.sites.get(d).loudness();
            responses.add(new Orientations.Response(
                    loudness * sites.get(d).plus(west, north),
                    loudness * sites.get(d).cross(west, north)));
        }
        return responses;
    }

    private float[] rows(List<Sighting> kept) {
        double[] distances = kept.stream()
                .mapToDouble(one -> one.orientation.loudness() / optimalSnr(one.orientation.y()))
                .toArray();
        boolean isStrain = PLAUSIBLE_MPC.contains(Quantiles.of(distances, 0.5));
        int width = SourcePosterior.NAMES.size();
        float[] rows = new float[kept.size() * width];
        for (int i = 0; i < kept.size(); i++) {
            Sighting one = kept.get(i);
            Binary binary = Binary.of(one.binary.walker.variables());
            Direction direction = direction(one.place);
            double ra = direction.longitude() + siderealAngle;
            double[] row = {
                binary.mass1(),
                binary.mass2(),
                binary.chirpMass(),
                binary.effectiveSpin(),
                isStrain ? distances[i] : Double.NaN,
                ra - 2 * Math.PI * Math.floor(ra / (2 * Math.PI)),
                direction.latitude(),
                Math.acos(one.orientation.cosine()),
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
