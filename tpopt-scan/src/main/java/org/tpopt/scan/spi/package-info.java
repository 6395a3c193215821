/**
 * The scan's services: the {@link org.tpopt.scan.spi.RankingStatistic} and the {@link org.tpopt.scan.spi.SpanExecutor}.
 * TpopT implements the other interfaces here and hands them to providers; it may give them more default methods.
 */
package org.tpopt.scan.spi;
