package org.tpopt.scan.data;

import java.util.List;

/**
 * What opening and joining a scan's inputs showed.
 *
 * @param notes what was decided, such as the times that a source left out
 * @param warnings what casts doubt on the result
 * @param dated whether times are Unix seconds
 */
public record InputFacts(List<String> notes, List<String> warnings, boolean dated) {}
