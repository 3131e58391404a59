import java.util.*;

public class SkipListIndex<T> extends AbstractSet<T> {
    private static final int LEVELS = 6;

    private static final class Node<T> {
        final T item; final Node<T>[] next;
        @SuppressWarnings("unchecked") Node(T item, int height) { this.item = item; next = (Node<T>[]) new Node<?>[height]; }
    }

    private final Node<T> head = new Node<>(null, LEVELS);
    private final Comparator<? super T> order;
    private final Random coin = new Random(6);
    private int size, version;

    @SuppressWarnings("unchecked") SkipListIndex() { this((Comparator<? super T>) Comparator.naturalOrder()); }
    SkipListIndex(Comparator<? super T> order) { this.order = order; }

    private List<Node<T>> before(T item) {
        LinkedList<Node<T>> path = new LinkedList<>();
        var at = head;
        for (int level = LEVELS; --level >= 0; path.addFirst(at)) while (at.next[level] != null && order.compare(at.next[level].item, item) < 0) at = at.next[level];
        return path;
    }

    @Override public boolean add(T item) {
        var path = before(item);
        if (path.get(0).next[0] != null && order.compare(path.get(0).next[0].item, item) == 0) return false;
        var node = new Node<>(item, Math.min(LEVELS, 1 + Long.numberOfTrailingZeros(coin.nextLong())));
        Arrays.setAll(node.next, level -> { var next = path.get(level).next; try { return next[level]; } finally { next[level] = node; } });
        size++; version++;
        return true;
    }

    @Override public int size() { return size; }

    @Override public Iterator<T> iterator() {
        class Walker implements Iterator<T> {
            Node<T> at = head; int expected = version;
            public boolean hasNext() { return at.next[0] != null; }
            public T next() { if (expected != version) throw new ConcurrentModificationException("changed"); return (at = at.next[0]).item; }
            public void remove() { int level = 0; for (Node<T> n : before(at.item)) { if (n.next[level] == at) n.next[level] = at.next[level]; level++; } size--; expected = ++version; }
        }
        return new Walker();
    }

    public static void main(String[] args) {
        Set<Integer> numbers = new SkipListIndex<>();
        new Random(2).ints(40, 0, 50).forEach(numbers::add);
        numbers.removeIf(n -> n % 3 == 0);
        numbers.removeAll(List.of(1, 2, 4, 5));
        System.out.println(numbers + " " + numbers.hashCode() + numbers.equals(new HashSet<>(numbers)) + Arrays.toString(Arrays.copyOfRange(numbers.toArray(), 1, 3, Number[].class)));
        var words = new SkipListIndex<String>(Comparator.comparing(String::length).thenComparing(String.CASE_INSENSITIVE_ORDER));
        Collections.addAll(words, "to be or not To BE that is the question".split(" "));
        System.out.println(words + " " + words.stream().map(w -> w.charAt(0)).toList());
        words.forEach(w -> words.add(w + w));
    }
}
