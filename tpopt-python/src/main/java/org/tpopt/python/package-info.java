/** Lends the memory of NumPy arrays to the library, and lets Python watch and stop long work. */
package org.tpopt.python;
