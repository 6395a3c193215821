/** The pipeline of a model from marks, which searches all channels as one, and its catalogue. */
package org.tpopt.scan.marks;
