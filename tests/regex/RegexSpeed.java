import java.util.Random;
import java.util.function.IntSupplier;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Prints the best time of everyday uses of regular expressions, and a count that shows that the work was the same. */
public class RegexSpeed {
    static final int ROUNDS = 300;

    public static void main(String[] args) {
        String[] lines = logLines(500);
        String text = String.join("\n", lines);
        String wide = text.replace('e', '\u0435');
        String[] sought = {"timeout", "(?i)timeout", "\\w+", "\\b[a-z]{4}\\b", "cache|queue|socket", "[\\w.]+@[\\w.]+",
                "(\\d{1,3}\\.){3}\\d{1,3}", "(?m)^.*ERROR.*$", "\"(?:[^\"\\\\]|\\\\.)*\"", "(?<=id=)\\d+"};
        for (String regex : sought) {
            Pattern pattern = Pattern.compile(regex);
            time("find " + regex, () -> count(pattern.matcher(text)));
        }
        time("find \\p{L}+ in UTF-16", () -> count(Pattern.compile("\\p{L}+").matcher(wide)));
        time("replaceAll \\s+", () -> text.replaceAll("\\s+", " ").length());
        String fields = "(\\S+) (\\w+) id=(\\d+) (.*?)\"(.*)\"";
        time("String.matches, each line", () -> sum(lines, line -> line.matches(fields) ? 1 : 0));
        time("String.split, each line", () -> sum(lines, line -> line.split("[ =]+").length));
        int[] fresh = {0};
        String[] few = logLines(50);
        time("50 new patterns", () -> sum(few, line -> line.matches(".*id=" + fresh[0]++ + "\\s(a|b)+") ? 1 : 0));
    }

    static String[] logLines(int count) {
        Random random = new Random(1);
        String[] words =
                "the a request to cache was slow after timeout on queue with bob@example.org and socket".split(" ");
        String[] lines = new String[count];
        for (int i = 0; i < count; i++) {
            StringBuilder line = new StringBuilder("10.0." + random.nextInt(256) + "." + random.nextInt(256));
            line.append(random.nextInt(20) == 0 ? " ERROR" : " INFO").append(" id=").append(random.nextInt(100_000));
            for (int word = 0; word < 12; word++) {
                line.append(word == 8 ? " \"" : " ").append(words[random.nextInt(words.length)]);
            }
            lines[i] = line.append('"').toString();
        }
        return lines;
    }

    static int count(Matcher matcher) {
        int count = 0;
        while (matcher.find()) count++;
        return count;
    }

    static int sum(String[] lines, ToIntFunction<String> measure) {
        int sum = 0;
        for (String line : lines) sum += measure.applyAsInt(line);
        return sum;
    }

    static void time(String name, IntSupplier work) {
        long best = Long.MAX_VALUE;
        int result = 0;
        for (int round = 0; round < ROUNDS; round++) {
            long start = System.nanoTime();
            result = work.getAsInt();
            best = Math.min(best, System.nanoTime() - start);
        }
        System.out.printf("%6d us %6d  %s%n", best / 1000, result, name);
    }
}
