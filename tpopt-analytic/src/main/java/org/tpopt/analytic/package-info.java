/** The paper's sections 2 and 3: gradient descent, geodesics and curvature on families that have a formula. */
package org.tpopt.analytic;
