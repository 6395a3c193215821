/**
 * HDF5: plain datasets, and the layouts of PyCBC, GWpy, GWOSC and our exporter.
 *
 * <p>jHDF opens the file and parses types, shapes and attributes. Headers, groups, chunk indexes and filters are read
 * here, after the HDF5 File Format Specification, since jHDF 0.13 misplaces the chunks of growable datasets, ignores
 * filter masks and checksums, and gives up a whole group for one message that it does not know.
 */
package org.tpopt.signals.hdf5;
