package org.tpopt.report;

import java.util.List;

/** Colours, as 0xRRGGBB, that colour-blind readers can tell apart. */
public final class Colours {
    public static final int BLACK = 0x000000;
    public static final int GREY = 0xBBBBBB;
    public static final int VERMILION = 0xD55E00;

    /** Okabe and Ito's palette, less the yellow, which is faint on white. */
    static final List<Integer> CATEGORIES = List.of(0x0072B2, VERMILION, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, BLACK);

    /** Steps of the viridis scale, whose lightness rises with the value. */
    public static final List<Integer> SCALE =
            List.of(0x440154, 0x46327E, 0x365C8D, 0x277F8E, 0x1FA187, 0x4AC16D, 0xA0DA39, 0xFDE725);

    private Colours() {}

    public static int category(int index) {
        return CATEGORIES.get(index % CATEGORIES.size());
    }
}
