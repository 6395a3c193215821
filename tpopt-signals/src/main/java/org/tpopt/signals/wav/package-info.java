/** WAV audio. */
package org.tpopt.signals.wav;
