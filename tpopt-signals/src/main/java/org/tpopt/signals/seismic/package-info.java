/** The formats of seismology: miniSEED, SAC, and ObsPy's SLIST and TSPAIR text. */
package org.tpopt.signals.seismic;
