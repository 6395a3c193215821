/**
 * From files to whitened data. {@link org.tpopt.scan.data.SpanPlan} joins files and cuts them into spans, and {@link
 * org.tpopt.scan.data.Conditioned} reads, whitens and gates one. They know only a family's {@link
 * org.tpopt.scan.data.SignalTraits}.
 */
package org.tpopt.scan.data;
