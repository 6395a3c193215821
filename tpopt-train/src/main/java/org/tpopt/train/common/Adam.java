package org.tpopt.train.common;

/**
 * Adam, for one array of parameters p, with its usual constants. Step t, with the gradient g, is
 *
 * <pre>
 * m = beta1 m + (1 - beta1) g
 * v = beta2 v + (1 - beta2) g^2
 * p = p - rate (m / (1 - beta1^t)) / (sqrt(v / (1 - beta2^t)) + epsilon)
 * </pre>
 */
public final class Adam {
    private static final float BETA1 = 0.9f;
    private static final float BETA2 = 0.999f;
    /** Added to the moments, so that an idle parameter's do not decay into subnormal numbers, which are slow. */
    private static final float FLOOR = 1e-25f;

    private final float epsilon;
    private final float secondFloor;
    private final float[] gradient;
    private final float[] first;
    private final float[] second;
    private float firstScale;
    private float secondScale;
    private long steps;

    private Adam(int size, float epsilon, float secondFloor) {
        this.epsilon = epsilon;
        this.secondFloor = secondFloor;
        gradient = new float[size];
        first = new float[size];
        second = new float[size];
    }

    /** With the usual epsilon, 1e-8. */
    public static Adam standard(int size) {
        return new Adam(size, 1e-8f, FLOOR);
    }

    /**
     * With epsilon = 0, as the published figures of the perceptron were made. A higher floor under v keeps it stable.
     */
    public static Adam withoutEpsilon(int size) {
        return new Adam(size, 0, 1e-20f);
    }

    /** Starts a step at the given learning rate, and returns the zeros to which the caller adds the gradient. */
    public float[] begin(double rate) {
        steps++;
        double firstBias = 1 - Math.pow(BETA1, (double) steps);
        double secondBias = 1 - Math.pow(BETA2, (double) steps);
        // With no epsilon, both corrections of bias fold into the rate.
        firstScale = (float) (epsilon == 0 ? rate * (Math.sqrt(secondBias) / firstBias) : rate / firstBias);
        secondScale = epsilon == 0 ? 1 : (float) (1 / secondBias);
        return gradient;
    }

    /** Moves a range of the parameters. One whose gradient has always been zero would not move, and may be left out. */
    public void update(float[] parameters, int from, int to) {
        float move = firstScale;
        float scale = secondScale;
        for (int i = from; i < to; i++) {
            first[i] = BETA1 * first[i] + (1 - BETA1) * gradient[i] + FLOOR;
        }
        for (int i = from; i < to; i++) {
            second[i] = BETA2 * second[i] + (1 - BETA2) * gradient[i] * gradient[i] + secondFloor;
            gradient[i] = 0;
        }
        for (int i = from; i < to; i++) {
            parameters[i] -= move * first[i] / ((float) Math.sqrt(scale * second[i]) + epsilon);
        }
    }
}
