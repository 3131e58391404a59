// A variable with a captured lower bound is widened by the target type before a nested implicit lambda is typed.
// flags: --system java
import java.util.*;
import java.util.function.*;

class Main {
    static <A, B, C> BiFunction<A, B, C> both(Function<A, Function<B, C>> f) { return (a, b) -> f.apply(a).apply(b); }

    static <E, S> S fold(BiFunction<? super S, ? super E, ? extends S> step, S seed, List<E> items) {
        for (E e : items) seed = step.apply(seed, e);
        return seed;
    }

    static <T> T last(Supplier<? extends T> fallback, List<T> items) {
        return fold(both(sofar -> item -> (T) item), fallback.get(), items);
    }

    public static void main(String[] args) {
        System.out.println(last(() -> "none", List.of("x", "y")));
    }
}
