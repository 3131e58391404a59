import java.util.*;
import java.util.function.*;
import java.util.regex.*;

public class ParserCombinators {
    record Pair<A, B>(A first, B second) {}
    record Parsed<T>(T value, int next) {
        <R> Parsed<R> map(Function<? super T, ? extends R> f) { return new Parsed<>(f.apply(value), next); }
    }

    @FunctionalInterface
    interface Parser<T> {
        Optional<Parsed<T>> parse(String text, int at);

        static <T> Parser<T> pure(T value) { return (s, i) -> Optional.of(new Parsed<>(value, i)); }
        static <T> Parser<T> lazy(Supplier<? extends Parser<T>> p) { return (s, i) -> p.get().parse(s, i); }
        default <R> Parser<R> map(Function<? super T, ? extends R> f) { return (s, i) -> parse(s, i).map(r -> r.map(f)); }
        default <R> Parser<R> flatMap(Function<? super T, Parser<R>> f) {
            return (s, i) -> parse(s, i).flatMap(r -> f.apply(r.value()).parse(s, r.next()));
        }
        default <U> Parser<Pair<T, U>> and(Parser<U> other) { return flatMap(a -> other.map(b -> new Pair<>(a, b))); }
        default <U> Parser<U> then(Parser<U> other) { return and(other).map(Pair::second); }
        default Parser<T> skip(Parser<?> other) { return and(other).map(Pair::first); }
        default Parser<T> or(Parser<? extends T> other) {
            return (s, i) -> parse(s, i).or(() -> other.parse(s, i).map(r -> r.map(Function.identity())));
        }
        default Parser<List<T>> sepBy(Parser<?> separator) {
            return flatMap(head -> separator.then(lazy(() -> sepBy(separator))).or(pure(List.of())).map(tail -> {
                List<T> all = new ArrayList<>(tail);
                all.add(0, head);
                return all;
            })).or(pure(Collections.emptyList()));
        }
        default Parser<T> chain(Parser<BinaryOperator<T>> op) {
            class Rest {
                Parser<T> after(T left) { return op.and(Parser.this).flatMap(p -> after(p.first().apply(left, p.second()))).or(pure(left)); }
            }
            return flatMap(new Rest()::after);
        }
    }

    static Parser<String> token(String regex) {
        Pattern pattern = Pattern.compile("\\s*(" + regex + ")");
        return (s, i) -> {
            Matcher m = pattern.matcher(s).region(i, s.length());
            return m.lookingAt() ? Optional.of(new Parsed<>(m.group(1), m.end())) : Optional.empty();
        };
    }

    static Parser<String> lit(String text) { return token(Pattern.quote(text)); }

    @SafeVarargs
    static <T> Parser<T> any(Parser<? extends T>... options) {
        return Arrays.stream(options).map(p -> p.<T>map(x -> x)).reduce(Parser::or).orElseThrow();
    }

    static Parser<Object> json() {
        Parser<Object> value = Parser.lazy(ParserCombinators::json);
        var string = token("\"[^\"]*\"").map(s -> s.substring(1, s.length() - 1));
        return any(string, token("-?\\d+\\.\\d+").map(Double::valueOf), token("-?\\d+").map(Integer::valueOf),
            token("true|false").map(Boolean::parseBoolean),
            lit("[").then(value.sepBy(lit(","))).skip(lit("]")),
            lit("{").then(string.skip(lit(":")).and(value).sepBy(lit(","))).skip(lit("}"))
                .map(pairs -> pairs.stream().collect(LinkedHashMap::new, (m, p) -> m.put(p.first(), p.second()), Map::putAll)));
    }

    static Parser<Double> sum() {
        Parser<Double> atom = token("\\d+").map(Double::parseDouble).or(lit("(").then(Parser.lazy(() -> sum())).skip(lit(")")));
        return atom.chain(token("[*/]").map(op -> op.equals("*") ? (a, b) -> a * b : (a, b) -> a / b))
            .chain(any(lit("+").map(x -> Double::sum), lit("-").map(x -> (BinaryOperator<Double>) (a, b) -> a - b)));
    }

    public static void main(String[] args) {
        System.out.println(json().parse("{\"a\": [1, 2.5, true], \"b\": {\"c\": \"d\"}, \"e\": []}", 0));
        System.out.println(json().parse("[1, 2", 0));
        for (String s : List.of("1 + 2 * 3", "(1 + 2) * 3 - 4 / 8", "1/0", "*")) System.out.println(sum().parse(s, 0).map(Parsed::value).orElse(Double.NaN));
    }
}
