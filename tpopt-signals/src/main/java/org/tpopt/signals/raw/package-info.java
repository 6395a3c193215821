/** Files of bare samples, whose layout the user gives. */
package org.tpopt.signals.raw;
