package org.tpopt.train.paper;

import java.util.List;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.train.FitSettings;

/** The preset's options, read and checked. The defaults are the paper's for gravitational waves. */
record PaperSettings(
        int dimension,
        boolean grid,
        int anchorCount,
        int starts,
        int layers,
        int trainNeighbours,
        int testNeighbours,
        int samples,
        int epochs,
        int batch,
        double learningRate,
        boolean smoothing,
        boolean refitted,
        double spanLoss) {
    private static final Option<Integer> DIMENSION = Option.integer(
                    "dimension", "coordinates of the embedding, d", 1, 64)
            .withDefault(2);
    private static final Option<String> ANCHORS = Option.choice(
            "anchors",
            "where the anchors lie; by default on a grid up to d = 2, and sampled beyond",
            "grid",
            "sampled");
    private static final Option<Integer> ANCHOR_COUNT =
            Option.integer("anchor-count", "cells of the grid (by default 900), or sampled anchors (1000)", 1, 20_000);
    private static final Option<Integer> STARTS = Option.integer("starts", "searches for each observation, M", 1, 1024)
            .withDefault(1);
    private static final Option<Integer> TRAIN_NEIGHBOURS = Option.integer(
                    "train-neighbours", "anchors interpolated in a layer during training, m", 1, 64)
            .withDefault(4);
    private static final Option<Integer> TEST_NEIGHBOURS = Option.integer(
                    "test-neighbours", "anchors interpolated in a layer during detection", 1, 64)
            .withDefault(1);
    private static final Option<Integer> SAMPLES = Option.integer(
                    "samples", "noisy signals to train on; without noise, each example at most once", 1, 100_000_000)
            .withDefault(100_000);
    private static final Option<Integer> EPOCHS = Option.integer(
                    "epochs", "passes of Adam over the samples; 0 leaves the layers untrained", 0, 100_000)
            .withDefault(10);
    private static final Option<Integer> BATCH =
            Option.integer("batch", "samples in a step of Adam", 1, 100_000).withDefault(1000);
    private static final Option<Double> LEARNING_RATE = Option.real(
                    "learning-rate", "Adam's constant learning rate", 1e-9, 1)
            .withDefault(1e-2);
    private static final Option<Boolean> SMOOTHING = Option.flag(
                    "smoothing", "smooth the Jacobians, from coarse to fine")
            .withDefault(true);
    private static final Option<String> READ_OUT = Option.choice(
                    "read-out",
                    "an anchor's template: its nearest example, or the mean of the signals that end there",
                    "nearest",
                    "refitted")
            .withDefault("nearest");
    private static final Option<Double> SPAN_LOSS = Option.real(
                    "span-loss",
                    "the share of energy left out of the subspace in which it trains; 0 for all samples",
                    0,
                    0.5)
            .withDefault(1e-4);

    static final List<Option<?>> OPTIONS = List.of(
            DIMENSION,
            ANCHORS,
            ANCHOR_COUNT,
            STARTS,
            TRAIN_NEIGHBOURS,
            TEST_NEIGHBOURS,
            SAMPLES,
            EPOCHS,
            BATCH,
            LEARNING_RATE,
            SMOOTHING,
            READ_OUT,
            SPAN_LOSS);

    /** A round value: 9 inner products at the defaults. */
    private static final int LAYERS_WITHOUT_BUDGET = 4;

    static PaperSettings of(FitSettings settings) {
        Options options = settings.options().scopedTo("paper");
        int dimension = options.get(DIMENSION);
        int starts = options.get(STARTS);
        int testNeighbours = options.get(TEST_NEIGHBOURS);
        boolean grid = options.find(ANCHORS).map("grid"::equals).orElse(dimension <= 2);
        int layers = LAYERS_WITHOUT_BUDGET;
        if (settings.budget().isPresent()) {
            int budget = settings.budget().getAsInt();
            if (budget < starts) {
                throw new InputException("`budget` is " + budget + ", but " + starts
                        + " starts take an inner product each. Raise the budget or lower paper.starts.");
            }
            layers = (budget / starts - 1) / (dimension * testNeighbours);
        }
        return new PaperSettings(
                dimension,
                grid,
                options.find(ANCHOR_COUNT).orElse(grid ? 900 : 1000),
                starts,
                layers,
                options.get(TRAIN_NEIGHBOURS),
                testNeighbours,
                options.get(SAMPLES),
                options.get(EPOCHS),
                options.get(BATCH),
                options.get(LEARNING_RATE),
                options.get(SMOOTHING),
                options.get(READ_OUT).equals("refitted"),
                options.get(SPAN_LOSS));
    }
}
