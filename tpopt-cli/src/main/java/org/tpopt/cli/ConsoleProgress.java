package org.tpopt.cli;

import java.io.PrintWriter;
import java.time.Duration;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Progress;

/** Progress on standard error: a bar on a terminal, and a line now and then in a log. Short work shows nothing. */
final class ConsoleProgress implements Progress {
    private static final Duration QUIET_ON_TERMINAL = Duration.ofMillis(500);
    private static final Duration QUIET_IN_LOG = Duration.ofSeconds(5);
    private static final int TERMINAL_MILLIS = 200;
    private static final int LOG_MILLIS = 10_000;
    private static final int COLUMNS = 79;

    private final PrintWriter err;
    /** Set by the launcher, since Java cannot tell whether standard error is a terminal. */
    private final boolean terminal = Boolean.getBoolean("tpopt.terminal");

    private final boolean quiet;

    /** If it is {@code quiet}, it shows only the notes that are warnings. */
    ConsoleProgress(PrintWriter err, boolean quiet) {
        this.err = err;
        this.quiet = quiet;
    }

    @Override
    public void note(String message) {
        if (quiet && !message.startsWith("Warning: ")) {
            return;
        }
        err.println((terminal ? "\r\033[K" : "") + FlagNames.spell(message));
        err.flush();
    }

    @Override
    public Task start(String name, long total) {
        return quiet ? Progress.silent().start(name, total) : new Bar(name, total);
    }

    private final class Bar implements Task {
        private final String name;
        private final long total;
        private final long started = System.nanoTime();
        private long done;
        private @Nullable ProgressBar shown;

        Bar(String name, long total) {
            this.name = name;
            this.total = total;
        }

        @Override
        public synchronized void advance(long steps) {
            done += steps;
            long elapsed = System.nanoTime() - started;
            if (shown != null) {
                shown.stepTo(done);
            } else if (elapsed > (terminal ? QUIET_ON_TERMINAL : QUIET_IN_LOG).toNanos() && done != total) {
                shown = new ProgressBarBuilder()
                        .setTaskName(name)
                        .setInitialMax(total < 0 ? -1 : total)
                        .startsFrom(done, Duration.ofNanos(elapsed))
                        .setStyle(ProgressBarStyle.ASCII)
                        .setUpdateIntervalMillis(terminal ? TERMINAL_MILLIS : LOG_MILLIS)
                        .setConsumer(new Line())
                        .build();
            }
        }

        @Override
        public synchronized void close() {
            if (shown != null) {
                shown.close();
            }
        }
    }

    private final class Line implements ProgressBarConsumer {
        private String last = "";

        @Override
        public int getMaxRenderedLength() {
            return COLUMNS;
        }

        @Override
        public void accept(String rendered) {
            if (rendered.equals(last)) {
                return;
            }
            last = rendered;
            err.print(terminal ? "\r" + rendered : rendered + System.lineSeparator());
            err.flush();
        }

        @Override
        public void close() {
            if (terminal) {
                err.println();
            }
        }
    }
}
