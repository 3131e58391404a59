import java.io.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class WrongLambdas {
    interface Two { void a(); void b(); }
    interface Poly { <T> T id(T t); }
    @FunctionalInterface interface None {}
    static void both(Function<String, Integer> f) {}
    static void both(ToIntFunction<String> f) {}
    int size() { return 0; }
    Runnable early = () -> System.out.println(late);
    int late;
    Function<Integer, Integer> self = n -> self.apply(n);

    public static void main(String[] args) {
        Object o = () -> {};
        var v = x -> x;
        Two two = () -> {};
        Poly poly = t -> t;
        Runnable r = () -> 5;
        Runnable q = () -> { return 5; };
        Supplier<String> s = () -> System.out.println();
        Supplier<String> t = x -> "";
        Function<String, String> f = (Integer x) -> "";
        Function<String, String> g = args -> "";
        Function<Integer, String> h = Integer::toString;
        Supplier<Integer> k = WrongLambdas::size;
        Supplier<List<String>> l = List::new;
        Function<String, Integer> m = String::lenght;
        IntFunction<String> n = String::length;
        Comparator<String> c = (a, b) -> a.length() > b.length();
        Predicate<String> p = String::length;
        Supplier<Long> w = () -> 1;
        both(x -> x.length());
        both((String x) -> x.length());
        List<String> names = new ArrayList<>();
        names.sort(Comparator.comparing(x -> x.length()).reversed());
        names.forEach(x -> { if (x.isEmpty()) continue; });
        List<Integer> sizes = names.stream().map(String::trim).collect(Collectors.toList());
        int total = names.stream().map(String::length).sum();
        List<Integer> boxed = IntStream.range(0, 3).collect(Collectors.toList());
        String[] array = names.stream().toArray();
        Map<String, Integer> counts = names.stream().collect(Collectors.groupingBy(x -> x, Collectors.counting()));
        names.stream().filter(x -> x).count();
        IntStream.of(1).map(x -> "n" + x);
        String first = names.stream().findFirst();
        Runnable inStatic = () -> System.out.println(this);
    }
}
