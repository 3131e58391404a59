import java.util.*;

public class Puzzlers {
    static void f(Object o) { System.out.print("Object "); }
    static void f(long n) { System.out.print("long "); }
    static void f(Integer n) { System.out.print("Integer "); }
    static void f(double[] d) { System.out.print("double[] "); }
    static void g(Object... all) { System.out.print(all == null ? "null " : all.length + ":" + all.getClass().getSimpleName() + " "); }
    @SafeVarargs static <T> String kind(T... all) { return all.getClass().getSimpleName(); }
    static int trace(int n) { System.out.print(n); return n; }
    static Puzzlers nothing() { System.out.print("evaluated "); return null; }
    static String label = "static";

    public static void main(String[] args) {
        char x = 'X'; int zero = 0; final int constant = 0;
        System.out.println("" + (true ? x : 0) + (false ? zero : x) + (true ? x : constant) + ('a' + 'b') + (char) ('a' + 1) + +x);
        Object o = true ? Integer.valueOf(1) : Double.valueOf(2);
        System.out.println(o + " " + (true ? null : 0) + " " + (false ? 1L : 'a') + (true ? (Short) (short) 1 : 'a') + (true ? 1 : "s"));
        f(1); f('c'); f((Integer) 1); f(1f); f((short) 1); f(Long.valueOf(1)); f((Character) 'c'); f(new double[0]);
        g(); g((Object[]) null); g((Object) null); g(new String[2]); g(new int[2]); g(args, args);
        System.out.println(kind("a", "b") + kind(1, 2) + kind() + kind(new int[0]) + kind(List.of(1), List.of("")));
        int i = 0; i = i++ + ++i; i += i *= 2; short s = -1; s >>>= 10; byte b = (byte) 200; b /= 0.5; x *= 1.1;
        System.out.println(i + " " + s + " " + b + " " + x + " " + (1 << 35) + (1L << 35) + (-7 >>> 28) + (-7 % 3) + (-7.5 % 2) + (int) 1e20 + (long) Double.NaN + (int) (char) (byte) -1);
        System.out.println(0.1 + 0.2 + " " + (0.1f + 0.2f) + " " + 1.0f / 3 + " " + 100 * 1.1 + " " + (0.0 == -0.0) + Double.valueOf(0.0).equals(-0.0) + Math.min(0.0, -0.0) + " " + 2e-3 + " " + 1e23 + " " + 0x1.8p1 + 017 + (float) 16777217 + 2.0E-323);
        System.out.println(Math.abs(Integer.MIN_VALUE) + " " + Integer.MIN_VALUE / -1 + " " + 24 * 60 * 60 * 1000 * 1000 / 1000L + " " + Math.round(-2.5) + Math.round(0.49999999999999994) + Math.rint(2.5));
        Integer small = 127, also = 127, big = 128, other = 128;
        Long wide = 127L;
        System.out.println((small == also) + " " + (big == other) + " " + (big <= other) + " " + wide.equals(127) + " " + (wide == 127));
        String ab = "ab", a = "a"; final String fa = "a";
        System.out.println((ab == "a" + "b") + " " + (ab == a + "b") + " " + (ab == fa + "b") + " " + (ab == (a + "b").intern()) + (1 + 2 + "3" + 4 + 5) + null + 'c' + 1.0f);
        List<Integer> list = new ArrayList<>(List.of(10, 1, 2));
        list.remove(1); list.remove((Integer) 10);
        Set<Short> shorts = new HashSet<>();
        for (short k = 0; k < 5; k++) { shorts.add(k); shorts.remove(k - 1); }
        System.out.println(list + " " + shorts + new StringBuilder('a').append("b").capacity() + Arrays.asList(new int[3]).size());
        int[] cells = {0, 1, 2}; int at = 0;
        cells[at] = at = 2; cells[trace(1)] += trace(2) * trace(3);
        System.out.println(Arrays.toString(cells) + nothing().label);
        Object text = "x"; text += "y"; String none = null; none += null; none += (char) 65 + 1;
        Character c = 'a'; c++; Byte y = 127; y++;
        System.out.println(text + none + c + y);
        http://example.org
        for (int k = 0; ; k++) try { try { continue http; } finally { if (k == 2) break; } } finally { System.out.print(k); }
        System.out.println("\u0041\101\s" + '\u005c'' + (int) '\177');
        Map<String, Boolean> flags = new HashMap<>();
        System.out.println(args.length == 0 ? flags.get("missing") : false);
    }
}
