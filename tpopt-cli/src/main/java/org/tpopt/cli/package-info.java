/** The process, the flags that commands share, their wiring, and the commands for single observations. */
package org.tpopt.cli;
