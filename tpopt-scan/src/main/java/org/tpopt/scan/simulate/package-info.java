/** Coloured Gaussian noise with a model's own templates in it, for trying the scan out. */
package org.tpopt.scan.simulate;
