/** What every provider of a service must do, as JUnit tests that the provider's own test extends. */
package org.tpopt.testkit;
