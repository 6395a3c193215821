package org.tpopt.train.paper;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Compute;
import org.tpopt.api.Kernel;
import org.tpopt.api.Matrix;
import org.tpopt.api.Option;
import org.tpopt.api.Progress;
import org.tpopt.core.math.Seeds;
import org.tpopt.core.unrolled.Layer;
import org.tpopt.core.unrolled.Network;
import org.tpopt.core.unrolled.UnrolledDetector;
import org.tpopt.train.common.FitJob;
import org.tpopt.train.common.PrincipalSubspace;

/** The method as published: embed, quantise, estimate and smooth Jacobians, search greedily, then train. */
public final class PaperFit {
    /** The options, which are read under the scope {@code paper}. */
    public static final List<Option<?>> OPTIONS = PaperSettings.OPTIONS;

    /** A subspace with more than one direction in this many samples, a round value, saves too little to be worth it. */
    private static final int LEAST_SAVING = 3;
    /** A layer's steps, their gradient and Adam's two moments. */
    private static final int COPIES_IN_TRAINING = 4;

    private PaperFit() {}

    public static UnrolledDetector fit(FitJob job) {
        PaperSettings settings = PaperSettings.of(job.settings());
        Compute compute = job.compute();
        Kernel.Profile kernel = job.services().profile();
        long seed = job.settings().seed();
        double noise = job.settings().noise();

        EmbeddedAnchors anchors;
        Matrix starts;
        Optional<Matrix> basis;
        TrainingSet samples;
        List<Layer> layers;
        try (Progress.Task task = job.progress().start("Anchors and Jacobians", 4)) {
            Matrix whole = job.examples().signals();
            basis = basis(whole, settings.spanLoss(), seed, compute);
            Matrix signals =
                    basis.map(rows -> compute.multiplyTransposed(whole, rows)).orElse(whole);
            task.advance(1);

            Matrix embedded = job.services().embed(signals, settings.dimension(), Seeds.derive(seed, "embedding", 0));
            anchors = settings.grid()
                    ? EmbeddedAnchors.onGrid(embedded, settings.anchorCount(), compute)
                    : EmbeddedAnchors.sampled(embedded, settings.anchorCount(), seed);
            starts = anchors.starts(settings.starts(), seed, compute);
            int count = noise == 0 ? Math.min(settings.samples(), signals.rows()) : settings.samples();
            requireRoom(settings, anchors.count(), count, signals.columns(), whole);
            Matrix templates = signals.select(anchors.examples());
            samples = TrainingSet.draw(signals, templates, anchors.coordinates(), starts, count, noise, seed, compute);
            task.advance(1);

            Matrix jacobians = Jacobians.estimate(anchors, embedded, signals, job.services());
            task.advance(1);
            layers = GreedySearch.layers(jacobians, anchors, samples, kernel, settings, compute);
            task.advance(1);
        }
        if (layers.isEmpty()) {
            job.progress().note("The budget leaves no room for a layer, so each search ends at its start.");
        } else if (settings.epochs() > 0) {
            layers = Training.run(layers, anchors.tree(), samples, settings, job);
        }

        int neighbours = Math.min(settings.testNeighbours(), anchors.count());
        AnchorTemplates readOut = AnchorTemplates.nearest(job.examples(), anchors);
        if (settings.refitted()) {
            int[] ends = AnchorTemplates.ends(layers, anchors.tree(), samples, neighbours, kernel, compute);
            readOut = readOut.refitted(job.examples(), samples, ends, compute);
        }
        Network network = new Network(
                anchors.coordinates(),
                readOut.templates(),
                readOut.parameters(),
                starts,
                basis,
                layers,
                neighbours,
                job.services().kernel().name(),
                Network.optionsOf(job.services().kernel(), job.services().options()));
        return new UnrolledDetector(network, kernel, compute);
    }

    /** The directions in which to train; empty to train on the samples themselves. */
    private static Optional<Matrix> basis(Matrix signals, double loss, long seed, Compute compute) {
        int maxRank = signals.columns() / LEAST_SAVING;
        if (loss == 0 || maxRank == 0) {
            return Optional.empty();
        }
        PrincipalSubspace subspace = PrincipalSubspace.holding(signals, loss, maxRank, seed, compute);
        boolean holds =
                subspace.rank() < maxRank || Arrays.stream(subspace.energies()).sum() >= 1 - loss;
        return holds ? Optional.of(subspace.basis()) : Optional.empty();
    }

    private static void requireRoom(PaperSettings settings, int anchors, int samples, int width, Matrix examples) {
        double rows = (double) anchors * settings.dimension();
        double copies = settings.layers() * (settings.epochs() > 0 ? COPIES_IN_TRAINING : 1.0);
        double training = rows * width * Math.max(copies, settings.layers() + GreedySearch.levels(settings) + 2.0);
        double tape = (settings.dimension() + 1.0)
                * settings.layers()
                * settings.trainNeighbours()
                * Math.min(settings.batch(), samples);
        double detector = rows * examples.columns() * settings.layers();
        double data = (double) samples * width + (double) examples.rows() * examples.columns();
        Network.requireRoom(
                data + Math.max(training + tape, detector),
                "The paper preset, with " + settings.layers() + " layers, " + anchors + " anchors and " + samples
                        + " samples,",
                "Lower `budget`, paper.anchor-count or paper.samples");
    }
}
