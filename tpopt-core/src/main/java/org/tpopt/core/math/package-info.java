/**
 * The hot loops of detection, training and scans, each in plain Java and on the Vector API. {@link
 * org.tpopt.core.math.Arithmetic#of} chooses between the two for all of them.
 *
 * <p>A vector that the JIT cannot keep in a register becomes an object on the heap, and its loop tens of times slower.
 * Three rules prevent that at any width, and {@code AllocationTest} checks the outcome.
 *
 * <ul>
 *   <li>Every vector is of {@code SimdArithmetic.SPECIES}. A second width or element type would make the Vector API's
 *       shared call sites see two classes.
 *   <li>No vector is passed to or returned from a method of ours, since the JIT may decline to inline it.
 *   <li>A vector is cast to {@code SimdArithmetic.VECTOR} before it is stored or reduced, and in a long loop before
 *       it is used twice. JDK 17 needs its exact class there, and does not always work it out.
 * </ul>
 */
package org.tpopt.core.math;
