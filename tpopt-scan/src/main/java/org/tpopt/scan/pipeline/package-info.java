/** Typed tasks, and the runner that stores them or hands them to an executor. It knows no kind of model. */
package org.tpopt.scan.pipeline;
