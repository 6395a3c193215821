/** The one place that undoes compression and tells text encodings apart. */
package org.tpopt.signals.io;
