import java.util.*;
import java.util.function.*;

public class WrongOverloads {
    static void pair(int a, long b) {}
    static void pair(long a, int b) {}
    static void text(String s) {}
    static void text(StringBuilder s) {}
    static void many(int... n) {}
    static void many(Integer... n) {}
    static void mixed(int a, Object b) {}
    static void mixed(Object a, int b) {}
    static void wide(Long n) {}
    static void small(byte n) {}
    static <T extends Number> T number(T n) { return n; }
    static <T> void same(List<T> a, List<T> b) {}
    static <T> void copy(List<? super T> to, List<? extends T> from) {}
    static <T extends Comparable<T>> T max(T a, T b) { return a; }
    static int twice(int n) { return n; }
    static long twice(int m) { return m; }
    static void array(int[] n) {}
    static void array(int... n) {}

    public static void main(String[] args) {
        pair(1, 2);
        pair(1, 2L);
        text(null);
        many(1, 2);
        mixed(1, 1);
        wide(1);
        small(1);
        number("1");
        String s = number(1);
        same(new ArrayList<String>(), new ArrayList<Object>());
        copy(new ArrayList<String>(), new ArrayList<Object>());
        copy(new ArrayList<Object>(), new ArrayList<String>());
        max(1, "a");
        max(new Object(), new Object());
        List<?> any = List.of();
        same(any, any);
        System.out.println(null);
        new StringBuilder().append(null);
        "a".substring(1.0);
        "a".contains('a');
        String.join(",", List.of(1, 2));
        new ArrayList<String>("a");
        new TreeMap<String, Integer>(Comparator.<Integer>naturalOrder());
        Arrays.sort(new int[0], Collections.reverseOrder());
        List<Integer> ints = Arrays.asList(new int[] {1});
        Map.of("a", 1, "b");
        Math.max(1, 2, 3);
        new HashMap<String, Long>().put("a", 1);
        new HashMap<String, Long>().merge("a", 1L, Integer::sum);
    }
}
