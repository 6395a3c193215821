package org.tpopt.cli;

import jakarta.inject.Inject;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import org.tpopt.core.ModelLoader;
import org.tpopt.core.StoredModel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

record InfoCommand(InfoFlags flags, ModelLoader models, Console console) implements Job {
    @Command(name = "info", description = "Describes a model: what it expects, what it costs and how it was made.")
    static final class InfoFlags extends CommonFlags {
        @Parameters(paramLabel = "MODEL", description = "A model from 'tpopt fit', or builtin:bbh, bns or cbc.")
        private String model;

        @Option(names = "--json", description = "Print JSON.")
        private boolean json;

        InfoFlags() {
            super(InfoCommand.class);
        }
    }

    @Inject
    InfoCommand {}

    @Override
    public int run() throws IOException {
        Map<String, Object> facts = models.load(flags.model, StoredModel.class).describe();
        if (flags.json) {
            console.printJson(facts);
        } else {
            print(facts, "", console.out());
        }
        return 0;
    }

    private static void print(Map<?, ?> facts, String indent, PrintWriter out) {
        facts.forEach((key, value) -> {
            if (value instanceof Map<?, ?> nested) {
                out.println(indent + key);
                print(nested, indent + "  ", out);
            } else {
                out.printf("%-19s %s%n", indent + key, value);
            }
        });
    }
}
