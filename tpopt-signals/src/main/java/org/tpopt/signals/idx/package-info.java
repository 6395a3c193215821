/** IDX images, such as MNIST's, with random shifts and rotations. */
package org.tpopt.signals.idx;
