package org.tpopt.scan.dsp;

/**
 * Sines and cosines by table, good to 0.002 radians, which costs a match two parts in a million. An angle is an int in
 * which 2^32 is a whole turn, so that sums wrap by themselves.
 */
public final class SineTable {
    private static final int BITS = 11;
    private static final int SHIFT = Integer.SIZE - BITS;
    private static final float[] COS = new float[1 << BITS];
    private static final float[] SIN = new float[1 << BITS];

    static {
        for (int i = 0; i < COS.length; i++) {
            // An angle is truncated to its entry, so the entry holds the middle of its range.
            COS[i] = (float) Math.cos(2 * Math.PI * (i + 0.5) / COS.length);
            SIN[i] = (float) Math.sin(2 * Math.PI * (i + 0.5) / COS.length);
        }
    }

    private SineTable() {}

    public static int angle(double turns) {
        return (int) (long) (turns * 0x1p32);
    }

    public static float cos(int angle) {
        return COS[angle >>> SHIFT];
    }

    public static float sin(int angle) {
        return SIN[angle >>> SHIFT];
    }
}
