/** The container of every model, outputs that appear whole or not at all, and fingerprints for stored results. */
package org.tpopt.core.io;
