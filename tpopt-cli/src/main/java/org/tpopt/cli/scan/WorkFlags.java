package org.tpopt.cli.scan;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.scan.RecordingScanner;
import org.tpopt.scan.ScanPlan;
import org.tpopt.scan.ScanResult;
import picocli.CommandLine.Option;

/** The flags that say where a scan's spans are run and kept. */
final class WorkFlags {
    static final String SPARK = "spark";

    private static final Pattern SHARE = Pattern.compile("(\\d{1,9})/(\\d{1,9})");

    @Option(
            names = "--work",
            paramLabel = "DIR",
            order = 400,
            description = "Where finished spans are kept, so that a repeated command resumes. Default: the output's"
                    + " name with .spans added, if a detector has more than one span.")
    private @Nullable Path folder;

    @Option(names = "--no-work", order = 401, description = "Neither keep nor reuse finished spans.")
    private boolean forget;

    @Option(
            names = "--part",
            paramLabel = "I/N",
            order = 402,
            description = "Scan only share I, from 0, of N into --work, as one job of an array. The same command"
                    + " without --part then merges them. A second array, before that, shares out the follow-ups.")
    private @Nullable String part;

    @Option(
            names = "--spark",
            paramLabel = "MASTER",
            order = 403,
            description = "Scan on Apache Spark: local[N], spark://HOST:PORT, or 'submit' under spark-submit.")
    private @Nullable String master;

    @Option(
            names = "--executor",
            paramLabel = "NAME",
            order = 404,
            description = "What runs the spans. Default: threads.")
    private @Nullable String executor;

    String executor() {
        return executor != null ? executor : master != null ? SPARK : RecordingScanner.DEFAULT_EXECUTOR;
    }

    Options addTo(Options options) {
        return master == null ? options : options.with(SPARK + ".master", master);
    }

    void check() {
        if (master != null && !executor().equals(SPARK)) {
            throw new InputException("--spark and --executor " + executor + " contradict each other. Give one.");
        }
        if (forget && folder != null) {
            throw new InputException("--work and --no-work contradict each other. Give one.");
        }
        if (part != null && folder == null) {
            throw new InputException("--part leaves its results only in a folder. Name one with --work DIR.");
        }
    }

    boolean isPart() {
        return part != null;
    }

    /** Scans this command's share, and returns its problems. */
    List<String> runPart(ScanPlan plan) throws IOException {
        Matcher share = SHARE.matcher(Objects.requireNonNull(part));
        if (!share.matches()) {
            throw new InputException("--part is '" + part + "', but must be I/N with I from 0 to N - 1, as in 0/8.");
        }
        return plan.runPart(
                Integer.parseInt(share.group(1)), Integer.parseInt(share.group(2)), Objects.requireNonNull(folder));
    }

    ScanResult run(ScanPlan plan, Optional<Path> besideOutput) throws IOException {
        boolean worthKeeping = !forget && plan.spans() > plan.instruments().size();
        Optional<Path> chosen = Optional.ofNullable(folder).or(() -> besideOutput.filter(unused -> worthKeeping));
        return chosen.isPresent() ? plan.run(chosen.get()) : plan.run();
    }
}
