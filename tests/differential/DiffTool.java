import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class DiffTool {
    sealed interface Edit<T> { T item(); }
    record Keep<T>(T item) implements Edit<T> {}
    record Insert<T>(T item) implements Edit<T> {}
    record Delete<T>(T item) implements Edit<T> {}

    static <T> List<Edit<T>> diff(List<? extends T> a, List<? extends T> b, BiPredicate<? super T, ? super T> same) {
        short[][] common = new short[a.size() + 1][b.size() + 1];
        for (int i = a.size() - 1; i >= 0; i--) for (int j = b.size() - 1; j >= 0; j--)
            common[i][j] = (short) (same.test(a.get(i), b.get(j)) ? common[i + 1][j + 1] + 1 : Math.max(common[i + 1][j], common[i][j + 1]));
        List<Edit<T>> edits = new ArrayList<>();
        for (int i = 0, j = 0; i < a.size() || j < b.size(); ) {
            boolean left = i < a.size(), right = j < b.size();
            edits.add(left && right && same.test(a.get(i), b.get(j)) ? new Keep<>(a.get(i++ + 0 * j++))
                : !right || left && common[i + 1][j] >= common[i][j + 1] ? new Delete<>(a.get(i++)) : new Insert<>(b.get(j++)));
        }
        return edits;
    }

    static <T> void patch(List<T> list, Iterable<? extends Edit<? extends T>> edits) {
        ListIterator<T> it = list.listIterator();
        for (var edit : edits) {
            if (edit instanceof Insert<? extends T> insert) { it.add(insert.item()); continue; }
            it.next();
            if (edit instanceof Delete) it.remove(); else it.set(edit.item());
        }
    }

    static List<Character> chars(CharSequence s) {
        return new AbstractList<>() { public Character get(int i) { return s.charAt(i); } public int size() { return s.length(); } };
    }

    public static void main(String[] args) {
        List<String> before = "alpha\r\nbeta\ngamma\rdelta\n".lines().collect(Collectors.toList()), after = List.of("Alpha", "gamma", "epsilon", "delta");
        var edits = diff(before, after, String::equalsIgnoreCase);
        Map<Class<?>, Character> signs = Map.of(Keep.class, ' ', Insert.class, '+', Delete.class, '-');
        edits.forEach(e -> System.out.println(signs.get(e.getClass()) + e.item().toUpperCase()));
        System.out.println(edits.stream().collect(Collectors.groupingBy(Edit::getClass, Collectors.counting())).get(Keep.class));
        patch(before, edits);
        System.out.println(before + " " + diff(chars("kitten"), chars("sitting"), Objects::equals).stream().filter(Predicate.not(Keep.class::isInstance)).toList());
        System.out.println(Collections.indexOfSubList(chars("abcabd"), chars("abd")) + " " + chars("abc").subList(1, 3).hashCode() + chars("ab").equals(List.of('a', 'b')));
        System.out.println(diff(List.of(1, 2), List.of(2.0, 3.0), (x, y) -> x.doubleValue() == y.doubleValue()));
        patch(chars("fixed"), diff(chars("fixed"), chars("mixed"), Character::equals));
    }
}
