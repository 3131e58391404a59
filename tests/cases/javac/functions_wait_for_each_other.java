// flags: --system java
// An exception that is still being inferred reaches the lambda around it, a reference waits for the lambda that
// decides its parameter, and generic function types are compared with inference.
import java.io.IOException;
import java.util.*;
import java.util.function.*;

class Main {
    interface Job<R, X extends Exception> { R run(String input) throws X; }
    interface Loose<T> { <N extends T> Object show(T value); }
    interface Exact { <N extends Number> String show(Number value); }
    static class Cell<T> {}

    static <R, X extends Exception> R attempt(Job<R, X> job) throws X { return job.run("disk"); }
    static String read(String name) throws IOException { throw new IOException(name); }

    static void log(String text) { System.out.println(text); }
    static void log(int code) { System.out.println(-code); }
    static <C> C same(C value) { return value; }
    static <A, B, S extends B> void wire(Consumer<S> sink, Function<A, B> source) {}

    static <T> String use(Loose<T> loose) { return "loose"; }
    static String use(Exact exact) { return "exact"; }
    static String show(Object value) { return ""; }

    static <S> S either(S first, S second) { return first; }
    static <N extends Number & Comparable<? extends Number>> void rank(Cell<N> cell) {}

    public static void main(String[] args) {
        try {
            attempt(outer -> attempt(inner -> read(inner)));
        } catch (IOException e) {
            log(e.getMessage());
        }
        wire(same(Main::log), input -> "text");
        log(use(Main::show));
        rank(either(new Cell<Long>(), new Cell<Integer>()));
    }
}
