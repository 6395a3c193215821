package org.tpopt.api;

/**
 * The arithmetic that a detector spends on one observation, at most, counted from its tables.
 *
 * @param innerProducts inner products with the whole observation; where a detector reads the observation in shorter
 *     pieces, the number of whole ones that take as many multiplications, rounded up
 * @param multiplications every multiplication, those of the inner products included
 */
public record Cost(int innerProducts, long multiplications) {}
