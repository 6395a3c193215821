package org.tpopt.signals.text;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A date, a time of day or both, taken apart but not yet given a meaning. No one pattern of {@code java.time} covers
 * the ways in which programs and spreadsheets write them.
 *
 * @param date empty if there is none
 * @param seconds after midnight, or after the start for a duration; NaN if there is no time
 * @param zone empty for UTC
 */
record DateText(String date, double seconds, String zone) {
    private static final String MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec";
    private static final String MONTH = "(?:" + MONTHS + ")[a-z]{0,6}\\.?";
    private static final String DATE = "\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}|\\d{1,2}\\.?[- /]" + MONTH + "[- /]\\d{2,4}|"
            + MONTH + " \\d{1,2},? \\d{4}|\\d{4}[- /]" + MONTH + "[- /]\\d{1,2}";
    private static final String ZONE =
            "(?<zone>(?:utc|gmt)?[-+]\\d{1,2}(?::?\\d\\d)?|[a-z]+/[a-z_/-]+|z|[a-z]{3,4})(?: ?[\\[(].*[\\])])?";

    /** A date or a number of days, then a time; either may be absent. */
    private static final Pattern FORM = pattern("(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?(?:(?<date>" + DATE
            + ")|(?<days>\\d{1,5}) days?)?(?:(?:^|[t_]|,? +)(?<clock>\\d{1,4}:\\d\\d(?::\\d\\d)?)"
            + "(?:[.,:](?<fraction>\\d{1,12}))? ?(?<half>[ap]\\.?m\\.?)? ?(?:" + ZONE + ")?)?");

    private static final Pattern COMPACT = pattern("(\\d{4})(\\d\\d)(\\d\\d)[t_ ](\\d\\d):?(\\d\\d):?(\\d\\d)(.*)");
    private static final Pattern TIME_FIRST = pattern("([\\d:.]+(?: ?[ap]m)?) (" + DATE + ")");
    private static final Pattern WRAPPING = Pattern.compile("^'?\\[(.*)]'?$|^'(.*?)'?$");

    /** Hours east, of the abbreviations that mean one zone only. */
    private static final Map<String, Integer> ZONES =
            Map.of("CET", 1, "CEST", 2, "EET", 2, "EEST", 3, "EST", -5, "EDT", -4, "PST", -8, "PDT", -7, "JST", 9);

    private static Pattern pattern(String regex) {
        return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    }

    /** Empty unless the whole cell is one. */
    static Optional<DateText> of(String cell) {
        if (cell.isEmpty() || cell.length() > 100) {
            return Optional.empty();
        }
        Matcher form = FORM.matcher(cell);
        if (!form.matches() && !form.reset(tidied(cell)).matches()) {
            return Optional.empty();
        }
        String date = group(form, "date");
        if (form.group("clock") == null) {
            return date.isEmpty() ? Optional.empty() : Optional.of(new DateText(date, Double.NaN, ""));
        }
        String[] fields = group(form, "clock").split(":", -1);
        String fraction = group(form, "fraction");
        String half = group(form, "half").toLowerCase(Locale.ROOT);
        // Alone, 10:30 may be hours or minutes; with a fraction it is minutes.
        boolean minutesFirst = fields.length == 2 && date.isEmpty() && half.isEmpty();
        if (fields.length == 2 && minutesFirst == fraction.isEmpty()) {
            return Optional.empty();
        }
        double seconds = half.isEmpty()
                ? Integer.parseInt(fields[0])
                : Integer.parseInt(fields[0]) % 12 + (half.startsWith("p") ? 12 : 0);
        for (int i = 1; i < (minutesFirst ? 2 : 3); i++) {
            seconds = 60 * seconds + (i < fields.length ? Integer.parseInt(fields[i]) : 0);
        }
        seconds += whole(fraction) / Math.pow(10, fraction.length()) + 86400 * whole(group(form, "days"));
        return Optional.of(new DateText(date, seconds, group(form, "zone")));
    }

    /** Whether a cell has a time, with or without a date. */
    static boolean isTime(String cell) {
        return of(cell).filter(DateText::hasTime).isPresent();
    }

    private static String tidied(String cell) {
        String text = WRAPPING.matcher(
                        cell.replaceAll("\\h+", " ").replace('\u2212', '-').strip())
                .replaceAll("$1$2");
        Matcher compact = COMPACT.matcher(text);
        if (compact.matches()) {
            return compact.replaceFirst("$1-$2-$3 $4:$5:$6$7");
        }
        Matcher timeFirst = TIME_FIRST.matcher(text);
        return timeFirst.matches() ? timeFirst.replaceFirst("$2 $1") : text;
    }

    private static double whole(String digits) {
        return digits.isEmpty() ? 0 : (double) Long.parseLong(digits);
    }

    private static String group(Matcher form, String name) {
        String text = form.group(name);
        return text == null ? "" : text;
    }

    boolean hasTime() {
        return !Double.isNaN(seconds);
    }

    /** The day, if year, month and day come in an order such as {@code dmy}; empty if they cannot. */
    Optional<LocalDate> day(String order) {
        List<String> fields = List.of(date.toLowerCase(Locale.ROOT).split("[-/., ]+", -1));
        String year = fields.get(order.indexOf('y'));
        String month = fields.get(order.indexOf('m'));
        String day = fields.get(order.indexOf('d'));
        // Where points part the fields, the month is never first.
        if (!year.matches("\\d\\d|\\d{4}")
                || !day.matches("\\d\\d?")
                || (order.equals("mdy") && date.matches("[\\d.]+"))) {
            return Optional.empty();
        }
        int fullYear = Integer.parseInt(year);
        fullYear += year.length() == 4 ? 0 : fullYear < 69 ? 2000 : 1900;
        try {
            int number =
                    month.matches("\\d+") ? Integer.parseInt(month) : MONTHS.indexOf(month.substring(0, 3)) / 4 + 1;
            return Optional.of(LocalDate.of(fullYear, number, Integer.parseInt(day)));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    /**
     * Seconds by which its zone is ahead of UTC on a day.
     *
     * @throws DateTimeException if the zone is unknown
     */
    int offset(LocalDate day) {
        if (zone.isEmpty()) {
            return 0;
        }
        String name = zone.toUpperCase(Locale.ROOT);
        if (zone.contains("/")) {
            LocalDateTime time = day.atStartOfDay().plusSeconds((long) seconds);
            return ZoneId.of(zone).getRules().getOffset(time).getTotalSeconds();
        }
        String offset = name.startsWith("UTC") || name.startsWith("GMT") ? name.substring(3) : name;
        Integer hours = offset.isEmpty() ? Integer.valueOf(0) : ZONES.get(offset);
        return hours != null ? 3600 * hours : ZoneOffset.of(offset).getTotalSeconds();
    }
}
