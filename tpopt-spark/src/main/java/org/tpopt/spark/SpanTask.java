package org.tpopt.spark;

import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.broadcast.Broadcast;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.run.Span;
import org.tpopt.scan.run.SpanScanner;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;

/** On an executor, scans the one span of a partition. Spans and results travel in the form in which they are stored. */
final class SpanTask extends AbstractFunction1<Iterator<byte[]>, byte[]> implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Opening a parcel costs more than scanning a span, so an executor does it once for each job. */
    private static final Map<String, SpanScanner> SCANNERS = new ConcurrentHashMap<>();

    private final Broadcast<Parcel> parcel;

    SpanTask(Broadcast<Parcel> parcel) {
        this.parcel = parcel;
    }

    @Override
    public byte[] apply(Iterator<byte[]> partition) {
        SpanScanner scanner = SCANNERS.computeIfAbsent(
                parcel.value().id(), unused -> parcel.value().open());
        return ModelFile.encode(scanner.scan(Span.decode(ModelFile.decode("a span", partition.next())))
                .encode());
    }
}
