package org.tpopt.signals.array;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tpopt.api.Spectrum.Density;

/** What a spectrum's heading, name or unit says about it. */
public final class SpectrumWords {
    private static final Map<String, String> SITES = Map.of(
            "hanford",
            "H1",
            "lho",
            "H1",
            "livingston",
            "L1",
            "llo",
            "L1",
            "virgo",
            "V1",
            "kagra",
            "K1",
            "geo",
            "G1",
            "india",
            "I1");

    private static final Pattern SITE = word(String.join("|", SITES.keySet()));

    /** After the start, v1 is likelier to be a version, and g1 a group. */
    private static final Pattern LOWER_CASE_PREFIX = Pattern.compile("^[a-z][12]|[hlk]1");

    /** As in 1/sqrt(Hz), 1/rtHz, Hz^-0.5, root PSD and GWpy's 1 / Hz(1/2). */
    private static final Pattern ROOT = Pattern.compile(
            "sqrt|\u221a|(?<![a-z])(rt|root).?(of )?(hz|psd|power)|(hz|psd)[^a-z0-9]{0,5}(1[/\u2044]2|0?\\.5)");

    /** As in 1/Hz, Hz^-1 and GWpy's m2 / (s2 Hz). */
    private static final Pattern PER_HERTZ =
            Pattern.compile("(/|per) ?(\\([a-z0-9 ]*)?hz|hz[^a-z0-9]{0,4}[-\u2212]1(?![0-9/.\u2044])");

    private static final Pattern AMPLITUDE = word("asds?|amplitude(?! ?(\\^|\\*\\*)?2)");
    private static final Pattern POWER = word("psds?|power");
    private static final Pattern LOGARITHM = word("db[a-z]?|log|ln");

    private SpectrumWords() {}

    private static Pattern word(String words) {
        return Pattern.compile("(?<![a-z])(" + words + ")(?![a-z])");
    }

    /** The detector that is named by its prefix or its site; empty if none. */
    public static String detector(String text) {
        String prefix = InstrumentNames.in(
                LOWER_CASE_PREFIX.matcher(text).replaceAll(name -> name.group().toUpperCase(Locale.ROOT)));
        Matcher site = SITE.matcher(Headings.plain(text));
        return prefix.isEmpty() && site.find() ? SITES.getOrDefault(site.group(1), "") : prefix;
    }

    /** Empty if the text does not say, or says both. */
    public static Optional<Density> density(String text) {
        String plain = Headings.plain(text);
        boolean root = ROOT.matcher(plain).find();
        boolean amplitude = root || AMPLITUDE.matcher(plain).find();
        boolean power = POWER.matcher(plain).find()
                || (!root && PER_HERTZ.matcher(plain).find());
        if (amplitude == power) {
            return Optional.empty();
        }
        return Optional.of(amplitude ? Density.AMPLITUDE : Density.POWER);
    }

    static boolean isLogarithm(String heading) {
        return LOGARITHM.matcher(Headings.plain(heading)).find();
    }

    /** Hertz in the unit that the heading of a column of frequencies names. */
    public static double hertz(String heading) {
        if (Headings.plain(heading).contains("khz")) {
            return 1e3;
        }
        return heading.contains("mHz") ? 1e-3 : heading.contains("MHz") ? 1e6 : 1;
    }
}
