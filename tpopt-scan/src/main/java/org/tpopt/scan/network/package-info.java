/** The pipeline of a family in separate instruments: search each, follow up in the others, and rank. */
package org.tpopt.scan.network;
