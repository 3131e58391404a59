import java.util.*;

public class WrongPatternScopes {
    static int length(Object o) {
        if (!(o instanceof String s)) System.out.println("other");
        return s.length();
    }
    static int fine(Object o) {
        if (!(o instanceof String s)) throw new IllegalArgumentException();
        return s.length();
    }
    static int loop(Object o) {
        while (!(o instanceof String s)) { if (o == null) break; o = o.toString(); }
        return s.length();
    }
    static boolean twice(Object a, Object b) { return a instanceof String s && b instanceof String s; }
    static boolean either(Object a) { return a instanceof String s || a instanceof Integer s; }
    static int choice(Object o) { return o instanceof String s ? 0 : s.length(); }
    static void generic(Object o, List<String> list) {
        if (o instanceof List<String> strings) {}
        if (list instanceof ArrayList<String> strings) {}
        if (list instanceof ArrayList<Integer> numbers) {}
        if (o instanceof int n) {}
        if (o instanceof final String t) t = "";
    }
    static void later(Object o) {
        if (!(o instanceof String s)) return;
        String s = "";
    }

    public static void main(String[] args) {}
}
