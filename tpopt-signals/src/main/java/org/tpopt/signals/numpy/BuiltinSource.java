package org.tpopt.signals.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;

/** Families that ship inside TpopT, at locations such as {@code builtin:bbh}. */
public final class BuiltinSource implements SignalSource {
    private static final String PREFIX = "builtin:";
    private static final List<String> FAMILIES = List.of(PREFIX + "bbh");

    private static final Option<Integer> TAKE =
            Option.integer("take", "use at most this many signals, from the first", 1, Integer.MAX_VALUE);

    @Override
    public String name() {
        return "builtin";
    }

    @Override
    public String description() {
        return "builtin:bbh, 6,000 PyCBC waveforms by the paper's recipe, with their masses and spins";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(TAKE);
    }

    @Override
    public boolean recognises(Input input) {
        return FAMILIES.contains(input.location());
    }

    @Override
    public Optional<SignalReader> openSignals(Input input) throws IOException {
        if (!recognises(input)) {
            throw new InputException(
                    input.location() + " is not a built-in family. Give one of " + String.join(", ", FAMILIES) + ".");
        }
        String resource = input.location().substring(PREFIX.length()) + ".npz";
        try (InputStream in = Objects.requireNonNull(BuiltinSource.class.getResourceAsStream(resource), resource)) {
            return Optional.of(CompactFamily.read(
                    input.location(), in, input.options().find(TAKE).orElse(Integer.MAX_VALUE)));
        }
    }
}
