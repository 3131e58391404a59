import java.util.*;
import java.util.function.*;

public class DependencyInjection {
    static final class Key<T> { final String name; Key(String name) { this.name = name; } public String toString() { return name; } }
    interface Provider<T> { T provide(Injector in); default <R> Provider<R> map(Function<? super T, ? extends R> f) { return in -> f.apply(provide(in)); } }
    interface Module extends Consumer<Injector> {}

    static class Injector {
        private final Map<Key<?>, Provider<?>> providers = new HashMap<>();
        private final Deque<Key<?>> building = new ArrayDeque<>();
        final class Binder<T> {
            final Key<T> key;
            private Binder(Key<T> key) { this.key = key; }
            Binder<T> to(Provider<? extends T> p) { providers.put(key, p); return this; }
            Binder<T> to(Supplier<? extends T> s) { return to(in -> s.get()); }
            <A> Binder<T> to(Function<A, ? extends T> f, Key<? extends A> a) { return to(in -> f.apply(in.get(a))); }
            <A, B> Binder<T> to(BiFunction<A, B, ? extends T> f, Key<? extends A> a, Key<? extends B> b) { return to(in -> f.apply(in.get(a), in.get(b))); }
            void once() { providers.compute(key, (k, p) -> p.map(made -> { providers.put(k, in -> made); return made; })); }
        }
        <T> Binder<T> bind(Key<T> key) { return new Binder<>(key); }
        @SuppressWarnings("unchecked")
        <T> T get(Key<T> key) {
            if (building.contains(key)) throw new IllegalStateException("cycle: " + building);
            building.addLast(key);
            try { return ((Provider<T>) providers.get(key)).provide(this); } finally { building.removeLast(); }
        }
    }

    record Database(CharSequence url, int pool) {}
    record Service(Database db) implements Supplier<String> { Service() { this(null); } public String get() { return "served by " + db; } }
    static final Key<String> URL = new Key<>("url"); static final Key<Integer> POOL = new Key<>("pool");
    static final Key<Database> DB = new Key<>("db"); static final Key<Supplier<? extends CharSequence>> SERVICE = new Key<>("service");

    public static void main(String[] args) {
        Injector in = new Injector();
        int[] calls = {0};
        Module base = i -> { i.bind(URL).to(() -> "mem:" + ++calls[0]); i.bind(POOL).to(String::length, URL); };
        base.andThen(i -> i.bind(DB).to(Database::new, URL, POOL).once()).andThen(i -> i.bind(SERVICE).to(Service::new, DB)).accept(in);
        System.out.println(in.get(SERVICE).get() + " " + (in.get(DB) == in.get(DB)) + in.get(POOL) * calls[0]);
        in.bind(URL).to(String::valueOf, POOL);
        in.get(POOL);
    }
}
