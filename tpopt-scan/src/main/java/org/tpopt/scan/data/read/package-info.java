/** Joins files into unbroken stretches, cuts those into independent spans, and reads a span's samples. */
package org.tpopt.scan.data.read;
