package org.tpopt.api;

/**
 * The arithmetic that a detector spends on one observation, counted from its tables. It leaves out writing the
 * recovered signal, and the zeros with which SIMD fills its last vector.
 *
 * @param innerProducts inner products of the whole observation with a direction or a template; where a detector reads
 *     the observation in shorter pieces, the number of whole ones that take as many multiplications, rounded up
 * @param multiplications every multiplication, those of the inner products and of any rescaling included
 */
public record Cost(int innerProducts, long multiplications) {}
