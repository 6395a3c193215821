/** The scan's model: how its templates and anchors are chosen from examples, and its file. */
package org.tpopt.scan.model;
