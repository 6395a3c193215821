package org.tpopt.signals.gwf;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tpopt.signals.array.NumberType;

/**
 * One element of a class of structures, from a declaration such as {@code REAL_8[nDim]}.
 *
 * @param name in lower case, as writers differ in that
 * @param type STRING, PTR_STRUCT, or that of a number
 * @param number how it is stored, if it is a real number
 * @param sizes those of an array: each is a number, or the name of an earlier element
 */
record Element(String name, String type, Optional<NumberType> number, List<String> sizes) {
    private static final Pattern SIZE = Pattern.compile("\\[([^\\[\\]]*)]");
    private static final Pattern AFTER_TYPE = Pattern.compile("[\\[( ]");
    private static final Map<String, NumberType> NUMBERS = Map.of(
            "CHAR", NumberType.INT8,
            "CHAR_U", NumberType.UINT8,
            "INT_2S", NumberType.INT16,
            "INT_2U", NumberType.UINT16,
            "INT_4S", NumberType.INT32,
            "INT_4U", NumberType.UINT32,
            "INT_8S", NumberType.INT64,
            "INT_8U", NumberType.UINT64,
            "REAL_4", NumberType.FLOAT32,
            "REAL_8", NumberType.FLOAT64);

    static Element of(String name, String declaration) {
        String text = declaration.strip();
        List<String> sizes = new ArrayList<>();
        for (Matcher size = SIZE.matcher(text); size.find(); ) {
            sizes.add(size.group(1).strip().toLowerCase(Locale.ROOT));
        }
        // Old writers declare an array as *REAL_8, and leave its size unnamed.
        if (text.startsWith("*")) {
            sizes.add("");
            text = text.substring(1);
        }
        String type = AFTER_TYPE.split(text, 2)[0];
        return new Element(name.toLowerCase(Locale.ROOT), type, Optional.ofNullable(NUMBERS.get(type)), sizes);
    }
}
