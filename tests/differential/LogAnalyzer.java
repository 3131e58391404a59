import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.regex.*;
import java.util.stream.*;

public class LogAnalyzer {
    private static final Pattern LINE = Pattern.compile("""
        ^(?<ip>\\d{1,3}(?:\\.\\d{1,3}){3}) \\s+   # client
        \\[(?<time>[^]]+)] \\s+
        "(?<verb>GET|POST|PUT)\\s(?<path>/[^\\s?"]*+)(?:\\?(?<query>\\S*?))?" \\s
        (?<status>[1-5]\\d\\d) \\s (?<bytes>\\d+|-)$
        """, Pattern.COMMENTS | Pattern.CASE_INSENSITIVE);

    record Hit(String ip, String verb, String path, Map<String, String> query, int status, OptionalLong bytes) {
        static Optional<Hit> parse(String line) {
            Matcher m = LINE.matcher(line);
            if (!m.matches()) return Optional.empty();
            Map<String, String> query = Stream.ofNullable(m.group("query")).flatMap(Pattern.compile("&")::splitAsStream)
                .map(kv -> kv.split("=", 2)).collect(Collectors.toMap(kv -> kv[0], kv -> kv.length > 1 ? kv[1] : "", (a, b) -> a + "," + b, TreeMap::new));
            return Optional.of(new Hit(m.group("ip"), m.group("verb").toUpperCase(), m.group("path"), query, Integer.parseInt(m.group("status")),
                "-".equals(m.group("bytes")) ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(m.group("bytes")))));
        }
    }

    public static void main(String[] args) throws IOException {
        List<String> lines;
        try (var reader = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))) {
            lines = reader.lines().filter(java.util.function.Predicate.not(String::isBlank)).toList();
        }
        List<Hit> hits = lines.stream().map(Hit::parse).flatMap(Optional::stream).toList();
        hits.forEach(System.out::println);
        System.out.println(hits.stream().flatMapToLong(h -> h.bytes().stream()).summaryStatistics());
        hits.stream().collect(Collectors.groupingBy(h -> h.status() / 100 + "xx", TreeMap::new, Collectors.counting()))
            .forEach((k, n) -> System.out.printf("%s %-5s %5.1f%%%n", k, "#".repeat(n.intValue()), 100.0 * n / hits.size()));
        Pattern octet = Pattern.compile("(?<=\\.)\\d+(?=\\s)");
        for (String line : lines) {
            String masked = octet.matcher(line).replaceFirst(r -> "x".repeat(r.group().length()));
            StringBuffer out = new StringBuffer();
            Matcher m = Pattern.compile("\\b(\\d\\d):(\\d\\d)\\b").matcher(masked);
            while (m.find()) m.appendReplacement(out, Integer.parseInt(m.group(1)) % 12 + ".$2" + Matcher.quoteReplacement("$"));
            System.out.println(m.appendTail(out));
        }
        System.out.println(Pattern.compile("\\p{L}{4,}").matcher(String.join("\n", lines)).results().map(MatchResult::group).distinct().toList());
        try { Pattern.compile("(unclosed[a-"); } catch (PatternSyntaxException e) { System.out.println(e.getMessage()); }
        try { "a+b".split("+"); } catch (PatternSyntaxException e) { System.out.println(e.getDescription() + e.getIndex()); }
        LINE.matcher("x").group(1);
    }
}
