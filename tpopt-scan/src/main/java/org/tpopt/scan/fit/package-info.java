/** Turns examples that are spectra into charts: groups them, embeds each group, and places anchors in it. */
package org.tpopt.scan.fit;
