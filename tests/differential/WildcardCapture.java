import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class WildcardCapture {
    static abstract class Codec<T> {
        abstract T parse(String s);
        String show(T t) { return "<" + t + ">"; }
        String roundTrip(String s) { return show(parse(s)); }
        static <T> Codec<T> of(Function<String, ? extends T> f) { return new Codec<>() { T parse(String s) { return f.apply(s); } }; }
        Codec<List<T>> list() { return of(s -> Stream.of(s.split(",")).map(this::parse).toList()); }
    }
    static class Node<N extends Node<N>> { N parent; List<N> children = new ArrayList<>(); int depth() { return parent == null ? 0 : parent.depth() + 1; } }
    static class Folder extends Node<Folder> {}
    static class Cell<T extends Number & Comparable<T>> { T value; T[] history; Cell(T v) { value = v; } }
    interface Entity<ID extends Comparable<ID>> { ID id(); }
    record User(Long id) implements Entity<Long> {}

    static <T> String apply(Codec<T> codec, String s) { T t = codec.parse(s); return codec.show(t); }
    static Node<?> root(Node<?> n) { while (n.parent != null) n = n.parent; return n; }
    static int count(Node<?> n) { return 1 + n.children.stream().mapToInt(WildcardCapture::count).sum(); }
    static <T extends Number & Comparable<T>> int self(Cell<T> c) { return c.value.compareTo(c.value); }
    static <I extends Comparable<I>, E extends Entity<I>> List<I> ids(Collection<E> all) { return all.stream().map(Entity::id).sorted().toList(); }
    static double total(Map<?, ? extends Collection<? extends Number>> map) { return map.values().stream().flatMap(Collection::stream).mapToDouble(Number::doubleValue).sum(); }
    static void addAll(Map<? super String, ? super List<Integer>> into) { into.put("k", new ArrayList<>()); into.computeIfAbsent("j", k -> List.of(1)); }
    static List<? extends List<? extends CharSequence>> nested() { return List.of(List.of("a"), List.of(new StringBuilder("bc"))); }
    static int size(Iterable<?> all) { int n = 0; for (Iterator<?> it = all.iterator(); it.hasNext(); it.next()) n++; return n; }
    static <K, V> void moveFirst(Map<K, V> map) { Map.Entry<K, V> e = map.entrySet().iterator().next(); map.put(e.getKey(), map.remove(e.getKey())); }
    @SuppressWarnings({"unchecked", "rawtypes"}) static Object constant(Class<?> type, String name) { return Enum.valueOf((Class<? extends Enum>) type, name); }
    @SuppressWarnings("unchecked") static <T> int compare(Object a, T b) { return ((Comparable<? super T>) a).compareTo(b); }
    static String names(Class<? extends Enum<?>> type) { return Arrays.stream(type.getEnumConstants()).map(Enum::name).findFirst().orElse(""); }

    public static void main(String[] args) {
        Map<String, Codec<?>> codecs = new TreeMap<>(Map.of("int", Codec.of(Integer::valueOf), "flags", Codec.of(Boolean::valueOf).list()));
        codecs.forEach((name, codec) -> System.out.println(apply(codec, "1") + codec.roundTrip("2") + apply(codec.list(), "3,4")));
        System.out.println(codecs.values().stream().map(Codec::list).map(c -> c.parse("5")).map(List::size).toList() + "" + codecs.values().stream().map(c -> apply(c, "6")).toList());
        Folder top = new Folder(), leaf = new Folder();
        (leaf.parent = top).children.add(leaf);
        Cell<?> cell = new Cell<>(2.5);
        Comparable<?> comparable = cell.value; Number[] history = cell.history;
        System.out.println(count(root(leaf)) + " " + self(cell) + cell.value.intValue() + ids(List.of(new User(2L), new User(1L))).get(0).longValue());
        Map<Object, Object> sink = new LinkedHashMap<>();
        addAll(sink);
        Map<?, ?> unknown = sink;
        moveFirst(unknown);
        for (Map.Entry<?, ?> e : unknown.entrySet()) System.out.print(e);
        Iterator<? extends Map.Entry<?, ?>> entries = unknown.entrySet().iterator();
        System.out.println(total(Map.of(1, Set.of(1), "b", List.of(2.5, 3L))) + " " + nested().get(1).get(0).length() + size(nested()) + entries.next().getKey());
        System.out.println(constant(java.math.RoundingMode.class, "UP") + names(java.util.concurrent.TimeUnit.class) + compare("a", "b"));
        List<? extends Integer> ints = new ArrayList<>(List.of(3, 1, 2));
        Collections.sort(ints); ints.sort(Comparator.reverseOrder()); ints.removeIf(x -> x == 2); ints.replaceAll(x -> x);
        Optional<? extends Integer> most = ints.stream().max(Integer::compare);
        List<Number> copied = new ArrayList<>(ints); Set<? extends Number> set = new HashSet<>(ints); List<Integer> collected = ints.stream().collect(Collectors.toList());
        List<? extends int[]> rows = List.of(new int[] {7});
        int[] first = rows.get(0);
        first[0]++;
        for (int x : rows.get(0)) System.out.println(x + most.get() + "" + copied + set + collected + rows.get(0).length);
        List<Class<? extends Number>> types = Arrays.asList(Integer.class, Long.class);
        Class<? extends String> type = "".getClass(); Class<? extends List> listType = ints.getClass();
        System.out.println(types.stream().map(Class::getSimpleName).toList() + "" + Stream.of(1, "a").map(Object::getClass).collect(Collectors.toList()) + type + listType);
    }
}
