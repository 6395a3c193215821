package org.tpopt.spark;

import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.scan.spi.SpanExecutor;
import org.tpopt.scan.spi.SpanJob;
import scala.reflect.ClassTag;
import scala.runtime.BoxedUnit;

/**
 * A task for each span. Spark hands the driver each task's result once, however often it ran, and the driver stores it
 * at once; so the loss of an executor or of the driver costs only the spans that were in progress.
 */
public final class SparkExecutor implements SpanExecutor {
    /** The master that leaves the choice to spark-submit. */
    private static final String SUBMITTED = "submit";

    private static final Option<String> MASTER = Option.text(
                    "master", "local[N], spark://HOST:PORT, or 'submit' under spark-submit")
            .withDefault(SUBMITTED);

    private static final String MASTERS = "local(\\[.+])?|local-cluster\\[.+]|spark://.+|k8s://.+|yarn";

    @Override
    public String name() {
        return "spark";
    }

    @Override
    public String description() {
        return "Apache Spark, with a task for each span";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(MASTER);
    }

    @Override
    public void execute(SpanJob job, Options options, Compute compute) {
        try (JavaSparkContext spark = new JavaSparkContext(settings(options.get(MASTER)))) {
            SpanTask task = new SpanTask(spark.broadcast(job.setup()));
            job.inRounds(spans -> round(spark, task, job, spans));
        } finally {
            // A local master's tasks ran in this process, which goes on.
            SpanTask.closeWorker();
        }
    }

    /** Returns the spans that met a read error. A new task may land on a machine that can read the file. */
    private static List<Integer> round(JavaSparkContext spark, SpanTask task, SpanJob job, List<Integer> spans) {
        List<Integer> again = new CopyOnWriteArrayList<>();
        RDD<byte[]> tasks = spark.parallelize(spans.stream().map(job::task).toList(), spans.size())
                .rdd();
        spark.sc()
                .runJob(
                        tasks,
                        task,
                        (Object partition, byte[] result) -> {
                            int span = spans.get((Integer) partition);
                            if (!job.finish(span, result)) {
                                again.add(span);
                            }
                            return BoxedUnit.UNIT;
                        },
                        ClassTag.apply(byte[].class));
        return again;
    }

    private static SparkConf settings(String master) {
        SparkConf settings = new SparkConf()
                .setIfMissing("spark.app.name", "tpopt scan")
                // Results are stored as they arrive, so their sum need not fit in the driver.
                .setIfMissing("spark.driver.maxResultSize", "0");
        if (master.equals(SUBMITTED)) {
            if (!settings.contains("spark.master")) {
                throw new InputException(
                        "`spark submit` works only under spark-submit. Name a master, such as local[2].");
            }
            return settings;
        }
        if (!master.matches(MASTERS)) {
            throw new InputException("`spark` is '" + master + "', which is no master. Give local[N],"
                    + " local-cluster[EXECUTORS,CORES,MEGABYTES], spark://HOST:PORT, or 'submit' under spark-submit.");
        }
        // Where the classes are not in a jar, only a local master can see them.
        if (Files.isRegularFile(ownJar())) {
            settings.setIfMissing("spark.jars", ownJar().toUri().toString());
        }
        return settings.setMaster(master).setIfMissing("spark.ui.enabled", "false");
    }

    private static Path ownJar() {
        try {
            return Path.of(SparkExecutor.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
        } catch (URISyntaxException e) {
            throw new IllegalStateException("The jar's own place is no URI", e);
        }
    }
}
