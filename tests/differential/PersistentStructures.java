import java.util.*;
import java.util.function.*;

public class PersistentStructures {
    static final class Lazy<T> implements Supplier<T> {
        private Supplier<? extends T> make; private T value;
        Lazy(Supplier<? extends T> make) { this.make = make; }
        public T get() { if (make != null) { value = make.get(); make = null; } return value; }
    }
    record Seq<T>(T head, Lazy<Seq<T>> tail) {
        static <T> Seq<T> cons(T head, Supplier<Seq<T>> tail) { return new Seq<>(head, new Lazy<>(tail)); }
        Seq<T> filter(Predicate<? super T> p) { return p.test(head) ? cons(head, () -> tail.get().filter(p)) : tail.get().filter(p); }
        <U, R> Seq<R> zip(Seq<? extends U> o, BiFunction<? super T, ? super U, ? extends R> f) { return cons(f.apply(head, o.head), () -> tail.get().zip(o.tail.get(), f)); }
        <C extends Collection<? super T>> C take(int n, C into) { return n > 0 && into.add(head) ? tail.get().take(n - 1, into) : into; }
    }
    static Seq<Integer> from(int n) { return Seq.cons(n, () -> from(n + 1)); }
    static Seq<Integer> sieve(Seq<Integer> s) { return Seq.cons(s.head, () -> sieve(s.tail.get().filter(n -> n % s.head != 0))); }
    static final Seq<Long> FIBS = Seq.cons(0L, () -> Seq.cons(1L, () -> PersistentStructures.FIBS.zip(PersistentStructures.FIBS.tail.get(), Long::sum)));

    // A list with logarithmic access, by polymorphic recursion.
    record Two<T>(T left, T right) {}
    record Nest<T>(Optional<T> odd, Nest<Two<T>> rest) {
        static <T> Nest<T> push(T x, Nest<T> n) {
            return n == null ? new Nest<>(Optional.of(x), null) : n.odd.map(y -> new Nest<>(Optional.empty(), push(new Two<>(x, y), n.rest))).orElseGet(() -> new Nest<>(Optional.of(x), n.rest));
        }
        T get(int i) {
            if (odd.isPresent() && i-- == 0) return odd.get();
            Two<T> pair = rest.get(i / 2);
            return i % 2 == 0 ? pair.left : pair.right;
        }
    }

    static abstract class Heap<T extends Comparable<? super T>> {
        @SuppressWarnings("rawtypes") private static final Heap EMPTY = new Heap() { @Override Heap merge(Heap other) { return other; } };
        @SuppressWarnings("unchecked") static <T extends Comparable<? super T>> Heap<T> empty() { return (Heap<T>) EMPTY; }
        abstract Heap<T> merge(Heap<T> other);
        Heap<T> add(T x) { return merge(new Node<>(x, empty(), empty())); }
        private static final class Node<U extends Comparable<? super U>> extends Heap<U> {
            final U top; final Heap<U> left, right;
            Node(U top, Heap<U> left, Heap<U> right) { this.top = top; this.left = left; this.right = right; }
            Heap<U> merge(Heap<U> other) { return !(other instanceof Node<U> n) ? this : top.compareTo(n.top) <= 0 ? new Node<>(top, right.merge(n), left) : n.merge(this); }
        }
        <R> R fold(R seed, BiFunction<R, T, R> f) { return this instanceof Node<T> n ? n.left.merge(n.right).fold(f.apply(seed, n.top), f) : seed; }
    }

    public static void main(String[] args) {
        System.out.println(sieve(from(2)).take(15, new ArrayList<Number>()) + " " + FIBS.take(60, new LinkedList<>()).getLast());
        Nest<String> nest = null;
        for (String s : "a b c d e f".split(" ")) nest = Nest.push(s, nest);
        System.out.println(nest + nest.get(4).toUpperCase());
        var heap = Heap.<String>empty().add("m").add("c").add("x");
        System.out.println(heap.add("a").fold(new StringJoiner("<", "[", "]"), StringJoiner::add) + heap.fold("", (a, b) -> b + a));
        nest.get(9);
    }
}
