import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * Prints what a build offers to other programs, one fact a line, so that two builds can be compared as sets. The build
 * is on the class path, and the arguments are its own jars. Picocli's model is read, since --help omits hidden flags.
 */
final class Surface {
    public static void main(String[] jars) {
        ModuleFinder finder = ModuleFinder.of(Arrays.stream(jars).map(Path::of).toArray(Path[]::new));
        for (ModuleReference module : finder.findAll()) {
            module(module.descriptor());
        }
        command("tpopt", org.tpopt.cli.Main.commandLine().getCommandSpec());
    }

    private static void module(ModuleDescriptor module) {
        var exports = module.exports().stream().filter(e -> !e.isQualified()).toList();
        exports.forEach(e -> System.out.println("module " + module.name() + " exports " + e.source()));
        // A program that requires this module reads these too, and may never have named them.
        for (ModuleDescriptor.Requires other : module.requires()) {
            if (!exports.isEmpty() && other.modifiers().contains(ModuleDescriptor.Requires.Modifier.TRANSITIVE)) {
                System.out.println("module " + module.name() + " passes on " + other.name());
            }
        }
    }

    private static void command(String path, CommandSpec command) {
        System.out.println("command " + path);
        for (OptionSpec option : command.options()) {
            for (String name : option.names()) {
                argument(path, name, option);
            }
            if (option.required()) {
                // By its first name alone, so that it may gain others.
                System.out.println("required " + path + ": " + option.names()[0]);
            }
        }
        for (PositionalParamSpec positional : command.positionalParameters()) {
            String name = "argument " + positional.index();
            argument(path, name, positional);
            if (positional.required()) {
                System.out.println("required " + path + ": " + name);
            }
        }
        // The keys include aliases, so a command may be renamed if it keeps its old name as one.
        command.subcommands().forEach((name, line) -> command(path + " " + name, line.getCommandSpec()));
    }

    private static void argument(String path, String name, ArgSpec argument) {
        String subject = "command " + path + ": " + name;
        System.out.println(subject + " takes " + argument.arity() + " value(s)");
        if (argument.isMultiValue()) {
            System.out.println(subject + " may be repeated");
        }
        if (!argument.splitRegex().isEmpty()) {
            System.out.println(subject + " splits at " + argument.splitRegex());
        }
        if (argument.completionCandidates() != null) {
            for (String value : argument.completionCandidates()) {
                System.out.println(subject + " accepts " + value.toLowerCase(Locale.ROOT));
            }
        }
    }
}
