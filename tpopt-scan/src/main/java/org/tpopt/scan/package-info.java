/** Scans long recordings for signals at unknown times. Start at {@link org.tpopt.scan.RecordingScanner}. */
package org.tpopt.scan;
