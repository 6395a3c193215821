/** Kernels of compact support, as functions of u = sharpness x squared distance, which are found by name. */
package org.tpopt.kernels;
