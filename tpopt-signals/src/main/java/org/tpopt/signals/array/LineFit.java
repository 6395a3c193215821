package org.tpopt.signals.array;

/** A weighted least-squares line, from sums that are kept about their means so that large values lose no digits. */
final class LineFit {
    private double weight;
    private double meanX;
    private double meanY;
    private double squares;
    private double products;

    void add(double x, double y, double count) {
        double offset = x - meanX;
        weight += count;
        meanX += offset * count / weight;
        meanY += (y - meanY) * count / weight;
        squares += count * offset * (x - meanX);
        products += count * offset * (y - meanY);
    }

    /** Starts another line of the same slope. */
    void restart() {
        weight = 0;
        meanX = 0;
        meanY = 0;
    }

    double weight() {
        return weight;
    }

    double meanX() {
        return meanX;
    }

    double meanY() {
        return meanY;
    }

    /** NaN if no line has two points. */
    double slope() {
        return products / squares;
    }
}
