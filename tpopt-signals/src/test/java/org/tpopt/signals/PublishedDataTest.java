package org.tpopt.signals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.tpopt.signals.Samples.SOURCES;

import io.jhdf.HdfFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tpopt.api.Input;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;

/** Files as GWOSC, PyCBC, GWpy and MNIST's authors published them. */
class PublishedDataTest {
    private static Input data(String name) {
        String folder = System.getenv("TPOPT_DATA");
        assumeTrue(folder != null, "TPOPT_DATA does not name the folder of published data");
        return Input.of(Path.of(folder, name));
    }

    @ParameterizedTest
    @CsvSource({
        "gwosc/L-L1_LOSC_4_V2-1126259446-32.hdf5, strain/Strain, L1, 1126259446, 4096",
        "strain/GW191204_171526_H1.hdf, data, H1, 1259514920, 2048",
        "written-by-peers/HLV-HW100916-968654552-1.hdf, V1:h_16384Hz, V1, 968654552, 16384"
    })
    void streamedStrainEqualsTheWholeDataset(String name, String dataset, String instrument, double start, double rate)
            throws IOException {
        Input input = data(name).with("dataset", dataset);
        try (Recording recording = SOURCES.openRecordings(input).get(0);
                HdfFile file = new HdfFile(input.path())) {
            assertThat(recording.detector()).isEqualTo(instrument);
            assertThat(recording.start()).isEqualTo(start);
            assertThat(recording.rate()).isEqualTo(rate);
            assertThat(Samples.all(recording))
                    .isEqualTo(file.getDatasetByPath(dataset).getData());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "H-H1_LOSC_4_V2-1126259446-32, gwosc, .hdf5, 1",
        "L-L1_LOSC_4_V2-1126259446-32, gwosc, .hdf5, 1",
        "HLV-HW100916-968654552-1, written-by-peers, .hdf, 3"
    })
    void framesGiveWhatTheirTwinsInHdf5Give(String name, String folder, String extension, int detectors)
            throws IOException {
        List<Reading> frames = Reading.all(data("frames/" + name + ".gwf"));
        assertThat(frames)
                .hasSize(detectors)
                .usingRecursiveFieldByFieldElementComparator()
                .isEqualTo(Reading.all(data(folder + "/" + name + extension)));
    }

    @Test
    void theFlagsOfAFrameFileAreKnownByItsOwnNames() {
        Input input = data("frames/H-H1_LOSC_4_V2-1126259446-32.gwf").with("quality", "CBC_CAT4");
        assertThatThrownBy(() -> SOURCES.openRecordings(input))
                .hasMessageContaining("BURST_CAT2,BURST_CAT3, with bits");
    }

    @Test
    void aBankIsSentToTheExporter() {
        Input bank = data("banks/live_template_bank.hdf");
        assertThatThrownBy(() -> SOURCES.read(bank)).hasMessageContaining("tpopt_export --bank");
    }

    @ParameterizedTest
    @CsvSource({"label, 1010", "exclude-label, 8990"})
    void mnistHasItsPublishedNumberOfThrees(String option, int count) throws IOException {
        try (SignalReader reader =
                SOURCES.openSignals(data("mnist/t10k-images-idx3-ubyte.gz").with(option, 3))) {
            assertThat(reader.count()).isEqualTo(count);
            assertThat(reader.length()).isEqualTo(784);
        }
    }
}
