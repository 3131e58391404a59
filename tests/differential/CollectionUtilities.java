import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CollectionUtilities {
    static <T extends Object & Comparable<? super T>> T least(Collection<? extends T> c) { return Collections.min(c); }
    static <K, V extends Comparable<? super V>> List<K> keysByValue(Map<? extends K, ? extends V> map) {
        return map.entrySet().stream().sorted(Map.Entry.comparingByValue(Comparator.reverseOrder())).map(Map.Entry::getKey).collect(Collectors.toList());
    }
    static <K, V, C extends Collection<V>, M extends Map<K, C>> M index(Iterable<? extends V> values, Function<? super V, ? extends K> key, Supplier<M> map, Supplier<? extends C> bucket) {
        M result = map.get();
        for (V v : values) result.computeIfAbsent(key.apply(v), k -> bucket.get()).add(v);
        return result;
    }
    static <K, V> Map<V, Set<K>> invert(Map<K, ? extends Collection<? extends V>> map) {
        return map.entrySet().stream().flatMap(e -> e.getValue().stream().map(v -> new AbstractMap.SimpleImmutableEntry<>(v, e.getKey())))
            .collect(Collectors.groupingBy(Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toSet())));
    }
    static <T> List<List<T>> product(List<? extends List<? extends T>> lists) {
        if (lists.isEmpty()) return List.of(List.of());
        return lists.get(0).stream().flatMap(h -> CollectionUtilities.<T>product(lists.subList(1, lists.size())).stream()
            .map(t -> Stream.<T>concat(Stream.of(h), t.stream()).toList())).toList();
    }
    static <T> Predicate<T> distinctBy(Function<? super T, ?> key) { Set<Object> seen = Collections.newSetFromMap(new HashMap<>()); return t -> seen.add(key.apply(t)); }
    @SafeVarargs static <T> Predicate<T> allOf(Predicate<? super T>... all) { return t -> Stream.of(all).allMatch(p -> p.test(t)); }
    static <T, S extends T> Comparator<Iterable<S>> lexicographic(Comparator<T> order) {
        return (a, b) -> {
            Iterator<? extends T> x = a.iterator(), y = b.iterator();
            while (x.hasNext() && y.hasNext()) { int c = order.compare(x.next(), y.next()); if (c != 0) return c; }
            return Boolean.compare(x.hasNext(), y.hasNext());
        };
    }
    static <T, A, R> R collectAll(Iterable<? extends T> items, Collector<? super T, A, ? extends R> c) {
        A box = c.supplier().get();
        items.forEach(item -> c.accumulator().accept(box, item));
        return c.finisher().apply(box);
    }
    static <T> Collector<T, ?, List<T>> top(int n, Comparator<? super T> order) {
        return Collectors.collectingAndThen(Collectors.toCollection(() -> new PriorityQueue<>(order)), q -> Stream.generate(q::poll).limit(n).takeWhile(Objects::nonNull).collect(Collectors.toList()));
    }
    static <E extends Enum<E>> E after(E e) { E[] all = e.getDeclaringClass().getEnumConstants(); return all[(e.ordinal() + 1) % all.length]; }
    static <E extends Enum<E>> Optional<E> parse(Class<E> type, String s) { return EnumSet.allOf(type).stream().filter(e -> e.name().equalsIgnoreCase(s)).findAny(); }
    static void swapEnds(List<?> list) { Collections.swap(list, 0, list.size() - 1); }
    static Object depth(Object o) { return o instanceof Map<?, ?> m ? depth(m.values()) : o instanceof Collection<?> c ? 1 + c.stream().mapToInt(x -> (int) depth(x)).max().orElse(0) : 0; }

    public static void main(String[] args) {
        List<String> words = Arrays.asList("pear", "fig", "plum", "kiwi", "apple", "date");
        var byLength = index(words, String::length, TreeMap::new, LinkedList::new);
        System.out.println(byLength + " " + byLength.lastEntry().getValue().getFirst().charAt(0) + least(byLength.keySet()));
        System.out.println(invert(byLength) + " " + keysByValue(new TreeMap<>(Map.of("a", 2, "b", 9, "c", 4))));
        System.out.println(product(List.of(List.of(1, 2), List.of("x", "y"), List.of(true))));
        System.out.println(words.stream().filter(allOf(distinctBy(w -> w.charAt(0)), Objects::nonNull, (CharSequence s) -> s.length() > 3)).toList());
        List<List<Integer>> rows = new ArrayList<>(List.of(List.of(2), List.of(1, 5), List.of(1), List.of()));
        rows.sort(lexicographic(Comparator.<Integer>naturalOrder()));
        swapEnds(rows);
        System.out.println(rows + " " + depth(Map.of(1, rows)) + collectAll(words, top(2, Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()))));
        System.out.println(parse(java.math.RoundingMode.class, "unnecessary").map(CollectionUtilities::after) + collectAll(words, Collectors.joining("+")).toUpperCase());
        List<String> holes = Arrays.asList("b", null, "A");
        holes.sort(Comparator.nullsLast(Comparator.comparing(String::toLowerCase, Comparator.nullsFirst(Comparator.naturalOrder()))));
        System.out.println(holes + " " + Stream.of(Optional.of(1), Optional.empty(), Optional.of("s")).filter(Optional::isPresent).map(Optional::get).toList());
        Map<String, List<Set<Integer>>> deep = new HashMap<>(Map.of("k", new ArrayList<>(Arrays.asList(new HashSet<>(), new TreeSet<>(Collections.reverseOrder())))));
        deep.get("k").forEach(s -> Collections.addAll(s, 1, 2, 3));
        System.out.println(deep + " " + Stream.of(words, Set.of("z"), new ArrayDeque<>(words)).mapToInt(Collection::size).sum());
    }
}
