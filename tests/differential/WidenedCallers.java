import java.util.*;
import java.util.function.*;
import java.util.stream.*;

// Java callers of the library methods that jl5 gives lower bounds.
public class WidenedCallers {
    record Item(String name, int weight) { Item plus(Item o) { return new Item(name + o.name, weight + o.weight); } }
    static String show(Object o) { return "Object"; }
    static String show(CharSequence o) { return "CharSequence"; }
    static String show(int o) { return "int"; }
    static String show(char[] o) { return "char[]"; }
    static String show(Integer o) { return "Integer"; }
    static <T> T first(List<? extends T> all, T fallback) { return all.stream().<T>map(x -> x).findFirst().orElse(fallback); }
    static <T> T fold(Stream<T> s, T zero, BinaryOperator<T> f) { return s.reduce(zero, f); }
    static Number any(Optional<? extends Number> o) { return o.orElse(null); }

    public static void main(String[] args) {
        Optional<String> text = Optional.of("t"); Optional<Integer> number = Optional.empty(); Optional<Long> big = Optional.of(1L); Optional<Object> thing = Optional.of(1);
        System.out.println(show(text.orElse(null)) + show(number.orElse(1)) + show(thing.orElse("s")) + show(text.orElseGet(String::new)) + show(Stream.of(1).reduce(0, Integer::sum)) + show(Stream.of("a").reduce("", (a, b) -> a + b)));
        System.out.println(text.orElse("x"));
        System.out.println(number.orElse(null));
        System.out.println(number.orElseGet(() -> null));
        System.out.println(Stream.of(1, 2).reduce(0, (a, b) -> a + b));
        System.out.println(Stream.of(1, 2).reduce(Integer.MIN_VALUE, Math::max));
        System.out.println(String.valueOf(number.orElse(null)) + new StringBuilder().append(text.orElse(null)).append(number.orElse(3)));
        long sum = number.orElse(2) + big.orElse(0L) * Stream.of(2L, 3L).reduce(1L, (a, b) -> a * b);
        double real = Stream.of(1, 2).reduce(0, (a, b) -> a - b);
        Object boxed = Stream.of(1, 2).reduce(0, (a, b) -> a * 10 + b);
        Number wider = Stream.of(1.5, 2.0).reduce(0.0, Double::sum);
        Comparable<String> comparable = Stream.of("a", "b").reduce("", String::concat);
        System.out.printf("%d %s %s %s %s %d%n", sum, real, boxed, wider, comparable, Stream.of(4, 5).reduce(0, (a, b) -> a + b));
        System.out.println(Stream.of(new Item("a", 1), new Item("b", 2)).reduce(new Item("", 0), Item::plus).weight() + Stream.of(new Item("c", 3)).reduce(null, (a, b) -> a == null ? b : a).name());
        System.out.println(Stream.of(List.of(1), List.of(2)).reduce(new ArrayList<>(), (a, b) -> { a.addAll(b); return a; }).get(1) + 1);
        System.out.println(Stream.<Predicate<String>>of(String::isEmpty).reduce(x -> false, Predicate::or).test("") + " " + Stream.<Function<Integer, Integer>>of(x -> x + 1).reduce(Function.identity(), Function::compose).apply(1));
        System.out.println(Stream.of(new int[] {1, 2}, new int[] {3, 4}).reduce(new int[2], (a, b) -> new int[] {a[0] + b[0], a[1] + b[1]})[1]);
        var list = Optional.<List<String>>empty().orElse(new ArrayList<>());
        list.add("kept");
        list = Optional.<List<String>>empty().orElseGet(LinkedList::new);
        var set = Optional.<Set<Integer>>empty().orElseGet(Collections::emptySet);
        for (int x : Optional.<List<Integer>>empty().orElse(List.of())) System.out.println(x);
        for (var e : Optional.<Map<String, Integer>>empty().orElseGet(() -> Map.of("k", 1)).entrySet()) System.out.println(e.getKey().length() + e.getValue());
        switch (text.orElse("")) { case "t" -> System.out.println(list + "" + set); default -> {} }
        if (Optional.<Boolean>empty().orElse(false) || !Stream.of(true).reduce(true, Boolean::logicalAnd)) System.out.println("never");
        Function<String, String> orElse = text::orElse; BiFunction<Optional<Integer>, Integer, Integer> unbound = Optional::orElse;
        System.out.println(orElse.apply("z") + unbound.apply(number, 4) + any(big) + first(List.of(), "f") + fold(Stream.of(1), 1, Integer::sum) + text.or(Optional::empty).or(() -> Optional.of("u")).get().length());
        System.out.println(Optional.<Comparator<String>>empty().orElse(Comparator.naturalOrder()).compare("a", "b") + " " + Optional.<Supplier<String>>empty().orElseGet(() -> () -> "deep").get());
        System.out.println(List.of(text.orElse("a"), "b").get(0).length() + Math.max(number.orElse(1), 2) + (number.orElse(1000) == 1000 ? "eq" : "ne") + (char) Optional.<Character>empty().orElse('c'));
        System.out.println(Stream.of("x", "y").map(v -> Optional.of(v).filter("x"::equals).orElse("-")).collect(Collectors.joining()) + Stream.of(number).mapToInt(o -> o.orElse(-1)).sum());
        Optional raw = text;
        Object fromRaw = raw.orElse(1);
        int unboxed = number.orElse(null);
    }
}
