/** A provider's test extends its service's contract, and supplies the provider. */
package org.tpopt.testkit.scan;
