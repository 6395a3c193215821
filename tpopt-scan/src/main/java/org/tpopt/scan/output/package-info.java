/** The tables of results, and the CSV, HDF5 and words that are written from them for any model. */
package org.tpopt.scan.output;
