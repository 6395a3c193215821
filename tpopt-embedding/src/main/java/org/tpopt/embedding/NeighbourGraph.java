package org.tpopt.embedding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.tpopt.api.Matrix;

/** Points joined to their nearest neighbours, and along a minimum spanning tree so that the graph is connected. */
final class NeighbourGraph {
    private record WeightedEdge(int to, double length) {}

    private final List<List<WeightedEdge>> edges = new ArrayList<>();

    /** Builds it from the distances between every two points. */
    NeighbourGraph(Matrix distances, int neighbours) {
        int size = distances.rows();
        for (int node = 0; node < size; node++) {
            edges.add(new ArrayList<>());
        }
        for (int node = 0; node < size; node++) {
            for (int other : nearest(distances, node, neighbours + 1)) {
                join(node, other, distances);
            }
        }
        addSpanningTree(distances);
    }

    /** The columns of the {@code count} smallest values in a row, the smallest first. */
    static int[] nearest(Matrix distances, int row, int count) {
        int[] best = new int[Math.min(count, distances.columns())];
        for (int column = 0; column < distances.columns(); column++) {
            int at = Math.min(column, best.length);
            for (; at > 0 && distances.get(row, best[at - 1]) > distances.get(row, column); at--) {
                if (at < best.length) {
                    best[at] = best[at - 1];
                }
            }
            if (at < best.length) {
                best[at] = column;
            }
        }
        return best;
    }

    /** The length of the shortest path to every node, by Dijkstra's method. */
    double[] pathsFrom(int source) {
        double[] lengths = new double[edges.size()];
        Arrays.fill(lengths, Double.POSITIVE_INFINITY);
        lengths[source] = 0;
        PriorityQueue<WeightedEdge> frontier = new PriorityQueue<>(Comparator.comparingDouble(WeightedEdge::length));
        frontier.add(new WeightedEdge(source, 0));
        while (!frontier.isEmpty()) {
            WeightedEdge path = frontier.remove();
            if (path.length > lengths[path.to]) {
                continue;
            }
            for (WeightedEdge edge : edges.get(path.to)) {
                if (path.length + edge.length < lengths[edge.to]) {
                    lengths[edge.to] = path.length + edge.length;
                    frontier.add(new WeightedEdge(edge.to, lengths[edge.to]));
                }
            }
        }
        return lengths;
    }

    /** Prim's method. */
    private void addSpanningTree(Matrix distances) {
        int size = distances.rows();
        boolean[] joined = new boolean[size];
        int[] closest = new int[size];
        float[] gaps = new float[size];
        Arrays.fill(gaps, Float.POSITIVE_INFINITY);
        for (int node = 0; node >= 0; ) {
            joined[node] = true;
            join(node, closest[node], distances);
            int next = -1;
            for (int other = 0; other < size; other++) {
                if (joined[other]) {
                    continue;
                }
                if (distances.get(node, other) < gaps[other]) {
                    gaps[other] = distances.get(node, other);
                    closest[other] = node;
                }
                if (next < 0 || gaps[other] < gaps[next]) {
                    next = other;
                }
            }
            node = next;
        }
    }

    private void join(int a, int b, Matrix distances) {
        if (a != b) {
            edges.get(a).add(new WeightedEdge(b, distances.get(a, b)));
            edges.get(b).add(new WeightedEdge(a, distances.get(a, b)));
        }
    }
}
