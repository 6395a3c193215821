/** Learns a model from a recording and its marks, and tests it by a search of that recording. */
package org.tpopt.scan.marks.fit;
