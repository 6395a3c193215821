/** Reading and checking an experiment file, and the cache of its finished work. */
package org.tpopt.experiments.file;
