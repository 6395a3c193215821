package org.tpopt.cli.scan;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;
import org.tpopt.cli.Outputs;
import org.tpopt.core.io.Fingerprints;
import org.tpopt.scan.run.Plan;
import org.tpopt.scan.run.SpanExecutor;
import org.tpopt.scan.run.SpanStore;
import picocli.CommandLine.Option;

/** The options that say where a scan's spans are run and kept. */
final class WorkOptions {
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
                    + " without --part then merges them.")
    private @Nullable String part;

    @Option(
            names = "--spark",
            paramLabel = "MASTER",
            order = 403,
            description = "Scan on Apache Spark: local[N], spark://HOST:PORT, or 'submit' under spark-submit.")
    private @Nullable String master;

    void check() {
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

    /** The spans that this command runs. */
    Plan share(Plan plan) {
        if (part == null) {
            return plan;
        }
        Matcher share = SHARE.matcher(part);
        if (!share.matches() || Integer.parseInt(share.group(1)) >= Integer.parseInt(share.group(2))) {
            throw new InputException("--part is '" + part + "', but must be I/N with I from 0 to N - 1, as in 0/8.");
        }
        return plan.share(Integer.parseInt(share.group(1)), Integer.parseInt(share.group(2)));
    }

    Optional<SpanStore> store(Plan plan, Optional<Path> besideOutput, Cluster.Work work) throws IOException {
        boolean worthKeeping = !forget && plan.spans().size() > plan.detectors().size();
        Optional<Path> chosen = Optional.ofNullable(folder).or(() -> besideOutput.filter(unused -> worthKeeping));
        if (chosen.isEmpty()) {
            return Optional.empty();
        }
        StringBuilder reading = new StringBuilder(new TreeMap<>(work.options()).toString());
        for (Path plugins : work.plugins()) {
            reading.append(' ').append(Fingerprints.ofInput(plugins.toString()));
        }
        return Optional.of(
                new SpanStore(Outputs.folder(chosen.get()), work.model(), work.settings(), reading.toString()));
    }

    /** The cluster's executor, if one was asked for. */
    Optional<SpanExecutor> cluster(Cluster.Work work) {
        return Optional.ofNullable(master)
                .map(url -> ServiceLoader.load(Cluster.class)
                        .findFirst()
                        .orElseThrow(() -> new InputException("--spark needs the module tpopt-spark, which the release"
                                + " archive leaves out. Run ./tpopt in the source tree, which builds it."))
                        .executor(url, work));
    }
}
