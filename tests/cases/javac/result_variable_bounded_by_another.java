// A variable with only an upper bound waits for an inexact method reference that ties it to the target type.
// flags: --system java
import java.util.*;
import java.util.function.*;

class Main {
    interface Shape<A, K> {}
    record Cell<A>(A value) implements Shape<A, Cell<?>> {}
    record Job<A>(A result) implements Shape<A, Job<?>> {
        static <A> Job<A> done(A result) { return new Job<>(result); }
        @SuppressWarnings("unchecked")
        <B> Job<B> then(Function<? super A, ? extends Shape<B, Job<?>>> next) { return (Job<B>) next.apply(result); }
    }

    @SuppressWarnings("unchecked")
    static <A, K, S extends Shape<A, Cell<?>>, W extends Shape<S, K>> W wrap(A value, Function<? super S, ? extends W> unit) {
        return unit.apply((S) new Cell<>(value));
    }

    public static void main(String[] args) {
        Job<Cell<String>> job = Job.done("seed").then(s -> wrap(s, Job::done));
        System.out.println(job);
    }
}
