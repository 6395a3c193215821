package org.tpopt.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ProvidersTest {
    private static class Named implements Embedding {
        private final String name;

        Named(String name) {
            this.name = name;
        }

        @Override
        public String name() {
            return name;
        }

        @Override
        public String description() {
            return "keeps the signals as they are";
        }

        @Override
        public Matrix embed(Matrix signals, int dimension, long seed, Options options, Compute compute) {
            return signals;
        }
    }

    @Test
    void aMissListsWhatExists() {
        Providers providers = Providers.of(List.of(new Named("b"), new Named("a")));
        assertThat(providers.get(Embedding.class, "b").name()).isEqualTo("b");
        assertThatThrownBy(() -> providers.get(Embedding.class, "c"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no embedding named 'c'. Available: a, b");
    }

    @Test
    void twoProvidersWithOneNameAreRefused() {
        assertThatThrownBy(() -> Providers.of(List.of(new Named("a"), new Named("a") {})))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("named 'a'");
    }

    @Test
    void aProvidersOwnKeyOverridesTheBareOne() {
        Option<Integer> size = Option.integer("size", "a size", 1, 9).withDefault(3);
        Options options = Options.of(Map.of("size", "4", "a.size", "5"));
        assertThat(Options.none().get(size)).isEqualTo(3);
        assertThat(options.scopedTo("a").get(size)).isEqualTo(5);
        assertThat(options.scopedTo("b").get(size)).isEqualTo(4);
    }

    @Test
    void anOptionRefusesWhatIsOutOfRangeOrNotANumber() {
        Option<Double> width = Option.real("width", "a width", 0, 1);
        for (String text : List.of("NaN", "1.5", "-0.1", "wide", "")) {
            assertThatThrownBy(() -> width.parse(text))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("a number from 0.0 to 1.0");
        }
    }
}
