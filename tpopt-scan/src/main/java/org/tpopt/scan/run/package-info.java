/** Joins the stages for one span, and runs a plan's spans: here or elsewhere, with stored results reused. */
package org.tpopt.scan.run;
