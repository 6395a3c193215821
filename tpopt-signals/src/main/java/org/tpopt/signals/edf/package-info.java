/** The European Data Format of polysomnograms, EEGs and ECGs, with its extensions EDF+ and BDF. */
package org.tpopt.signals.edf;
