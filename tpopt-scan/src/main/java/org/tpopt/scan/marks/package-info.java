/**
 * All that is particular to models from marks, which search several channels as one. {@link
 * org.tpopt.scan.marks.MarkFitter} learns a {@link org.tpopt.scan.marks.MarkedModel}, and {@link
 * org.tpopt.scan.marks.MarkedPipeline} scans with it.
 */
package org.tpopt.scan.marks;
