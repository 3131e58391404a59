import java.util.*;

public class RedBlackMap<K extends Comparable<? super K>, V> extends AbstractMap<K, V> {
    private static final boolean RED = true, BLACK = false;

    private class Node extends SimpleEntry<K, V> {
        Node left, right;
        boolean color = RED;
        Node(K key, V value) { super(key, value); }
    }

    private Node root;
    private int size;

    private boolean red(Node n) { return n != null && n.color; }
    private Node rotate(Node h, boolean toLeft) {
        Node x = toLeft ? h.right : h.left;
        if (toLeft) { h.right = x.left; x.left = h; } else { h.left = x.right; x.right = h; }
        x.color = h.color;
        h.color = RED;
        return x;
    }
    private Node insert(Node h, K key, V value) {
        if (h == null) { size++; return new Node(key, value); }
        int cmp = key.compareTo(h.getKey());
        if (cmp < 0) h.left = insert(h.left, key, value);
        else if (cmp > 0) h.right = insert(h.right, key, value);
        else h.setValue(value);
        if (red(h.right) && !red(h.left)) h = rotate(h, true);
        if (red(h.left) && red(h.left.left)) h = rotate(h, false);
        if (red(h.left) & red(h.right)) { h.color ^= true; h.left.color = h.right.color = BLACK; }
        return h;
    }
    @Override public V put(K key, V value) { V old = get(key); (root = insert(root, key, value)).color = BLACK; return old; }

    @Override public Set<Map.Entry<K, V>> entrySet() {
        return new AbstractSet<>() {
            @Override public int size() { return size; }
            @Override public Iterator<Entry<K, V>> iterator() {
                return new Iterator<>() {
                    private final Stack<Node> path = new Stack<>();
                    { descend(RedBlackMap.this.root); }
                    private void descend(Node n) { for (; n != null; n = n.left) path.push(n); }
                    public boolean hasNext() { return !path.empty(); }
                    public Entry<K, V> next() { Node n = path.pop(); descend(n.right); return n; }
                };
            }
        };
    }

    public static void main(String[] args) {
        RedBlackMap<Character, Integer> map = new RedBlackMap<>();
        for (char c : "the quick brown fox jumps over the lazy dog".toCharArray()) map.merge(c, 1, Integer::sum);
        System.out.println(map + " " + map.hashCode() + " " + map.equals(new HashMap<>(map)) + new TreeMap<>(map).equals(map));
        map.replaceAll((k, v) -> v * k);
        System.out.println(map.values().stream().limit(5).toList() + " " + map.keySet().containsAll(Set.of('a', 'z')) + map.containsValue(97));
        System.out.println(Map.copyOf(map).size() + " " + map.computeIfPresent('a', (k, v) -> -v) + " " + map.root);
        try { map.remove('a'); } catch (UnsupportedOperationException e) { System.out.println(e); }
        try { new RedBlackMap<String, String>().entrySet().iterator().next(); } catch (EmptyStackException e) { System.out.println(e); }
        RedBlackMap<Character, Integer>.Node node = map.root.left.left.left.left.left.left.left;
    }
}
