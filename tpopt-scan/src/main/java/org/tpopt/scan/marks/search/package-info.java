/** Brings channels to one grid, whitens them, screens them together, and fits each example that responds. */
package org.tpopt.scan.marks.search;
