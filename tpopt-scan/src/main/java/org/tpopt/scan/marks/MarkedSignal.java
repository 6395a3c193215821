package org.tpopt.scan.marks;

import java.util.List;
import java.util.stream.DoubleStream;
import org.tpopt.api.Mark;

/**
 * One signal that the user marked.
 *
 * @param mark its first pick, if it has picks
 * @param picks none, if every channel has the one window
 */
record MarkedSignal(Mark mark, List<ChannelPick> picks) {
    /** Where the windows of one channel are. */
    DoubleStream times(int channel) {
        return picks.isEmpty()
                ? DoubleStream.of(mark.time())
                : picks.stream()
                        .filter(pick -> pick.channel() == channel)
                        .mapToDouble(pick -> mark.time() + pick.delay());
    }

    /** The seconds from its first pick to its last. */
    double moveout() {
        return picks.stream().mapToDouble(ChannelPick::delay).max().orElse(0);
    }
}
