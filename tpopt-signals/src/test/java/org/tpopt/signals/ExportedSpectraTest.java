package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.net.URISyntaxException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.tpopt.api.Input;
import org.tpopt.api.Providers;
import org.tpopt.api.SignalReader;
import org.tpopt.api.Sources;

/** The stored file is of the exporter's version 2, which must open for ever. It holds two stars of 1.4 solar masses. */
class ExportedSpectraTest {
    private final Sources sources = new Sources(Providers.load());

    @Test
    void theSpectrumIsANewtonianChirpsAtLowFrequency() throws Exception {
        try (SignalReader reader = sources.openSignalsOrSpectra(export())) {
            double[] hertz = reader.frequencies().orElseThrow();
            float[] row = new float[reader.length()];
            reader.read(1, 1, row);

            double mass = reader.parameters().get(1, reader.parameters().names().indexOf("mchirp")) * 4.9255e-6;
            double lead = (row[hertz.length + 1] - row[hertz.length]) / (2 * Math.PI * (hertz[1] - hertz[0]));
            double newtonian =
                    5 / 256.0 * Math.pow(mass, -5 / 3.0) * Math.pow(Math.PI * (hertz[0] + hertz[1]) / 2, -8 / 3.0);
            assertThat(lead / newtonian).isCloseTo(1, within(0.03));
            assertThat((double) row[10] / row[0]).isCloseTo(Math.pow(hertz[10] / hertz[0], -7 / 6.0), within(0.01));
        }
    }

    @Test
    void spectraAreNeverTakenForSamples() {
        assertThatThrownBy(() -> sources.read(export())).hasMessageContainingAll("export-v2.hdf", "holds spectra");
    }

    private Input export() throws URISyntaxException {
        return Input.of(Path.of(getClass().getResource("export-v2.hdf").toURI()));
    }
}
