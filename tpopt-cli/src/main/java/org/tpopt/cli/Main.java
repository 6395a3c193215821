package org.tpopt.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.Locale;
import org.tpopt.cli.experiment.EvaluateCommand;
import org.tpopt.cli.experiment.ExperimentCommand;
import org.tpopt.cli.scan.ScanCommand;
import org.tpopt.core.math.Warmup;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;

/** The {@code tpopt} process: its subcommands, and how it starts and ends. */
@Command(
        subcommands = {
            DemoCommand.DemoFlags.class,
            FitCommand.FitFlags.class,
            DetectCommand.DetectFlags.class,
            EvaluateCommand.EvaluateFlags.class,
            ExperimentCommand.ExperimentFlags.class,
            ScanCommand.ScanFlags.class,
            SimulateCommand.SimulateFlags.class,
            InfoCommand.InfoFlags.class,
            ProvidersCommand.ProvidersFlags.class
        })
public final class Main extends RootCommand {
    public static void main(String[] args) {
        int status = execute(args);
        if (System.out.checkError()) {
            status = outputFailed();
        }
        // A host that calls this method, such as Spark under YARN, takes any System.exit for a failure. Otherwise the
        // process must end even if a plug-in has left a thread running.
        boolean hosted = new Throwable().getStackTrace().length > 1;
        if (status != ExitCode.OK || !hosted) {
            System.exit(status);
        }
    }

    /** A fresh command line, whose {@code execute} returns the exit status. */
    public static CommandLine commandLine() {
        Main main = new Main();
        return main.configure(new CommandLine(main));
    }

    static int execute(String... args) {
        String first = args.length > 0 ? args[0] : "";
        if (first.equals("detect") && !asksForScalar(args)) {
            Warmup.start();
        }
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
        // Picocli is slow to read a command's annotations, so it is shown only the command that was named.
        for (Class<?> command : Main.class.getAnnotation(Command.class).subcommands()) {
            if (command.getAnnotation(Command.class).name().equals(first)) {
                RootCommand root = new RootCommand();
                return root.configure(new CommandLine(root).addSubcommand(command))
                        .execute(args);
            }
        }
        return commandLine().execute(args);
    }

    private static boolean asksForScalar(String[] args) {
        return String.join("=", args).toLowerCase(Locale.ROOT).contains("--compute=scalar");
    }

    /** A reader that has seen enough, such as {@code head}, closes its pipe, and that deserves no message. */
    private static int outputFailed() {
        try {
            new FileOutputStream(FileDescriptor.out).getChannel().position();
        } catch (IOException pipeHasNoPosition) {
            return BROKEN_PIPE;
        }
        System.err.println(
                "tpopt: writing to standard output failed, so it is incomplete. Check that its disk has room.");
        return ExitCode.SOFTWARE;
    }
}
