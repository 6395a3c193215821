/** Frame files, the format of the gravitational-wave observatories (LIGO-T970130). */
package org.tpopt.signals.gwf;
