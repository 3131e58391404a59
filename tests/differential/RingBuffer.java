import java.util.*;
import java.util.function.*;

public class RingBuffer<E> extends AbstractQueue<E> implements RandomAccess {
    private final E[] slots;
    private int head, size;

    RingBuffer(IntFunction<E[]> make, int capacity) { slots = make.apply(capacity); }
    public boolean offer(E e) { if (size == slots.length) return false; slots[(head + size++) % slots.length] = e; return true; }
    public E peek() { return size == 0 ? null : slots[head]; }
    public E poll() { E e = peek(); if (e != null) { slots[head++] = null; head %= slots.length; size--; } return e; }
    public int size() { return size; }
    public Iterator<E> iterator() { return asList().iterator(); }
    List<E> asList() {
        return new AbstractList<E>() {
            public E get(int i) { return slots[(head + Objects.checkIndex(i, size)) % slots.length]; }
            public E set(int i, E e) { E old = get(i); slots[(head + i) % slots.length] = e; return old; }
            public int size() { return RingBuffer.this.size(); }
        };
    }

    static class Bag<E> extends AbstractCollection<E> {
        final Map<E, int[]> counts = new LinkedHashMap<>();
        public boolean add(E e) { return ++counts.computeIfAbsent(e, k -> new int[1])[0] > 0; }
        public int size() { return counts.values().stream().mapToInt(c -> c[0]).sum(); }
        public Iterator<E> iterator() { return counts.entrySet().stream().flatMap(e -> Collections.nCopies(e.getValue()[0], e.getKey()).stream()).iterator(); }
    }

    static void attempt(Supplier<?> s) { try { System.out.println(s.get()); } catch (RuntimeException e) { System.out.println(e); } }

    @SuppressWarnings({"unchecked", "rawtypes"})
    public static void main(String[] args) {
        var ring = new RingBuffer<>(String[]::new, 4);
        attempt(ring::element);
        attempt(() -> ring.addAll(List.of("d", "b", "a", "c", "e")));
        attempt(() -> ring.remove() + ring.add("z") + ring + ring.contains("a") + Arrays.toString(ring.slots));
        Collections.sort(ring.asList()); Collections.reverse(ring.asList().subList(1, 4)); Collections.replaceAll(ring.asList(), "a", "A");
        attempt(() -> ring + " " + ring.stream().map(String::toUpperCase).toList() + ring.toArray(String[]::new).length + new ArrayDeque<>(ring).descendingIterator().next());
        attempt(() -> ring.remove("b"));
        attempt(() -> ring.addAll(ring));
        attempt(() -> ring.asList().listIterator(9));
        attempt(() -> ring.toArray(new Integer[0]));
        ring.poll();
        attempt(() -> ((Queue) ring).offer(1));
        attempt(() -> Collections.checkedCollection((Collection) ring, String.class).add(1));
        Bag<Character> bag = new Bag<>();
        "banana".chars().forEach(c -> bag.add((char) c));
        attempt(() -> bag + " " + Collections.frequency(bag, 'a') + new TreeSet<>(bag).descendingSet() + Collections.max(bag) + Set.copyOf(bag).size());
        attempt(() -> bag.retainAll(Set.of('a')));
    }
}
