import java.util.*;
import java.util.concurrent.Callable;
import java.util.function.*;

public class TestFramework {
    @interface Test { String value() default ""; int[] tags() default {}; Class<? extends Throwable> expected() default Error.class; }
    interface Executable { void execute() throws Throwable; }
    interface Matcher<T> {
        boolean matches(T actual);
        default <U extends T> Matcher<U> and(Matcher<? super U> other) { return u -> matches(u) && other.matches(u); }
    }

    static <T> Matcher<T> is(T expected) { return actual -> Objects.deepEquals(expected, actual); }
    static <T> Matcher<T> not(Matcher<T> m) { return actual -> !m.matches(actual); }
    static <T extends Comparable<T>> Matcher<T> above(T limit) { return actual -> actual.compareTo(limit) > 0; }
    static <T> Matcher<Iterable<? extends T>> every(Matcher<? super T> m) { return all -> { for (T t : all) if (!m.matches(t)) return false; return true; }; }
    static <K, V> Matcher<Map<? extends K, ? extends V>> hasEntry(K key, Matcher<V> value) { return map -> value.matches(map.get(key)); }
    static <T> void assertThat(T actual, Matcher<? super T> m) { if (!m.matches(actual)) throw new AssertionError("unexpected " + actual); }
    static void assertEquals(long a, long b) { System.out.print("[long]"); assertThat(a, is(b)); }
    static void assertEquals(double a, double b) { System.out.print("[double]"); assertThat(a, is(b)); }
    static void assertEquals(Object a, Object b) { System.out.print("[Object]"); assertThat(a, is(b)); }

    static <X extends Throwable> X assertThrows(Class<X> type, Executable body) {
        try { body.execute(); } catch (Throwable t) {
            if (type.isInstance(t)) return type.cast(t);
            throw new AssertionError("wrong exception", t);
        }
        throw new AssertionError("nothing thrown");
    }

    @SuppressWarnings("unchecked")
    static <X extends Throwable, R> R sneak(Throwable t) throws X { throw (X) t; }
    static <T> T unchecked(Callable<T> body) { try { return body.call(); } catch (Exception e) { return sneak(e); } }
    static String run(Runnable r) { r.run(); return "runnable"; }
    static <T> String run(Callable<T> c) { return "callable " + unchecked(c); }
    static int recurse(int n) { return recurse(n + 1) + 1; }

    @Test(value = "all", tags = {1, 2})
    public static void main(String[] args) {
        Map<String, Executable> tests = new LinkedHashMap<>();
        tests.put("matchers", () -> { assertThat(List.of(3, 4), every(above(2).and(not(is(5))))); assertThat(Map.of("k", List.of("v")), hasEntry("k", every(is("v")))); });
        tests.put("overloads", () -> { assertEquals(1, 'a' - 96); assertEquals(1f, 1); assertEquals("a", "a"); assertEquals(Integer.valueOf(1), Long.valueOf(1)); });
        tests.put("arrays", () -> assertThat(new int[][] {{1}}, is(new int[][] {{1}})));
        tests.put("index", () -> System.out.print(assertThrows(IndexOutOfBoundsException.class, () -> new ArrayList<>(List.of(1)).get(1)).getMessage()));
        tests.put("immutable", () -> assertThrows(NullPointerException.class, () -> List.of(1).add(2)));
        tests.put("sneaky", () -> unchecked(() -> { throw new java.io.IOException("disk"); }));
        tests.put("overflow", () -> assertThrows(StackOverflowError.class, () -> recurse(0)));
        tests.put("lambdas", () -> System.out.print(run(() -> {}) + run(() -> 1) + run(() -> args.clone().length) + run(() -> new StringBuilder("sb")) + run(System.out::flush)));
        tests.put("assert", () -> { assert args.length > 0 : "disabled by default"; });
        int failed = 0;
        for (var test : tests.entrySet()) {
            try { test.getValue().execute(); System.out.println(" PASS " + test.getKey()); } catch (Throwable t) {
                failed++;
                StackTraceElement top = t.getStackTrace()[0];
                System.out.println(" FAIL " + test.getKey() + ": " + t + " cause " + t.getCause() + " at " + top.getFileName() + ":" + top.getLineNumber());
            }
        }
        System.exit(failed);
    }
}
