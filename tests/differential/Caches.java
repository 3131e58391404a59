import java.util.*;
import java.util.concurrent.atomic.*;
import java.util.function.*;

public class Caches {
    interface Cache<K, V> { V load(K key, Function<? super K, ? extends V> loader); }

    static class Lru<K, V> extends LinkedHashMap<K, V> implements Cache<K, V> {
        private final int capacity;
        final List<Map.Entry<K, V>> evicted = new Vector<>();
        Lru(int capacity) { super(16, .75f, true); this.capacity = capacity; }
        @Override protected boolean removeEldestEntry(Map.Entry<K, V> eldest) { return size() > capacity && evicted.add(Map.Entry.copyOf(eldest)); }
        public V load(K key, Function<? super K, ? extends V> loader) { return computeIfAbsent(key, loader); }
    }

    static class Lfu<K, V> implements Cache<K, V> {
        final Map<K, V> values = new HashMap<>();
        final Map<K, LongAdder> uses = new HashMap<>();
        final NavigableMap<Long, LinkedHashSet<K>> buckets = new TreeMap<>();
        public V load(K key, Function<? super K, ? extends V> loader) {
            if (!values.containsKey(key) && values.size() == 3) {
                Iterator<K> coldest = buckets.firstEntry().getValue().iterator();
                K victim = coldest.next();
                coldest.remove();
                values.remove(victim);
                uses.remove(victim);
            }
            LongAdder count = uses.computeIfAbsent(key, k -> new LongAdder());
            buckets.computeIfPresent(count.sum(), (n, keys) -> { keys.remove(key); return keys; });
            count.increment();
            buckets.computeIfAbsent(count.longValue(), n -> new LinkedHashSet<>()).add(key);
            buckets.values().removeIf(Set::isEmpty);
            return values.computeIfAbsent(key, loader);
        }
        public String toString() { return values + " " + buckets.descendingMap() + uses; }
    }

    static <T> Supplier<T> once(Supplier<? extends T> make) {
        AtomicReference<T> cell = new AtomicReference<>();
        return () -> cell.updateAndGet(old -> old != null ? old : make.get());
    }

    static final Map<Integer, Long> MEMO = new HashMap<>();
    static long fib(int n) { return n < 2 ? n : MEMO.computeIfAbsent(n, k -> fib(k - 1) + fib(k - 2)); }
    static final ThreadLocal<StringBuilder> SCRATCH = ThreadLocal.withInitial(StringBuilder::new);

    public static void main(String[] args) {
        var lru = new Lru<String, Integer>(3);
        for (Cache<String, Integer> cache : List.of(lru, new Lfu<String, Integer>())) {
            AtomicInteger misses = new AtomicInteger();
            for (String word : "a bb a ccc dddd a bb eeeee ccc a".split(" ")) cache.load(word, w -> w.length() + 0 * misses.getAndIncrement());
            System.out.println(cache + " misses=" + misses);
        }
        System.out.println(lru.evicted);
        Supplier<List<String>> shared = once(ArrayList::new);
        shared.get().add("x");
        SCRATCH.get().append(shared.get()).append(1.0f).append('c');
        System.out.println(SCRATCH.get());
        try { for (String key : lru.keySet()) lru.get(key); } catch (ConcurrentModificationException e) { System.out.println("access reorders"); }
        System.out.println(fib(30));
    }
}
