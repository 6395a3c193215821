/** The commands and flags for long recordings. */
package org.tpopt.cli.scan;
