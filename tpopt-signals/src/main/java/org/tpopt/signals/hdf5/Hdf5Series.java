package org.tpopt.signals.hdf5;

import org.tpopt.api.Recording;
import org.tpopt.signals.array.InstrumentNames;
import org.tpopt.signals.array.Sheet;

/**
 * A dataset, or a group's vectors, to be read as recordings.
 *
 * @param attribute the channel that it names, as GWpy's series do; empty if none
 */
record Hdf5Series(String path, String attribute, Sheet sheet) {
    /**
     * The name of one of its recordings.
     *
     * @param alone whether the file has no other series
     */
    String channel(Recording recording, boolean alone) {
        if (!sheet.names().isEmpty()) {
            return recording.channel();
        }
        // MLGWSC-1 names each stretch of a channel by its GPS time.
        String name = attribute.isEmpty() ? path.replaceAll("^/|(?<=.)/[0-9]{6,}$", "") : attribute;
        if (sheet.grid().columns() > 1 && sheet.grid().rows() > 1) {
            return alone ? recording.channel() : name + " " + recording.channel();
        }
        // PyCBC calls every series 'data', so only the file's name tells its detectors apart.
        boolean onlyFileTells = alone
                && attribute.isEmpty()
                && InstrumentNames.in(name).isEmpty()
                && !recording.detector().isEmpty();
        return onlyFileTells ? recording.detector() : name;
    }
}
