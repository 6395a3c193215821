/** NumPy's {@code .npy} and {@code .npz} files, and the embedded family, which is stored as one. */
package org.tpopt.signals.numpy;
