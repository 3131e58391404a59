import java.util.*;
import java.util.function.*;

public class HigherKinds {
    interface Kind<F, A> {}
    interface Functor<F> { <A, B> Kind<F, B> map(Kind<F, A> fa, Function<? super A, ? extends B> f); }
    interface Monad<F> extends Functor<F> {
        <A> Kind<F, A> pure(A a);
        <A, B> Kind<F, B> bind(Kind<F, A> fa, Function<? super A, ? extends Kind<F, B>> f);
        default <A, B> Kind<F, B> map(Kind<F, A> fa, Function<? super A, ? extends B> f) { return bind(fa, a -> pure(f.apply(a))); }
        default <A, B, C> Kind<F, C> both(Kind<F, A> fa, Kind<F, B> fb, BiFunction<A, B, C> f) { return bind(fa, a -> map(fb, b -> f.apply(a, b))); }
    }
    record Many<A>(List<A> items) implements Kind<Many<?>, A> { static <A> Many<A> narrow(Kind<Many<?>, A> k) { return (Many<A>) k; } }
    record Maybe<A>(Optional<A> item) implements Kind<Maybe.Tag, A> { static final class Tag {} }

    enum ManyMonad implements Monad<Many<?>> {
        INSTANCE;
        public <A> Many<A> pure(A a) { return new Many<>(List.of(a)); }
        public <A, B> Many<B> bind(Kind<Many<?>, A> fa, Function<? super A, ? extends Kind<Many<?>, B>> f) {
            return new Many<>(Many.narrow(fa).items().stream().map(f).map(Many::narrow).flatMap(m -> m.items.stream()).toList());
        }
    }
    static final Monad<Maybe.Tag> MAYBE = new Monad<>() {
        public <A> Kind<Maybe.Tag, A> pure(A a) { return new Maybe<>(Optional.of(a)); }
        public <A, B> Kind<Maybe.Tag, B> bind(Kind<Maybe.Tag, A> fa, Function<? super A, ? extends Kind<Maybe.Tag, B>> f) {
            return ((Maybe<A>) fa).item.<Kind<Maybe.Tag, B>>map(f).orElseGet(() -> new Maybe<>(Optional.empty()));
        }
    };

    sealed interface HList<Self extends HList<Self>> { <H> HCons<H, Self> push(H head); }
    record HNil() implements HList<HNil> { public <H> HCons<H, HNil> push(H h) { return new HCons<>(h, this); } }
    record HCons<H, T extends HList<T>>(H head, T tail) implements HList<HCons<H, T>> { public <G> HCons<G, HCons<H, T>> push(G g) { return new HCons<>(g, this); } }

    record Lens<S, A>(Function<S, A> get, BiFunction<S, A, S> set) {
        <B> Lens<S, B> then(Lens<A, B> in) { return new Lens<>(get.andThen(in.get), (s, b) -> set.apply(s, in.set.apply(get.apply(s), b))); }
        UnaryOperator<S> over(UnaryOperator<A> f) { return s -> set.apply(s, f.apply(get.apply(s))); }
        static <H, T extends HList<T>> Lens<HCons<H, T>, H> head() { return new Lens<>(HCons::head, (c, h) -> c.tail.push(h)); }
        static <H, T extends HList<T>> Lens<HCons<H, T>, T> tail() { return new Lens<>(HCons::tail, (c, t) -> t.push(c.head)); }
    }

    interface Church { <T> UnaryOperator<T> times(UnaryOperator<T> f); }
    static <T> UnaryOperator<T> twice(UnaryOperator<T> f) { return x -> f.apply(f.apply(x)); }
    interface Self<T> extends Function<Self<T>, T> {}
    static <A, B> Function<A, B> y(UnaryOperator<Function<A, B>> f) { Self<Function<A, B>> r = w -> f.apply(x -> w.apply(w).apply(x)); return r.apply(r); }

    static <F, A> Kind<F, String> pairs(Monad<F> m, Kind<F, A> fa) { return m.both(fa, m.map(fa, Objects::hashCode), (a, b) -> a + "/" + b); }

    public static void main(String[] args) {
        System.out.println(Many.narrow(pairs(ManyMonad.INSTANCE, new Many<>(List.of("a", "b")))).items().get(3).length() + " " + pairs(MAYBE, MAYBE.pure(true)));
        var list = new HNil().push(1).push("two").push(List.of(3.0));
        System.out.println(list.head().get(0) + list.tail().head().length() + list.tail().tail().head());
        Lens<HCons<String, HCons<Integer, HNil>>, HCons<Integer, HNil>> rest = Lens.tail();
        System.out.println(rest.then(Lens.head()).over(n -> n + 41).apply(list.tail()));
        Church two = HigherKinds::twice;
        System.out.println(two.times(two.<UnaryOperator<String>>times(two::times).apply(s -> s + "*")).apply(""));
        System.out.println(HigherKinds.<Integer, Integer>y(fib -> n -> n < 2 ? n : fib.apply(n - 1) + fib.apply(n - 2)).apply(15));
    }
}
