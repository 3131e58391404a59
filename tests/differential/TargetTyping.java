import java.io.*;
import java.util.*;
import java.util.concurrent.Callable;
import java.util.function.*;
import java.util.stream.*;

public class TargetTyping {
    static <T> T id(T t) { return t; }
    @SuppressWarnings("unchecked") static <T> T lookup(String key) { return (T) Map.of("n", 7, "s", "seven", "c", 'x', "a", new int[] {1}).get(key); }
    static <T> T pick(T a, T b) { return b; }
    static <T, L extends List<T>> L fill(L list, T item) { list.add(item); return list; }
    static <T extends Runnable & Serializable> void launch(T task) { task.run(); }
    static <R> R with(Function<String, R> f) { return f.apply("in"); }
    static String sum(ToIntFunction<String> f) { return "int"; }
    static String sum(ToLongFunction<String> f) { return "long"; }
    static String sum(ToDoubleFunction<String> f) { return "double"; }
    static String give(Supplier<String> s) { return "supplier"; }
    static String give(IntSupplier s) { return "intsupplier"; }
    static String take(Consumer<String> c) { return "consumer"; }
    static String take(Function<String, Object> f) { return "function"; }
    static String shape(Collection<?> c) { return "collection"; }
    static String shape(List<String> c) { return "list"; }
    static <T> String shape(T[] c) { return "array"; }
    static String join(String glue, Object... parts) { return Stream.of(parts).map(String::valueOf).collect(Collectors.joining(glue)); }
    interface Tri<A, B, C, R> { R apply(A a, B b, C c); }
    class Inner { Inner(int... n) { System.out.print(n.length); } }
    void inner() { BiFunction<Integer, Short, Inner> make = Inner::new; make.apply(1, (short) 2); Supplier<String> s = super::toString; }

    public static void main(String[] args) throws Exception {
        int n = lookup("n"); long wide = TargetTyping.<Integer>lookup("n"); String s = lookup("s"); char c = lookup("c"); int[] a = lookup("a"); double d = id(1);
        System.out.println(n + wide + s + c + a[0] + d + id(id(2) * id(3L)) + (id(true) ? id('a') : id(0)) + -id((byte) 1));
        System.out.println(pick("s", 1).getClass() + " " + pick(new ArrayList<String>(), new HashSet<String>()).add("x") + pick(1, 2L).intValue() + fill(new LinkedList<>(), "x").getFirst().length());
        launch((Runnable & Serializable) () -> System.out.println("launched"));
        System.out.println(sum(String::length) + sum((String x) -> 1L) + sum((String x) -> x.length() / 2f) + give(() -> "") + give(() -> 1) + give(""::length) + give(() -> args.length > 0 ? 1 : 2));
        System.out.println(take(x -> { x.trim(); }) + take(x -> x) + take((String x) -> x.trim()) + take(x -> { return x; }) + take(x -> (x.trim())));
        System.out.println(shape(new ArrayList<>()) + shape(Set.of()) + shape(List.of(1)) + shape(Arrays.asList("a")) + shape(args) + shape(new ArrayList()) + shape(args.length > 0 ? List.of("") : new ArrayList<>()));
        Tri<String, Integer, Double, String> tri = TargetTyping::join;
        Function<String[], List<String>> wrap = Arrays::asList; Function<String, List<String>> single = Arrays::asList; Function<int[], Object> copy = int[]::clone;
        IntFunction<List<?>[]> arrays = List<?>[]::new; Supplier<Supplier<Map<String, Integer>>> maps = () -> HashMap::new; ToLongFunction<Integer> widen = Integer::intValue;
        Callable<Runnable> nested = args.length == 0 ? () -> () -> System.out.print("nested ") : null;
        nested.call().run();
        System.out.println(tri.apply("-", 1, 2.0) + wrap.apply(new String[2]) + single.apply("1") + arrays.apply(2).length + maps.get().get() + widen.applyAsLong(3) + ((int[]) copy.apply(a))[0]);
        List<? extends Supplier<? extends Number>> suppliers = List.<Supplier<Integer>>of(() -> 1);
        Comparator<? super String> order = (x, y) -> x.length() - y.length();
        Function<? super Integer, ? extends List<? extends Number>> boxes = x -> Collections.nCopies(x, x / 2.0);
        System.out.println(suppliers.get(0).get().floatValue() + " " + order.compare("a", "bcd") + boxes.apply(2) + with(x -> x.isEmpty() ? 1 : x) + with(x -> { if (x.isEmpty()) return null; return List.of(x); }).get(0).length());
        Object chosen = switch (n) { case 7 -> (Supplier<String>) () -> "seven"; default -> 0; };
        List<Number> numbers = switch (s) { case "seven" -> new ArrayList<>(List.of(1)); default -> Collections.emptyList(); };
        long mixed = switch (c) { case 'x' -> 1; case 'y' -> Integer.valueOf(2); default -> 3L; };
        System.out.println(((Supplier<?>) chosen).get() + "" + numbers + mixed + Optional.of(2).map(x -> switch (x) { case 1 -> "one"; default -> x * 1.5; }).get());
        System.out.println(Optional.<List<String>>empty().orElse(new ArrayList<>()).size() + Optional.of(1L).orElse(2L) + Optional.<Runnable>empty().orElse(() -> {}).toString().substring(0, 3) + Optional.<Byte>empty().orElseGet(() -> 5));
        new TargetTyping().inner();
        System.out.println(String.valueOf((Object) lookup("s")));
        try { System.out.println(String.valueOf(lookup("s"))); } catch (ClassCastException e) { System.out.println("chose char[]"); }
    }
}
