import java.util.*;
import java.util.stream.*;

public class TrieAutocomplete {
    static class Trie<V> implements Iterable<Map.Entry<String, V>> {
        private final SortedMap<Character, Trie<V>> children = new TreeMap<>();
        private V value;
        Trie<V> at(CharSequence key) { return key.chars().boxed().reduce(this, (t, c) -> t.children.computeIfAbsent((char) c.intValue(), k -> new Trie<>()), (a, b) -> b); }
        Stream<Map.Entry<String, V>> entries(String prefix) {
            return Stream.concat(Stream.ofNullable(value).map(v -> Map.entry(prefix, v)), children.entrySet().stream().flatMap(e -> e.getValue().entries(prefix + e.getKey())));
        }
        public Iterator<Map.Entry<String, V>> iterator() { return entries("").iterator(); }
    }

    static Stream<String> edits(String w) {
        return IntStream.rangeClosed(0, w.length()).mapToObj(i -> new String[] {w.substring(0, i), w.substring(i)}).flatMap(p -> Stream.of(
            p[1].isEmpty() ? Stream.<String>empty() : Stream.of(p[0] + p[1].substring(1)),
            p[1].length() < 2 ? Stream.<String>empty() : Stream.of(p[0] + p[1].charAt(1) + p[1].charAt(0) + p[1].substring(2)),
            IntStream.rangeClosed('a', 'z').mapToObj(c -> p[0] + (char) c + p[1])).flatMap(s -> s));
    }

    public static void main(String[] args) {
        Trie<Integer> trie = new Trie<>();
        Map<String, Integer> counts = new HashMap<>();
        Scanner in = new Scanner("The theme of the thesis: then, there's THE other theory; they thought the thing through.").useDelimiter("[^\\p{Alpha}']+");
        in.forEachRemaining(w -> trie.at(w.toLowerCase()).value = counts.merge(w.toLowerCase(), 1, Integer::sum));
        System.out.println(counts);
        trie.at("the").entries("the").sorted(Map.Entry.<String, Integer>comparingByValue().reversed()).limit(4).forEach(System.out::println);
        System.out.println(StreamSupport.stream(trie.spliterator(), false).mapToInt(e -> e.getKey().length() * e.getValue()).sum());
        for (String typo : "teh thng theorry zzz".split(" "))
            System.out.println(typo + " -> " + edits(typo).filter(counts::containsKey).max(Comparator.comparing(counts::get)).orElse("?"));
    }
}
