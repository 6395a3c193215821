/** Injection campaigns: signals that are added to the strain, and what a scan makes of them. */
package org.tpopt.scan.network.inject;
