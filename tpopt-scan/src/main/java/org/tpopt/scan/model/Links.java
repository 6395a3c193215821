package org.tpopt.scan.model;

/**
 * Templates that resemble a given one.
 *
 * @param templates their indices in the model
 * @param delays for each, the seconds by which its peak follows the given template's when the two match best
 */
public record Links(int[] templates, float[] delays) {
    public int size() {
        return templates.length;
    }
}
