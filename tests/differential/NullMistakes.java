import java.util.*;

public class NullMistakes {
    static class Node { Node next; int[] data; String name; Integer count; static Node head; Node find(String key, int[] hint) { return null; } }
    record Config(Map<String, Integer> limits, String[][] table) {}
    interface Step { void run() throws Exception; }
    Node root = new Node();

    static void show(Step step) { try { step.run(); } catch (Exception e) { System.out.println(e.getClass().getSimpleName() + ": " + e.getMessage()); } }

    // For these, Java's message names a variable or class of the compiler's or the JDK's own.
    static void kind(Step step) { try { step.run(); } catch (Exception e) { System.out.println(e.getClass()); } }

    void own() { root.next.next = null; }

    public static void main(String[] args) {
        Node node = new Node();
        Config config = new Config(new HashMap<>(), new String[2][]);
        show(new NullMistakes()::own);
        show(() -> Node.head.name.length());
        show(() -> node.data[0]++);
        show(() -> System.out.println(node.data.length));
        show(() -> node.count++);
        show(() -> node.find("k", null).find("j", null));
        show(() -> { int limit = config.limits().get("x"); });
        show(() -> { int row = 1; config.table()[row][0] = "x"; });
        show(() -> { String[] names = new String[1]; names[0].trim(); });
        show(() -> { List<String> list = null; for (String s : list) {} });
        kind(() -> { for (int x : node.data) {} });
        kind(() -> { switch (node.name) { default: } });
        show(() -> { RuntimeException e = null; throw e; });
        show(() -> { synchronized (node.next) {} });
        show(() -> { Runnable r = node.name::length; });
        show(() -> { List<Node> nodes = Arrays.asList(new Node[1]); nodes.get(0).name = ""; });
        show(() -> { Boolean flag = null; if (flag) {} });
        show(() -> Objects.requireNonNull(node.name));
        show(() -> Optional.of(node.name));
        show(() -> List.of("a", node.name));
        kind(() -> new TreeMap<String, String>().put(null, ""));
        kind(() -> new ArrayList<String>(null));
        kind(() -> "a".concat(null));
        kind(() -> "a".contains(null));
        kind(() -> "a".compareTo(null));
        kind(() -> new StringBuilder(node.name));
        kind(() -> Double.parseDouble(null));
        show(() -> java.math.RoundingMode.valueOf(null));
        show(() -> new ArrayDeque<String>().push(null));
        show(() -> java.util.stream.Stream.of("a").collect(java.util.stream.Collectors.toMap(k -> k, k -> null)));
        show(() -> { Object[] objects = new String[1]; objects[0] = 1; });
        show(() -> { Object o = new int[0]; Node n = (Node) o; });
        show(() -> { Object o = node; Comparable<?> c = (Comparable<?>) o; });
        kind(() -> { Object o = List.of(); ArrayList<?> c = (ArrayList<?>) o; });
        show(() -> { long[][] grid = new long[2][args.length - 1]; });
    }
}
