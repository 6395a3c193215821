package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.tpopt.api.Progress;

/**
 * Sorts the examples of one label into clusters, each of which a chart can serve. An example belongs to a mean if they
 * match well, as far as its noise can tell. The first mean that is tried is that of all, which is how signals that are each too faint to compare
 * come together. Each later one grows from the loudest example that is left. The time goes as the examples times the clusters.
 */
record ExampleClusterer(ShapeMatcher matcher, PhaseFreedom freedom) {
    /** Fewer marks are no cluster: each serves as it is. */
    static final int FEWEST_MEMBERS = 4;

    /** The match of a member with its mean. A chart's directions leave about the square of that mismatch. */
    private static final double LEAST_MATCH = 0.9;

    /** Noise explains a residual up to so many standard deviations above its mean. */
    private static final double NOISE_SIGMAS = 3.5;

    /**
     * For each member, the share of their energy that a cluster's mean may leave. Few marks cannot show directions to make up
     * for that, and must do as well as a bank of them.
     */
    private static final double MISMATCH_PER_MEMBER = 0.005;

    /** A mark is moved only for this much energy over its noise, or faint ones would be aligned on their noise. */
    private static final double LEAST_ALIGNING_GAIN = 10;

    /** The examples on which a new mean is tried, and from which it is made until it is final. */
    private static final int TRIED_EXAMPLES = 150;

    /** Those from which the final mean is made. More would leave it no cleaner than matters. */
    private static final int AVERAGED_EXAMPLES = 1000;

    /** The times that a mean is made from its members, and they are sought again. */
    private static final int ROUNDS = 2;

    /** An example that matches a first mean less than this will not belong to a later one. */
    private static final double HOPELESS_MATCH = 0.6;

    /** The clusters, and the examples that are in none. */
    record Clustering(List<ExampleCluster> clusters, List<MarkExample> strays) {}

    /** The task advances by one for each example. */
    Clustering of(List<MarkExample> examples, Progress.Task task) {
        List<ExampleCluster> clusters = new ArrayList<>();
        List<MarkExample> strays = new ArrayList<>();
        List<MarkExample> left = new ArrayList<>(examples);
        boolean copies = examples.get(0).noise() == 0;
        int fewest = copies ? 1 : FEWEST_MEMBERS;
        if (!copies && left.size() >= fewest) {
            grown(left, left, fewest).ifPresent(cluster -> take(cluster, clusters, left));
        }
        task.advance(examples.size() - left.size());
        Set<MarkExample> taken = Collections.newSetFromMap(new IdentityHashMap<>());
        for (MarkExample seed : left.stream()
                .sorted(Comparator.comparingDouble(one -> -one.shape().energy() * one.weight()))
                .toList()) {
            if (!taken.contains(seed)) {
                int before = left.size();
                Optional<ExampleCluster> cluster =
                        left.size() < fewest ? Optional.empty() : grown(List.of(seed), left, fewest);
                cluster.ifPresent(found -> {
                    take(found, clusters, left);
                    found.members().forEach(member -> taken.add(member.example()));
                });
                if (taken.add(seed)) {
                    strays.add(seed);
                    left.removeIf(seed::equals);
                }
                task.advance(before - left.size());
            }
        }
        return new Clustering(clusters, strays);
    }

    private static void take(ExampleCluster cluster, List<ExampleCluster> clusters, List<MarkExample> left) {
        clusters.add(cluster);
        Set<MarkExample> members = Collections.newSetFromMap(new IdentityHashMap<>());
        cluster.members().forEach(member -> members.add(member.example()));
        left.removeIf(members::contains);
    }

    /** The cluster that grows, among some examples, from the plain mean of the seeds. */
    private Optional<ExampleCluster> grown(List<MarkExample> seeds, List<MarkExample> among, int fewest) {
        ExampleCluster cluster = ExampleCluster.of(
                seeds.stream()
                        .map(seed -> new ExampleCluster.ClusterMember(seed, 0, 0, 1))
                        .toList(),
                TRIED_EXAMPLES,
                matcher);
        List<MarkExample> tried = ExampleCluster.spread(among, TRIED_EXAMPLES);
        for (int round = 0; round <= ROUNDS; round++) {
            List<ExampleCluster.ClusterMember> members = new ArrayList<>();
            List<MarkExample> hopeful = new ArrayList<>();
            for (MarkExample example : round == 1 ? among : tried) {
                ShapeMatcher.ShapeMatch match = match(example, cluster);
                boolean belongs = belongs(example, match, cluster);
                if (belongs) {
                    members.add(member(example, match));
                }
                if (belongs || match.match() > HOPELESS_MATCH) {
                    hopeful.add(example);
                }
            }
            tried = hopeful;
            // The few that were tried may all be far from a copy, which at least belongs to itself.
            if (round == 0 && members.isEmpty() && fewest == 1) {
                continue;
            }
            if (members.size() < (round == 0 ? Math.min(2, fewest) : fewest)) {
                return Optional.empty();
            }
            cluster = ExampleCluster.of(members, round == ROUNDS ? AVERAGED_EXAMPLES : TRIED_EXAMPLES, matcher);
        }
        return Optional.of(cluster).filter(grown -> fewest == 1 || isTight(grown));
    }

    ShapeMatcher.ShapeMatch match(MarkExample example, ExampleCluster cluster) {
        return matcher.of(example.shape(), cluster.shape(), freedom, LEAST_ALIGNING_GAIN * example.noise());
    }

    static ExampleCluster.ClusterMember member(MarkExample example, ShapeMatcher.ShapeMatch match) {
        return new ExampleCluster.ClusterMember(example, match.delay(), match.phase(), match.amplitude());
    }

    private boolean belongs(MarkExample example, ShapeMatcher.ShapeMatch match, ExampleCluster cluster) {
        double degrees = matcher.degrees(example.shape().samples());
        // The mean's own noise adds to its energy, and nothing to the product.
        double explained = match.product()
                * match.product()
                / Math.max(match.energy() / 2, match.energy() - cluster.noiseEnergy(matcher));
        double left = example.shape().energy()
                - explained
                - example.noise() * (degrees + NOISE_SIGMAS * Math.sqrt(2 * degrees));
        return match.product() > 0 && left <= (1 / (LEAST_MATCH * LEAST_MATCH) - 1) * explained;
    }

    /** Together, its members tell far better than each whether they are alike. */
    private boolean isTight(ExampleCluster cluster) {
        int count = cluster.members().size();
        double explained = 0;
        double left = 0;
        double variance = 0;
        for (ExampleCluster.ClusterMember member : cluster.members()) {
            MarkExample example = member.example();
            double own = match(example, cluster).product() * member.amplitude();
            double degrees = matcher.degrees(example.shape().samples());
            explained += own;
            // The mean holds a part of each member's noise, and of its mismatch.
            left += (example.shape().energy() - own) * count / (count - 1) - example.noise() * degrees;
            variance += 2 * degrees * example.noise() * example.noise();
        }
        return left <= MISMATCH_PER_MEMBER * count * explained + NOISE_SIGMAS * Math.sqrt(variance);
    }
}
