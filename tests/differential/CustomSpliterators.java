import java.util.*;
import java.util.concurrent.atomic.*;
import java.util.function.*;
import java.util.stream.*;

public class CustomSpliterators {
    static <T> Stream<List<T>> windows(Stream<T> source, int size) {
        Spliterator<T> inner = source.spliterator();
        return StreamSupport.stream(new Spliterators.AbstractSpliterator<List<T>>(Long.MAX_VALUE, inner.characteristics() & Spliterator.ORDERED) {
            final ArrayDeque<T> window = new ArrayDeque<>(size);
            @Override public boolean tryAdvance(Consumer<? super List<T>> action) {
                while (window.size() < size) if (!inner.tryAdvance(window::addLast)) return false;
                action.accept(List.copyOf(window));
                return window.poll() != null;
            }
        }, false).onClose(source::close);
    }

    static IntStream collatz(int start) {
        PrimitiveIterator.OfInt it = new PrimitiveIterator.OfInt() {
            int n = start;
            public boolean hasNext() { return n > 0; }
            public int nextInt() { try { return n; } finally { n = n == 1 ? 0 : n % 2 == 0 ? n / 2 : 3 * n + 1; } }
        };
        return StreamSupport.intStream(Spliterators.spliteratorUnknownSize(it, Spliterator.NONNULL | Spliterator.IMMUTABLE), false);
    }

    static class Runs<T> implements Collector<T, Deque<List<T>>, List<List<T>>> {
        public Supplier<Deque<List<T>>> supplier() { return LinkedList::new; }
        public BiConsumer<Deque<List<T>>, T> accumulator() { return (runs, t) -> { if (runs.isEmpty() || !runs.peekLast().contains(t)) runs.add(new ArrayList<>()); runs.getLast().add(t); }; }
        public BinaryOperator<Deque<List<T>>> combiner() { return (a, b) -> { a.addAll(b); return a; }; }
        public Function<Deque<List<T>>, List<List<T>>> finisher() { return ArrayList::new; }
        public Set<Characteristics> characteristics() { return EnumSet.noneOf(Characteristics.class); }
    }

    public static void main(String[] args) {
        AtomicLong pulled = new AtomicLong();
        IntPredicate prime = n -> IntStream.rangeClosed(2, (int) Math.sqrt(n)).noneMatch(d -> n % d == 0);
        try (var twins = windows(IntStream.iterate(2, Math::incrementExact).peek(n -> pulled.incrementAndGet()).filter(prime).boxed().onClose(() -> System.out.println("closed")), 2)) {
            System.out.println(twins.filter(w -> w.get(1) - w.get(0) == 2).dropWhile(w -> w.get(0) < 10).limit(3).toList() + " " + pulled);
        }
        System.out.println(collatz(27).asLongStream().summaryStatistics() + " " + collatz(7).sorted().skip(12).asDoubleStream().boxed().toList());
        System.out.println(Stream.iterate("1", s -> s.chars().mapToObj(Character::toString).collect(new Runs<>()).stream().map(r -> r.size() + r.get(0)).collect(Collectors.joining())).limit(7).toList());
        Spliterator<Integer> right = new ArrayList<>(List.of(1, 2, 3, 4, 5)).spliterator(), left = right.trySplit();
        System.out.println(left.estimateSize() + " " + right.getExactSizeIfKnown() + " " + right.characteristics() + new TreeSet<>().spliterator().hasCharacteristics(Spliterator.SORTED));
        System.out.println(Stream.of(1, 2, 3).peek(System.out::print).count() + " " + Stream.of(3, 1, 2).peek(System.out::print).sorted().map(n -> n * 2).peek(System.out::print).anyMatch(n -> n > 2));
        Stream.Builder<Object> builder = Stream.builder().add(1).add("b");
        long[] prefix = LongStream.range(1, 8).toArray();
        Arrays.parallelPrefix(prefix, (a, b) -> a * b);
        System.out.println(Arrays.toString(builder.build().toArray()) + Arrays.toString(prefix) + Arrays.mismatch(prefix, Arrays.copyOf(prefix, 3)));
        Iterator<Integer> flat = Stream.of(1, 2).flatMap(n -> Stream.of(n, -n).peek(System.out::print)).iterator();
        while (flat.hasNext()) System.out.print("[" + flat.next() + "]");
        System.out.println(Arrays.copyOf(new Object[] {"a"}, 2, String[].class).getClass().getSimpleName());
    }
}
