package org.tpopt.train.paper;

/** Adam with its usual constants and a constant learning rate, for one array of parameters. */
final class Adam {
    private static final float FIRST_DECAY = 0.9f;
    private static final float SECOND_DECAY = 0.999f;
    private static final float EPSILON = 1e-8f;
    /** Keeps the moments of an idle parameter from decaying into subnormal numbers, which are slow. */
    private static final float FLOOR = 1e-25f;

    private final double rate;
    private final float[] gradient;
    private final float[] first;
    private final float[] second;
    private float firstScale;
    private float secondScale;
    private long steps;

    Adam(int size, double rate) {
        this.rate = rate;
        gradient = new float[size];
        first = new float[size];
        second = new float[size];
    }

    /** Starts a step, and returns the zeros to which the caller adds the gradient. */
    float[] begin() {
        steps++;
        firstScale = (float) (rate / (1 - Math.pow(FIRST_DECAY, (double) steps)));
        secondScale = (float) (1 / (1 - Math.pow(SECOND_DECAY, (double) steps)));
        return gradient;
    }

    /** Moves a range of the parameters. One whose gradient has always been zero would not move, and may be left out. */
    void update(float[] parameters, int from, int to) {
        float move = firstScale;
        float scale = secondScale;
        for (int i = from; i < to; i++) {
            first[i] = FIRST_DECAY * first[i] + (1 - FIRST_DECAY) * gradient[i] + FLOOR;
        }
        for (int i = from; i < to; i++) {
            second[i] = SECOND_DECAY * second[i] + (1 - SECOND_DECAY) * gradient[i] * gradient[i] + FLOOR;
            gradient[i] = 0;
        }
        for (int i = from; i < to; i++) {
            parameters[i] -= move * first[i] / ((float) Math.sqrt(scale * second[i]) + EPSILON);
        }
    }
}
