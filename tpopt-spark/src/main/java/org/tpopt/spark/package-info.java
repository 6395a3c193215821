/** Runs a scan's spans on Apache Spark. */
@org.jspecify.annotations.NullMarked
package org.tpopt.spark;
