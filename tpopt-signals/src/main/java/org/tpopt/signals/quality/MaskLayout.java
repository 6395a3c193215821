package org.tpopt.signals.quality;

import java.util.List;

/** What the bits of a mask mean, from the lowest, where its file does not name them. */
public enum MaskLayout {
    GWOSC_QUALITY("DATA,CBC_CAT1,CBC_CAT2,CBC_CAT3,BURST_CAT1,BURST_CAT2,BURST_CAT3", "DATA,CBC_CAT1"),
    GWOSC_INJECTIONS("NO_CBC_HW_INJ,NO_BURST_HW_INJ,NO_DETCHAR_HW_INJ,NO_CW_HW_INJ,NO_STOCH_HW_INJ", ""),
    /** The observatories' own frames have this one mask for both jobs. The names and the usual flags are PyCBC's. */
    STATE_VECTOR(
            "HOFT_OK,SCIENCE_INTENT,SCIENCE_QUALITY,HOFT_PROD,FILTERS_OK,"
                    + "NO_STOCH_HW_INJ,NO_CBC_HW_INJ,NO_BURST_HW_INJ,NO_DETCHAR_HW_INJ",
            "HOFT_OK,SCIENCE_INTENT"),
    /** KAGRA's first two bits are as the others'. We do not know the meaning of the rest. */
    KAGRA_STATE_VECTOR("HOFT_OK,SCIENCE_INTENT", "HOFT_OK,SCIENCE_INTENT"),
    /** One that the user names, whose bits have only their numbers. */
    UNKNOWN("", "");

    private final String names;
    private final String usualFlags;

    MaskLayout(String names, String usualFlags) {
        this.names = names;
        this.usualFlags = usualFlags;
    }

    List<String> names() {
        return List.of(names.split(","));
    }

    /** The flags that data must pass unless the user chooses others. */
    String usualFlags() {
        return usualFlags;
    }
}
