import java.io.*;
import java.util.*;
import java.util.function.*;
import java.util.regex.*;

public class MarkdownRenderer {
    private static final List<Map.Entry<Pattern, String>> INLINE = List.of(
        Map.entry(Pattern.compile("&(?!\\w+;)"), "&amp;"), Map.entry(Pattern.compile("(\\*\\*|__)(?=\\S)(.+?)(?<=\\S)\\1"), "<b>$2</b>"),
        Map.entry(Pattern.compile("(?<![\\\\*])\\*([^*]+)\\*"), "<i>$1</i>"), Map.entry(Pattern.compile("\\[(?<text>[^\\]]*)\\]\\((?<url>[^)\\s]+)\\)"), "<a href=\"${url}\">${text}</a>"),
        Map.entry(Pattern.compile("(?i)\\b[\\w.+-]+@[a-z\\d-]+(?:\\.[a-z]{2,})+\\b"), "<mail>$0</mail>"), Map.entry(Pattern.compile("\\\\([\\p{Punct}&&[^<>]])"), "$1"),
        Map.entry(Pattern.compile("(\\d)(?=(\\d{3})+(?!\\d))"), "$1,"), Map.entry(Pattern.compile("\\h{2,}$"), "<br>"));

    static class IndentingWriter extends FilterWriter {
        int depth; boolean fresh = true;
        IndentingWriter(Writer out) { super(out); }
        @Override public void write(int c) throws IOException { if (fresh) out.write("  ".repeat(depth)); super.write(c); fresh = c == '\n'; }
        @Override public void write(String s, int from, int length) throws IOException { for (char c : s.substring(from, from + length).toCharArray()) write(c); }
    }

    static String inline(String text) {
        return INLINE.stream().<Function<String, String>>map(rule -> s -> rule.getKey().matcher(s).replaceAll(rule.getValue())).reduce(s -> s, Function::andThen).apply(text);
    }

    public static void main(String[] args) throws IOException {
        String source = """
            ---
            title: Notes
            year: 2024
            ---
            ## Hello {{ title }} & **welcome** ##

            Write to A.b+c@Example.co.uk, or *see* [the site](http://x.y/z?a=1&amp;b).\s\s
            It costs \\*1234567\\* in {{year}} {{unknown|never}}.

            - one
            * __two__
            """;
        Matcher front = Pattern.compile("\\A---$(.*?)^---\\R", Pattern.DOTALL | Pattern.MULTILINE).matcher(source);
        Map<String, String> values = new HashMap<>();
        if (front.find()) Pattern.compile("(?m)^(\\w+):\\s*(.*)$").matcher(front.group(1)).results().forEach(r -> values.put(r.group(1), r.group(2)));
        String body = Pattern.compile("\\{\\{\\s*(\\w+)(?:\\|(\\w+))?\\s*}}").matcher(source.substring(front.end())).replaceAll(r -> values.getOrDefault(r.group(1), r.group(2)));
        StringWriter html = new StringWriter();
        IndentingWriter indenting = new IndentingWriter(html);
        try (PrintWriter out = new PrintWriter(indenting)) {
            for (String block : body.split("\\R{2,}")) {
                Matcher m;
                if ((m = Pattern.compile("(#{1,6}) +(.*?)[ #]*").matcher(block)).matches()) out.format("<h%1$d>%2$s</h%1$d>%n", m.end(1), inline(m.group(2)));
                else if (m.usePattern(Pattern.compile("^[-*] (.+)", Pattern.MULTILINE)).reset().lookingAt()) {
                    out.append("<ul>").append('\n');
                    indenting.depth++;
                    for (m.reset(); m.find(); ) out.print("<li>" + inline(m.group(1)) + "</li>\n");
                    indenting.depth--;
                    out.write("</ul>\n");
                } else block.lines().map(MarkdownRenderer::inline).forEach(l -> out.print(l + '\n'));
            }
        }
        PrintStream original = System.out;
        var captured = new ByteArrayOutputStream();
        System.setOut(new PrintStream(captured, true, "UTF-8"));
        System.out.print(html.getBuffer());
        System.setOut(original);
        System.out.write(captured.toByteArray());
        System.out.flush();
        Matcher partial = Pattern.compile("\\d{3}-\\d{4}").matcher("555-12");
        System.out.println(partial.matches() + " " + partial + " " + Pattern.compile("^(?=.*[A-Z])(?=.*\\d).{8,}$").asMatchPredicate().test("Passw0rdx"));
    }
}
