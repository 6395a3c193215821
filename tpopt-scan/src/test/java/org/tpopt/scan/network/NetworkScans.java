package org.tpopt.scan.network;

import java.util.Map;
import java.util.Optional;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Recording;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.Scans;
import org.tpopt.scan.network.report.NetworkResult;
import org.tpopt.scan.pipeline.TaskRunner;
import org.tpopt.scan.pipeline.ThreadExecutor;

/** Lets the tests of other packages see what a scan found before it is written out. */
public final class NetworkScans {
    private NetworkScans() {}

    public static NetworkResult run(ScanRequest request, Map<String, Recording> files) {
        NetworkPipeline pipeline = Scans.pipeline(request, files);
        return plan(pipeline, request, files)
                .result(new TaskRunner(
                        pipeline,
                        Optional.empty(),
                        new ThreadExecutor(),
                        Options.none(),
                        Scans.ENGINE,
                        Progress.silent()));
    }

    static NetworkScan plan(NetworkPipeline pipeline, ScanRequest request, Map<String, Recording> files) {
        return new NetworkScan(
                pipeline, Scans.settings(request.withRecordings(Scans.names(files))), Scans.ENGINE, Progress.silent());
    }
}
