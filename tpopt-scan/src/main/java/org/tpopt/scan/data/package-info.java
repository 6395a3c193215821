/** From files to whitened data. It knows of a family only its {@link org.tpopt.scan.data.SignalTraits}. */
package org.tpopt.scan.data;
