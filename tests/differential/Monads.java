import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class Monads {
    sealed interface Either<L, R> {
        record Left<L, R>(L value) implements Either<L, R> {}
        record Right<L, R>(R value) implements Either<L, R> {}
        static <L, R> Either<L, R> left(L l) { return new Left<>(l); }
        static <L, R> Either<L, R> right(R r) { return new Right<>(r); }
        default <T> T fold(Function<? super L, ? extends T> f, Function<? super R, ? extends T> g) {
            return this instanceof Left<L, R> l ? f.apply(l.value) : g.apply(((Right<L, R>) this).value);
        }
        default <T> Either<L, T> flatMap(Function<? super R, ? extends Either<L, T>> f) { return fold(Either::left, f); }
        default <T> Either<L, T> map(Function<? super R, ? extends T> f) { return flatMap(f.andThen(Either::right)); }
        default Either<R, L> swap() { return fold(Right::new, Left::new); }
    }

    record Tuple<A, B>(A a, B b) { static <A, B> Tuple<A, B> of(A a, B b) { return new Tuple<>(a, b); } }

    record State<S, A>(Function<S, Tuple<A, S>> run) {
        static <S, A> State<S, A> unit(A a) { return new State<>(s -> Tuple.of(a, s)); }
        static <S> State<S, S> get() { return new State<>(s -> Tuple.of(s, s)); }
        static <S> State<S, Void> put(S s) { return new State<>(old -> Tuple.of(null, s)); }
        <B> State<S, B> flatMap(Function<A, State<S, B>> f) { return new State<>(s -> { var t = run.apply(s); return f.apply(t.a).run.apply(t.b); }); }
        <B> State<S, B> map(Function<A, B> f) { return flatMap(a -> unit(f.apply(a))); }
    }

    interface Throwing<T, E extends Throwable> { T get() throws E; }

    static <T> Either<Exception, T> attempt(Throwing<? extends T, ? extends Exception> body) {
        try { return Either.right(body.get()); } catch (Exception e) { return Either.left(e); }
    }

    static <L, A, B> Either<L, List<B>> traverse(List<A> items, Function<A, Either<L, B>> f) {
        return items.stream().map(f).reduce(Either.right(List.of()),
            (acc, next) -> acc.flatMap(list -> next.map(b -> Stream.concat(list.stream(), Stream.of(b)).collect(Collectors.toList()))),
            (x, y) -> { throw new UnsupportedOperationException(); });
    }

    interface Trampoline<T> {
        Either<Trampoline<T>, T> step();
        static <T> Trampoline<T> done(T t) { return () -> Either.right(t); }
        static <T> Trampoline<T> more(Supplier<Trampoline<T>> next) { return () -> Either.left(next.get()); }
        default T run() {
            var now = step();
            while (now instanceof Either.Left<Trampoline<T>, T> left) now = left.value().step();
            return now.fold(x -> null, x -> x);
        }
    }

    static Trampoline<Boolean> even(int n) { return n == 0 ? Trampoline.done(true) : Trampoline.more(() -> odd(n - 1)); }
    static Trampoline<Boolean> odd(int n) { return n == 0 ? Trampoline.done(false) : Trampoline.more(() -> even(n - 1)); }
    static <A, B, C> Function<A, Function<B, C>> curry(BiFunction<A, B, C> f) { return a -> b -> f.apply(a, b); }
    static <A, B> Function<A, B> fix(Function<Function<A, B>, Function<A, B>> f) { return a -> f.apply(fix(f)).apply(a); }

    public static void main(String[] args) {
        System.out.println(traverse(List.of("1", "2"), s -> attempt(() -> Integer.parseInt(s))));
        System.out.println(traverse(List.of("1", "x"), s -> attempt(() -> Integer.parseInt(s))).swap().map(Throwable::getMessage));
        State<Integer, String> fresh = State.<Integer>get().flatMap(n -> State.put(n + 1).map(ignored -> "v" + n));
        System.out.println(fresh.flatMap(a -> fresh.flatMap(b -> fresh.map(c -> List.of(a, b, c)))).run().apply(7));
        System.out.println(even(10001).run());
        System.out.println(curry(String::repeat).apply("ab").apply(3));
        Function<Integer, Long> fact = fix(self -> n -> n == 0 ? 1L : n * self.apply(n - 1));
        System.out.println(fact.andThen(Long::toHexString).compose(String::length).apply("fifteen letters"));
        System.out.println(Stream.<UnaryOperator<String>>of(String::trim, s -> s + "!", String::toUpperCase)
            .map(f -> (Function<String, String>) f).reduce(Function.identity(), Function::andThen).apply("  hey "));
        int size = attempt(() -> { if (args.length == 0) throw new java.io.IOException("no args"); return args[0]; }).fold(e -> -1, String::length);
        System.out.println(size + " " + Either.<String, Integer>right(2).fold(s -> s, n -> n * 1.5));
    }
}
