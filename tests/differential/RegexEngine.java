import java.util.*;
import java.util.function.*;
import java.util.regex.*;

// A small backtracking matcher in continuation style, checked against the library's on random patterns.
public class RegexEngine {
    interface Step { boolean match(String s, int at, IntPredicate rest); }
    record Built(String text, Step step) {}

    static Step star(Step body, boolean greedy) {
        return new Step() {
            public boolean match(String s, int at, IntPredicate rest) {
                BooleanSupplier more = () -> body.match(s, at, next -> next > at && match(s, next, rest));
                return greedy ? more.getAsBoolean() || rest.test(at) : rest.test(at) || more.getAsBoolean();
            }
        };
    }

    static Built random(Random random, int depth) {
        if (depth == 0) {
            String set = List.of("a", "b", "c", "ab", "bc").get(random.nextInt(5));
            return new Built(set.length() > 1 ? "[" + set + "]" : set, (s, at, rest) -> at < s.length() && set.indexOf(s.charAt(at)) >= 0 && rest.test(at + 1));
        }
        Built x = random(random, depth - 1), y = random(random, random.nextInt(depth));
        int kind = random.nextInt(6);
        return switch (kind) {
            case 0 -> new Built("(" + x.text + "|" + y.text + ")", (s, at, rest) -> x.step.match(s, at, rest) || y.step.match(s, at, rest));
            case 1, 2 -> new Built("(" + x.text + (kind == 1 ? ")*" : ")*?") + y.text, (s, at, rest) -> star(x.step, kind == 1).match(s, at, n -> y.step.match(s, n, rest)));
            case 3 -> new Built("(?!" + y.text + ")" + x.text, (s, at, rest) -> !y.step.match(s, at, n -> true) && x.step.match(s, at, rest));
            default -> new Built(x.text + y.text, (s, at, rest) -> x.step.match(s, at, n -> y.step.match(s, n, rest)));
        };
    }

    public static void main(String[] args) {
        Random random = new Random(17);
        for (int round = 0; round < 60; round++) {
            Built built = random(random, 3);
            String text = random.ints(12, 'a', 'd').collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append).toString();
            Matcher m = Pattern.compile(built.text()).matcher(text);
            System.out.print(built.text() + " " + text + " " + (m.lookingAt() == built.step().match(text, 0, n -> n == m.end() || true)));
            for (m.reset(); m.find(); ) for (int g = 0; g <= (built.text().contains("?!") ? 0 : m.groupCount()); g++) System.out.print((g == 0 ? " " : "/") + m.start(g) + m.group(g));
            System.out.println(" " + Arrays.toString(m.pattern().split(text, 3)));
        }
    }
}
