import java.util.*;
import java.util.function.*;

public class ReactiveStreams {
    interface Observer<T> { void next(T item); default void done() {} }
    interface Source<T> { void subscribe(Observer<? super T> observer); }
    interface Operator<Down, Up> extends Function<Observer<? super Down>, Observer<? super Up>> {}
    interface Transformer<Up, Down> { Source<? extends Down> apply(Flow<? extends Up> up); }

    static class Flow<T> implements Source<T> {
        private final Source<? extends T> source;
        protected Flow(Source<? extends T> source) { this.source = source; }
        public void subscribe(Observer<? super T> o) { source.subscribe(o); }

        static <T> Flow<T> from(Iterable<? extends T> items) { return new Flow<>(o -> { items.forEach(o::next); o.done(); }); }
        @SafeVarargs static <T> Flow<T> just(T... items) { return from(Arrays.asList(items)); }
        static <T> Flow<T> merge(Source<? extends Source<? extends T>> all) { return new Flow<>(o -> all.subscribe(inner -> inner.subscribe(o::next))); }
        static <A, B, R> Flow<R> zip(Flow<? extends A> as, Flow<? extends B> bs, BiFunction<? super A, ? super B, ? extends R> f) {
            Iterator<? extends B> rest = bs.toList().iterator();
            return as.filter(a -> rest.hasNext()).map(a -> f.apply(a, rest.next()));
        }
        <R> Flow<R> lift(Operator<? extends R, ? super T> op) { return new Flow<>(o -> subscribe(op.apply(o))); }
        <R> Flow<R> map(Function<? super T, ? extends R> f) { return lift(down -> item -> down.next(f.apply(item))); }
        Flow<T> filter(Predicate<? super T> p) { return this.<T>lift(down -> (T item) -> { if (p.test(item)) down.next(item); }); }
        <R> Flow<R> flatMap(Function<? super T, ? extends Source<? extends R>> f) { return merge(map(f)); }
        <R> Flow<R> compose(Transformer<? super T, ? extends R> t) { return new Flow<>(t.apply(this)); }
        <U> Flow<U> ofType(Class<U> type) { return filter(type::isInstance).map(type::cast); }
        <R> Flow<R> scan(R seed, BiFunction<R, ? super T, R> f) {
            var state = new Object() { R value = seed; };
            return map(item -> state.value = f.apply(state.value, item));
        }
        <C extends Collection<? super T>> Flow<C> buffer(int size, Supplier<C> make) {
            return new Flow<>(o -> subscribe(new Observer<T>() {
                C batch = make.get();
                public void next(T item) { if (batch.add(item) && batch.size() == size) done(); }
                public void done() { if (!batch.isEmpty()) o.next(batch); batch = make.get(); }
            }));
        }
        <R> R to(Function<? super Flow<T>, ? extends R> f) { return f.apply(this); }
        List<T> toList() { List<T> all = new ArrayList<>(); subscribe(all::add); return all; }
    }

    static <T> Transformer<T, String> numbered() { int[] n = {0}; return up -> up.map(x -> ++n[0] + ":" + x); }

    public static void main(String[] args) {
        System.out.println(Flow.just(1, "two", 3.0, 4L).ofType(Number.class).map(Number::intValue).scan(0, Integer::sum).compose(numbered()).toList());
        System.out.println(Flow.just("a b", "c").flatMap(s -> Flow.just(s.split(" "))).map(String::toUpperCase).to(Flow::toList).get(1).toLowerCase());
        Flow.just(5, 3, 5, 1, 2).buffer(2, TreeSet::new).subscribe(batch -> System.out.println(batch.first() + " of " + batch));
        Flow.zip(Flow.just('a', 'b', 'c'), Flow.just(1, 2), Map::entry).subscribe(e -> System.out.println(e.getKey() + e.getValue()));
        Flow.merge(Flow.just(Flow.just(1, 2), Flow.just(0.5))).map(n -> n.doubleValue() * 2).subscribe(System.out::println);
    }
}
