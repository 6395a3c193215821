/** JMH timings of TpopT and of the template banks that it is compared with. */
package org.tpopt.benchmarks;
