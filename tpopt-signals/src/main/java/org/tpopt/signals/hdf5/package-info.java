/** HDF5, through jHDF: plain datasets, and the layouts of PyCBC, GWpy, GWOSC and our exporter. */
package org.tpopt.signals.hdf5;
