/** A folder of files as one input. */
package org.tpopt.signals.folder;
