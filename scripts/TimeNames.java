import java.nio.file.*;
import java.time.*;
import java.time.chrono.*;
import java.time.format.*;
import java.time.temporal.*;
import java.util.*;
import java.util.stream.*;

/** Writes the names and patterns of dates as Java prints them. Run `java scripts/TimeNames.java` with JDK 17. */
class TimeNames {
    static final String LOCALES = "und en en-GB en-CA en-AU en-IN de fr es it pt nl pl ru tr ja ko zh";

    public static void main(String[] args) throws Exception {
        List<String> locales = Stream.of(LOCALES.split(" ")).flatMap(TimeNames::locale).toList();
        write("DateWords", "By locale, the rows that DateNames reads", locales);
        Map<String, List<String>> zones = new TreeMap<>();
        for (String id : new TreeSet<>(List.of(TimeZone.getAvailableIDs()))) {
            TimeZone zone = TimeZone.getTimeZone(id);
            String names = Stream.of(TimeZone.SHORT, TimeZone.LONG)
                    .flatMap(style -> Stream.of(false, true).map(summer -> zone.getDisplayName(summer, style, Locale.US)))
                    .collect(Collectors.joining("|"));
            ZoneId region = zone.toZoneId();
            names += "|" + region.getDisplayName(TextStyle.SHORT, Locale.US) + "|" + region.getDisplayName(TextStyle.FULL, Locale.US);
            if (!id.startsWith("SystemV")) zones.computeIfAbsent(names, key -> new ArrayList<>()).add(id);
        }
        write("ZoneWords", "Short and long English names in winter, summer and general, then their zones",
                zones.entrySet().stream().map(row -> row.getKey() + "| " + String.join(" ", row.getValue()) + " ").toList());
    }

    static Stream<String> locale(String tag) {
        Locale locale = Locale.forLanguageTag(tag);
        List<String> rows = new ArrayList<>(List.of("#" + tag));
        for (ChronoField field : List.of(ChronoField.MONTH_OF_YEAR, ChronoField.DAY_OF_WEEK, ChronoField.AMPM_OF_DAY, ChronoField.ERA)) {
            rows.add(Stream.of(TextStyle.values()).map(style -> {
                DateTimeFormatter format = new DateTimeFormatterBuilder().appendText(field, style).toFormatter(locale);
                return LongStream.rangeClosed(field.range().getMinimum(), field.range().getMaximum())
                        .mapToObj(value -> format.format(LocalDateTime.of(2000, 1, 1, 0, 0).with(field, value)))
                        .collect(Collectors.joining("|"));
            }).collect(Collectors.joining(";")));
        }
        List<FormatStyle> styles = new ArrayList<>(List.of(FormatStyle.values()));
        styles.add(null);
        rows.add(styles.stream().map(date -> styles.stream()
                .map(time -> date == null && time == null ? ""
                        : DateTimeFormatterBuilder.getLocalizedDateTimePattern(date, time, IsoChronology.INSTANCE, locale))
                .collect(Collectors.joining("|"))).collect(Collectors.joining(";")));
        return rows.stream();
    }

    static void write(String name, String meaning, List<String> rows) throws Exception {
        String text = rows.stream().map(row -> "\"" + row + "\\n\"").collect(Collectors.joining("\n        + "));
        Files.writeString(Path.of("stdlib/classes/jl5/internal", name + ".jl5"), """
                package jl5.internal;

                /** %s. Written by scripts/TimeNames.java; the data is Unicode's CLDR. */
                final class %s {
                    static final String TABLE = "\\n"
                        + %s;
                }
                """.formatted(meaning, name, text));
    }
}
