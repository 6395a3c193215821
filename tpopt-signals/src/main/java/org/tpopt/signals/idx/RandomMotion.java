package org.tpopt.signals.idx;

import java.util.SplittableRandom;

/**
 * Rotates an image about its centre and then shifts it, each by a uniform random amount, with bilinear interpolation
 * and zero beyond the edges. The motion of a row depends only on the seed and the row's number.
 *
 * @param shift the largest shift, as a share of the side
 * @param rotation the largest angle, in degrees
 */
record RandomMotion(int height, int width, double shift, double rotation, int seed) {
    /** Writes the moved image to {@code into} at {@code offset}. */
    void apply(long row, float[] image, float[] into, int offset) {
        // Neighbouring seeds of one generator give related streams, so the seed is itself a draw.
        SplittableRandom random = new SplittableRandom(new SplittableRandom(((long) seed << 32) + row).nextLong());
        double right = shift * width * random.nextDouble(-1, 1);
        double down = shift * height * random.nextDouble(-1, 1);
        double angle = Math.toRadians(rotation) * random.nextDouble(-1, 1);
        double cos = StrictMath.cos(angle);
        double sin = StrictMath.sin(angle);
        double middleX = (width - 1) / 2.0;
        double middleY = (height - 1) / 2.0;
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                double u = x - middleX - right;
                double v = y - middleY - down;
                into[offset + y * width + x] =
                        (float) sample(image, middleX + cos * u + sin * v, middleY - sin * u + cos * v);
            }
        }
    }

    private double sample(float[] image, double x, double y) {
        int left = (int) Math.floor(x);
        int top = (int) Math.floor(y);
        double across = x - left;
        double upper = (1 - across) * pixel(image, left, top) + across * pixel(image, left + 1, top);
        double lower = (1 - across) * pixel(image, left, top + 1) + across * pixel(image, left + 1, top + 1);
        return upper + (y - top) * (lower - upper);
    }

    private float pixel(float[] image, int x, int y) {
        return x < 0 || x >= width || y < 0 || y >= height ? 0 : image[y * width + x];
    }
}
