package org.tpopt.scan.output;

import java.io.IOException;
import java.nio.file.Path;
import org.tpopt.api.Spectrum;
import org.tpopt.core.io.FileFormat;
import org.tpopt.core.io.NpyWriter;
import org.tpopt.report.CsvWriter;

/** A spectrum on an even grid from 0 Hz, in each of the forms in which PyCBC saves one. All read back exactly. */
public final class SpectrumOutputs {
    private SpectrumOutputs() {}

    public static void write(Path file, Spectrum spectrum) throws IOException {
        switch (FileFormat.of(file, FileFormat.TEXT, FileFormat.NPY, FileFormat.HDF5)) {
            case NPY -> NpyWriter.writeColumns(file, spectrum.frequencies(), spectrum.power());
            case HDF5 ->
                Hdf5Outputs.write(
                        file,
                        root -> root.putDataset("data", spectrum.power())
                                .putAttribute("delta_f", spectrum.frequencies()[1]));
            default ->
                CsvWriter.write(file, table -> {
                    String separator = FileFormat.isDelimited(file) ? "," : " ";
                    for (int k = 0; k < spectrum.power().length; k++) {
                        table.verbatim(spectrum.frequencies()[k] + separator + spectrum.power()[k])
                                .endRow();
                    }
                });
        }
    }
}
