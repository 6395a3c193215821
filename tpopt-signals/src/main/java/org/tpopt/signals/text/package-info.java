/** Numbers in text: from lines, to cells, to a table or a spectrum. */
package org.tpopt.signals.text;
