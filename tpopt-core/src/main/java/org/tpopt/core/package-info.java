/** The engine, the model loader, and detection in observations that are in memory or streamed. */
package org.tpopt.core;
