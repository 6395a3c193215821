/** Examples as templates: their choice, the screen, and the climb from neighbour to neighbour. */
package org.tpopt.scan.family.examples;
