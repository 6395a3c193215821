package org.tpopt.scan;

import java.util.List;
import org.tpopt.scan.run.TaskRunner;
import org.tpopt.scan.run.TaskScanner;
import org.tpopt.scan.sink.Results;

/** The course of a scan, which its kind of model decides. {@link ScanPlan} exports it, and says what each step is. */
interface Procedure {
    TaskScanner scanner();

    List<String> instruments();

    int spans();

    List<String> problems();

    Results run(TaskRunner runner);

    List<String> runPart(int index, int count, TaskRunner runner);
}
