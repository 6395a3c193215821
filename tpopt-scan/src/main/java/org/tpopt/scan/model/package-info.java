/** The built-in models, and the one place that knows every kind of model. */
package org.tpopt.scan.model;
