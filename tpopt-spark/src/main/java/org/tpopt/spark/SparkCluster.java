package org.tpopt.spark;

import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.tpopt.api.InputException;
import org.tpopt.cli.scan.Cluster;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.run.Span;
import org.tpopt.scan.run.SpanExecutor;
import org.tpopt.scan.run.SpanResult;
import scala.reflect.ClassTag;
import scala.runtime.BoxedUnit;

/**
 * A task for each span. Spark hands the driver each task's result once, however often it ran, and the driver stores it
 * at once; so the loss of an executor or of the driver costs only the spans that were in progress.
 */
public final class SparkCluster implements Cluster {
    /** The master that leaves the choice to spark-submit. */
    private static final String SUBMITTED = "submit";

    private static final String MASTERS = "local(\\[.+])?|local-cluster\\[.+]|spark://.+|k8s://.+|yarn";

    @Override
    public SpanExecutor executor(String master, Work work) {
        SparkConf settings = settings(master);
        return (spans, finished) -> {
            try (JavaSparkContext spark = new JavaSparkContext(settings)) {
                execute(spark, Parcel.of(work), spans, finished);
            }
        };
    }

    private static void execute(
            JavaSparkContext spark, Parcel parcel, List<Span> spans, ObjIntConsumer<SpanResult> finished) {
        List<byte[]> encoded = spans.stream()
                .map(span ->
                        ModelFile.encode(span.relocated(SparkCluster::absolute).encode()))
                .toList();
        RDD<byte[]> tasks = spark.parallelize(encoded, encoded.size()).rdd();
        spark.sc()
                .runJob(
                        tasks,
                        new SpanTask(spark.broadcast(parcel)),
                        (Object index, byte[] result) -> {
                            finished.accept(
                                    SpanResult.decode(ModelFile.decode("a task's result", result)), (Integer) index);
                            return BoxedUnit.UNIT;
                        },
                        ClassTag.apply(byte[].class));
    }

    private static SparkConf settings(String master) {
        SparkConf settings = new SparkConf()
                .setIfMissing("spark.app.name", "tpopt scan")
                // Results are stored as they arrive, so their sum need not fit in the driver.
                .setIfMissing("spark.driver.maxResultSize", "0");
        if (master.equals(SUBMITTED)) {
            if (!settings.contains("spark.master")) {
                throw new InputException(
                        "--spark submit works only under spark-submit. Name a master, such as local[2].");
            }
            return settings;
        }
        if (!master.matches(MASTERS)) {
            throw new InputException("--spark is '" + master + "', which is no master. Give local[N],"
                    + " local-cluster[EXECUTORS,CORES,MEGABYTES], spark://HOST:PORT, or 'submit' under spark-submit.");
        }
        return settings.setMaster(master)
                .setIfMissing("spark.jars", ownJar())
                .setIfMissing("spark.ui.enabled", "false");
    }

    /** An executor has a working folder of its own. */
    private static String absolute(String location) {
        File file = new File(location);
        return file.exists() ? file.getAbsolutePath() : location;
    }

    private static String ownJar() {
        try {
            return Path.of(SparkCluster.class
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toUri()
                    .toString();
        } catch (URISyntaxException e) {
            throw new IllegalStateException("The jar's own place is no URI", e);
        }
    }
}
