package org.tpopt.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.api.Provider;
import org.tpopt.api.Providers;

/**
 * What every provider owes, whatever its service. Extend the contract of the service, not this class.
 *
 * @param <P> the service
 */
public abstract class ProviderContract<P extends Provider> {
    private final Class<P> service;

    protected ProviderContract(Class<P> service) {
        this.service = service;
    }

    /** The provider under test. */
    protected abstract P provider();

    /** The options to test it with; none unless overridden. A signal source takes those of its inputs. */
    protected Options options() {
        return Options.none();
    }

    @Test
    void hasAShortNameAndALineOfDescription() {
        assertThat(provider().name()).matches("[a-z][a-z0-9-]{0,31}");
        assertThat(provider().description()).isNotBlank().doesNotContain("\n");
    }

    @Test
    void declaresDistinctOptionsThatAcceptTheirOwnDefaults() {
        assertThat(provider().options().stream().map(Option::name)).doesNotHaveDuplicates();
        for (Option<?> option : provider().options()) {
            assertThat(option.description()).isNotBlank();
            option.defaultValue()
                    .ifPresent(value ->
                            assertThat((Object) option.parse(value.toString())).isEqualTo(value));
        }
    }

    @Test
    void isFoundByName() {
        assertThat(Providers.load().get(service, provider().name())).hasSameClassAs(provider());
    }

    @Test
    void isDeclaredForBothTheClassPathAndTheModulePath() throws IOException {
        Class<?> type = provider().getClass();
        String file = "META-INF/services/" + service.getName();
        List<String> declared = new ArrayList<>();
        for (URL url : Collections.list(type.getClassLoader().getResources(file))) {
            try (InputStream in = url.openStream()) {
                new String(in.readAllBytes(), StandardCharsets.UTF_8)
                        .lines()
                        .forEach(line ->
                                declared.add(line.replaceFirst("#.*", "").strip()));
            }
        }
        assertThat(declared).as("the classes listed in %s", file).contains(type.getName());

        ModuleDescriptor module = type.getModule().getDescriptor();
        if (module != null) {
            assertThat(module.provides().stream()
                            .filter(provides -> provides.service().equals(service.getName()))
                            .flatMap(provides -> provides.providers().stream()))
                    .as("the classes that module-info.java provides")
                    .contains(type.getName());
        }
    }
}
