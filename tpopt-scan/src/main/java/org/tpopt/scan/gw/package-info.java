/** All that is particular to gravitational waves. Other packages see only the {@link org.tpopt.scan.gw.SourceModel}. */
package org.tpopt.scan.gw;
