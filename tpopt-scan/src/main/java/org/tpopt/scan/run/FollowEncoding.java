package org.tpopt.scan.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.Interval;
import org.tpopt.scan.follow.Alert;
import org.tpopt.scan.follow.Alignment;
import org.tpopt.scan.follow.FollowUp;
import org.tpopt.scan.model.TemplatePoint;
import org.tpopt.scan.optimise.SnrPeak;

/** Follow-ups and their tasks as entries of the model file's container, in which they are stored and sent. */
final class FollowEncoding {
    static final String TASK = "follow";

    private static final int FOLLOW_UP_FIELDS = 6;
    private static final int ALIGNMENT_FIELDS = 3;

    private FollowEncoding() {}

    static byte[] encode(ScanTask.Follow task) {
        ModelData data = ModelData.ofKind(TASK)
                .put("times", new double[] {task.times().start(), task.times().end()})
                .put("maxDelay", task.maxDelay().stream().toArray())
                .put("slides", task.slides());
        SpanEncoding.putSpans(data, task.spans());
        SpanEncoding.putAlerts(data, task.alerts());
        return ModelFile.encode(data);
    }

    static ScanTask.Follow task(ModelData data) {
        return new ScanTask.Follow(
                new Interval(data.doubles("times")[0], data.doubles("times")[1]),
                SpanEncoding.spans(data),
                SpanEncoding.alerts(data),
                Arrays.stream(data.doubles("maxDelay")).findFirst(),
                data.integer("slides"));
    }

    static byte[] encode(List<FollowUp> followUps, List<String> problems) {
        List<Alignment> alignments = followUps.stream()
                .flatMap(one -> Stream.concat(one.actual().stream(), one.slid().stream()))
                .toList();
        ModelData data = ModelData.ofKind("follow-ups")
                .put(
                        "followUps",
                        followUps.stream()
                                .flatMapToDouble(one -> DoubleStream.of(
                                        one.others().size(),
                                        one.logVolume(),
                                        one.actual().isPresent() ? 1 : 0,
                                        one.slid().size(),
                                        one.slides(),
                                        one.loudnessCost()))
                                .toArray())
                .put(
                        "alignments",
                        alignments.stream()
                                .flatMapToDouble(one -> DoubleStream.of(one.match(), one.logRatio(), one.weight()))
                                .toArray());
        SpanEncoding.putAlerts(data, followUps.stream().map(FollowUp::alert).toList());
        SpanEncoding.putTexts(
                data,
                "others",
                followUps.stream().flatMap(one -> one.others().stream()).toList());
        SpanEncoding.putPeaks(
                data,
                "peaks",
                alignments.stream().flatMap(one -> one.others().stream()).toList());
        SpanEncoding.putPoints(
                data, "bestFits", followUps.stream().map(FollowUp::bestFit).toList());
        SpanEncoding.putTexts(data, SpanEncoding.PROBLEMS, problems);
        return ModelFile.encode(data);
    }

    static List<FollowUp> followUps(ModelData data) {
        double[] fields = data.doubles("followUps");
        double[] alignments = data.doubles("alignments");
        Iterator<String> names = SpanEncoding.texts(data, "others").iterator();
        Iterator<SnrPeak> peaks = SpanEncoding.peaks(data, "peaks").iterator();
        List<TemplatePoint> bestFits = SpanEncoding.points(data, "bestFits");
        List<FollowUp> followUps = new ArrayList<>();
        int alignment = 0;
        for (Alert alert : SpanEncoding.alerts(data)) {
            int at = FOLLOW_UP_FIELDS * followUps.size();
            int others = (int) fields[at];
            int actual = (int) fields[at + 2];
            List<Alignment> own = new ArrayList<>();
            for (; own.size() < actual + fields[at + 3]; alignment += ALIGNMENT_FIELDS) {
                own.add(new Alignment(
                        take(peaks, others),
                        alignments[alignment],
                        alignments[alignment + 1],
                        alignments[alignment + 2]));
            }
            followUps.add(new FollowUp(
                    alert,
                    take(names, others),
                    fields[at + 1],
                    own.stream().limit(actual).findFirst(),
                    List.copyOf(own.subList(actual, own.size())),
                    (int) fields[at + 4],
                    bestFits.get(followUps.size()),
                    fields[at + 5]));
        }
        return followUps;
    }

    private static <T> List<T> take(Iterator<T> items, int count) {
        List<T> taken = new ArrayList<>();
        while (taken.size() < count) {
            taken.add(items.next());
        }
        return List.copyOf(taken);
    }
}
