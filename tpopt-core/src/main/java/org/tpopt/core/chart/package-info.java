/** The default detector at run time: a search down a tree of local charts, scored by a likelihood ratio. */
package org.tpopt.core.chart;
