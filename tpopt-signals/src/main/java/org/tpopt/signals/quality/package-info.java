/** The masks that say which seconds of strain are not to be searched, whatever the format that holds them. */
package org.tpopt.signals.quality;
