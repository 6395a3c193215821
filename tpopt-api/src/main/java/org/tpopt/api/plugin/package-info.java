/** Loads providers from plug-in jars, and blames each fault on its jar. Not exported. */
package org.tpopt.api.plugin;
