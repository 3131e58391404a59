import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class GenericGraph {
    interface Edge<V> { V from(); V to(); }
    interface Weighted<W extends Number & Comparable<? super W>> { W weight(); }
    record Road(String from, String to, Integer weight) implements Edge<String>, Weighted<Integer> {}

    static class Graph<V, E extends Edge<? extends V>> implements Iterable<V> {
        private final Map<V, List<E>> out = new LinkedHashMap<>();

        @SafeVarargs
        static <V, E extends Edge<V>> Graph<V, E> of(E... edges) {
            Graph<V, E> graph = new Graph<>();
            Stream.of(edges).forEach(graph::add);
            return graph;
        }
        void add(E edge) {
            out.computeIfAbsent(edge.from(), k -> new ArrayList<>()).add(edge);
            out.computeIfAbsent(edge.to(), k -> new ArrayList<>());
        }
        Collection<? extends E> leaving(V v) { return Collections.unmodifiableCollection(out.getOrDefault(v, List.of())); }
        public Iterator<V> iterator() { return out.keySet().iterator(); }
        Stream<E> edges() { return out.values().stream().flatMap(Collection::stream); }

        class Walk implements Iterator<V> {
            final Deque<V> queue = new ArrayDeque<>();
            final Set<V> seen = new HashSet<>();
            final BiConsumer<Deque<V>, V> enqueue;
            Walk(V start, BiConsumer<Deque<V>, V> enqueue) { this.enqueue = enqueue; seen.add(start); queue.add(start); }
            public boolean hasNext() { return !queue.isEmpty(); }
            public V next() {
                V v = queue.pop();
                leaving(v).stream().map(Edge::to).filter(seen::add).forEach(w -> enqueue.accept(queue, w));
                return v;
            }
        }
    }

    static <V, W extends Number & Comparable<? super W>, E extends Edge<V> & Weighted<W>> List<E> spanningTree(Graph<V, E> graph) {
        Map<V, V> parent = new HashMap<>();
        UnaryOperator<V> root = new UnaryOperator<>() {
            public V apply(V v) { V p = parent.getOrDefault(v, v); return p.equals(v) ? v : apply(p); }
        };
        return graph.edges().sorted(Comparator.comparing(E::weight)).filter(e -> {
            V a = root.apply(e.from()), b = root.apply(e.to());
            return !a.equals(b) && parent.put(a, b) == null;
        }).collect(Collectors.toList());
    }

    static <V extends Comparable<? super V>> List<V> topological(Graph<V, ?> graph) {
        Map<V, Integer> degree = new TreeMap<>();
        graph.forEach(v -> degree.put(v, 0));
        graph.edges().forEach(e -> degree.merge(e.to(), 1, Integer::sum));
        Queue<V> ready = degree.keySet().stream().filter(v -> degree.get(v) == 0).collect(Collectors.toCollection(PriorityQueue::new));
        List<V> order = new ArrayList<>();
        for (V v; (v = ready.poll()) != null; order.add(v))
            for (var e : graph.leaving(v)) if (degree.compute(e.to(), (k, d) -> --d) == 0) ready.add(e.to());
        return order;
    }

    static <T> Stream<T> stream(Iterator<? extends T> it) { return StreamSupport.stream(Spliterators.spliteratorUnknownSize(it, Spliterator.ORDERED), false); }

    public static void main(String[] args) {
        var graph = Graph.of(new Road("a", "b", 4), new Road("a", "c", 1), new Road("c", "b", 2), new Road("b", "d", 5), new Road("c", "e", 8), new Road("d", "e", 3));
        System.out.println(spanningTree(graph));
        System.out.println(topological(graph));
        System.out.println(stream(graph.new Walk("a", Deque::addLast)).toList());
        Graph<String, Road>.Walk deep = graph.new Walk("a", Deque::push);
        for (String v : (Iterable<String>) () -> deep) System.out.print(v);
        System.out.println(graph.edges().mapToInt(Weighted::weight).sum());
    }
}
