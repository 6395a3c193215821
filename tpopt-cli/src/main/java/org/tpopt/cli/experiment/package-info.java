/** The commands that evaluate a model and run experiment files. */
package org.tpopt.cli.experiment;
