import java.util.*;
import java.util.stream.*;

public class TextLayout {
    enum Align {
        LEFT("%%-%ds"), RIGHT("%%%ds"),
        CENTRE(null) {
            @Override String pad(String s, int width) { return LEFT.pad(" ".repeat((width - s.length()) >>> 1) + s, width); }
        };
        private final String template;
        Align(String template) { this.template = template; }
        String pad(String s, int width) { return String.format(String.format(template, width), s); }
    }

    static List<String> justify(String text, int width) {
        List<String> lines = new ArrayList<>();
        LinkedList<String> words = new LinkedList<>(List.of(text.strip().split("\\s+")));
        while (!words.isEmpty()) {
            List<StringBuilder> line = new ArrayList<>();
            int used = 0;
            while (!words.isEmpty() && used + line.size() + words.peekFirst().length() <= width) {
                used += words.peek().length();
                line.add(new StringBuilder(words.removeFirst()));
            }
            for (int i = 0; used++ < width; i++) line.get(i % Math.max(1, line.size() - 1)).append(' ');
            lines.add(String.join("", line));
        }
        return lines;
    }

    static String caesar(String s, int shift) {
        char[] chars = s.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            char base = Character.isUpperCase(chars[i]) ? 'A' : 'a';
            if (chars[i] < 128 && Character.isAlphabetic(chars[i])) { chars[i] -= base; chars[i] = (char) (Math.floorMod(chars[i] + shift, 26) + base); }
        }
        return String.copyValueOf(chars);
    }

    public static void main(String[] args) {
        String text = """
              It was a bright cold morning,\s
              and the "kettle" had \
            just begun to sing; \"""nobody\""" heard\tit.
            """;
        System.out.print(text.replace(' ', '_') + text.stripIndent().indent(-1) + "a\\tb\\101".translateEscapes() + "\n");
        justify(text, 24).forEach(l -> System.out.println('|' + l + '|'));
        Object[][] table = {{"name", "qty", "price"}, {"Éclair", 12, 3.5f}, {null, -1L, 1e-5}, {'x', (byte) 0x80, 1e7}};
        for (Object[] row : table)
            System.out.println(IntStream.range(0, 3).mapToObj(i -> Align.values()[i].pad(Objects.toString(row[i], "-"), 9)).collect(Collectors.joining("│", "│", "│")));
        System.out.println(caesar("Hello, Wörld", -3) + " " + caesar(caesar("Zebra", 13), 13).transform(String::toUpperCase));
        String emoji = "a😀ß\u0301İ";
        System.out.println(emoji.length() + " " + emoji.codePointCount(0, emoji.length()) + " " + new StringBuilder(emoji).reverse() + " " + emoji.toUpperCase() + emoji.toLowerCase().length());
        System.out.println(emoji.codePoints().mapToObj(c -> String.format("U+%04X/%d", c, Character.getType(c))).toList());
        System.out.println(Stream.of("parseHTTPResponse", "snake_case_name").map(s -> String.join("-", s.split("_|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])"))).toList());
        System.out.println("aaabccdd".replaceAll("(.)\\1+", "$1") + Arrays.asList(",a,,b,,".split(",")) + Arrays.asList(",a,,b,,".split(",", -1)) + "".split(",").length + Arrays.asList("abc".split("")));
        System.out.println("" + "Mississippi".chars().mapToObj(c -> (char) c).collect(Collectors.groupingBy(c -> c, LinkedHashMap::new, Collectors.counting())));
        System.out.printf("%b %B %10.3s| %-+8d| %08.2f %#x %#o %e %g %h %c %2$s%n", null, "x", "truncate", 42, -3.14159, 255, 8, 12345.678, 0.00001234, "hi", 0x1F600);
        System.out.println("tail".substring(3, 2));
    }
}
