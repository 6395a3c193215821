/** The paper's detector at run time (its section 5): unrolled gradient steps between anchors, then one template. */
package org.tpopt.core.unrolled;
