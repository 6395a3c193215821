/** A model from marks, and its file. */
package org.tpopt.scan.marks.model;
