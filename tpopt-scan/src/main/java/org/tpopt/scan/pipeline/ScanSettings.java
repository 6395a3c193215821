package org.tpopt.scan.pipeline;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Options;
import org.tpopt.scan.data.LabelledInput;
import org.tpopt.scan.data.TimeSelection;
import org.tpopt.scan.spi.RankingStatistic;

/**
 * All that a request asks for, but its model.
 *
 * @param maxDelay the most seconds between a signal's arrivals at two instruments, if the user has said
 * @param slides the most time slides
 * @param backgrounds the files of other runs', to judge events by
 * @param injections the exporter's file of waveforms, to measure the sensitivity by
 */
public record ScanSettings(
        List<LabelledInput> recordings,
        SpanSettings spans,
        Optional<Double> maxDelay,
        int slides,
        List<Path> backgrounds,
        TimeSelection selection,
        Optional<Path> injections,
        RankingStatistic ranking,
        Options options) {

    /** The time slides of a scan that sets no number. */
    public static final int DEFAULT_SLIDES = 1000;

    /** The ranking statistic of a scan that names none. */
    public static final String DEFAULT_RANKING = "coherent";
}
