/** Value types, the services that plug-ins implement, and the registry that finds their providers by name. */
package org.tpopt.api;
