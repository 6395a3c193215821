/** Stage 1: joins files into unbroken stretches, cuts those into independent spans, and reads a span's samples. */
package org.tpopt.scan.read;
