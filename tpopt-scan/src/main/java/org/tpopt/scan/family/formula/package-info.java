/** A plug-in's formula: random members screen the data, and each peak climbs along the derivatives. */
package org.tpopt.scan.family.formula;
