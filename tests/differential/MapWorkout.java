import java.util.*;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.*;

// Drives every kind of map with the same random operations and prints a digest of all that it sees.
public class MapWorkout {
    record Clash(int id) implements Comparable<Clash> {
        public int hashCode() { return id % 3 * 64; }
        public int compareTo(Clash o) { return id - o.id; }
    }

    static <K> Object step(Map<K, Integer> map, Random random, IntFunction<K> keys) {
        K key = keys.apply(random.nextInt(150));
        Integer value = random.nextInt(12) == 0 ? null : Integer.valueOf(random.nextInt(9));
        return switch (random.nextInt(19)) {
            case 0, 1, 2, 3 -> map.put(key, value);
            case 4 -> map.remove(key);
            case 5 -> map.putIfAbsent(key, value);
            case 6 -> map.computeIfAbsent(key, k -> value);
            case 7 -> map.computeIfPresent(key, (k, v) -> value);
            case 8 -> map.compute(key, (k, v) -> value);
            case 9 -> map.merge(key, value, (a, b) -> a.equals(b) ? null : a + b);
            case 10 -> map.replace(key, value);
            case 11 -> map.getOrDefault(key, -1);
            case 12 -> map.remove(key, value);
            case 13 -> map.replace(key, 1, value);
            case 14 -> map.values().remove(value);
            case 15 -> map.entrySet().contains(new AbstractMap.SimpleEntry<>(key, value));
            case 16 -> random.nextInt(8) == 0 && map.keySet().removeIf(k -> random.nextInt(4) == 0);
            case 17 -> { Map<K, Integer> more = new LinkedHashMap<>(); for (int i = random.nextInt(9); i > 0; i--) more.put(keys.apply(random.nextInt(150)), i); map.putAll(more); yield new HashMap<>(map); }
            default -> new HashSet<>(map.keySet());
        };
    }

    static <K> void run(String label, IntFunction<K> keys) {
        List<Map<K, Integer>> maps = List.of(new HashMap<>(), new HashMap<>(3, 2f), new LinkedHashMap<>(), new LinkedHashMap<>(4, .75f, true), new TreeMap<>(),
            new TreeMap<K, Integer>().descendingMap(), new Hashtable<>(), new ConcurrentHashMap<>(), Collections.synchronizedMap(new HashMap<>(100)));
        for (var map : maps) {
            Random random = new Random(label.hashCode());
            StringBuilder digests = new StringBuilder();
            int digest = 0;
            for (int i = 1; i <= 400; i++) {
                String seen;
                try { seen = String.valueOf(step(map, random, keys)); } catch (RuntimeException e) { seen = e.getClass().getName(); }
                digest = 31 * digest + (seen + map).hashCode();
                if (i % 80 == 0) digests.append(' ').append(Integer.toHexString(digest));
            }
            System.out.println(label + " " + maps.stream().takeWhile(m -> m != map).count() + " " + map.size() + digests);
        }
    }

    public static void main(String[] args) {
        run("ints", n -> n * 37 - 900);
        run("strings", n -> "key" + n);
        run("doubles", n -> n / 4.0);
        run("longs", n -> (long) n << 30);
    }
}
