import java.util.*;
import java.util.function.*;

public class LocalClasses<T> {
    private T item;
    private static int made;
    private final List<Runnable> hooks = new ArrayList<>();
    { hooks.add(() -> System.out.println("hook " + item)); }

    LocalClasses(T item) { this(() -> item, new Object() { public String toString() { return "arg" + item; } }); }
    private LocalClasses(Supplier<T> s, Object note) { item = s.get(); System.out.println(note); }

    class Inner<U> { static int count; static record Pair<A>(A a) {} U own; T outer() { return item; } Inner<T> twin() { Inner<T> t = new Inner<>(); t.own = item; count++; return t; } }
    class Sub extends Inner<String> { Sub() { own = "sub" + outer(); } }

    <V> Iterable<Map.Entry<T, V>> pairs(V[] values, long step) {
        abstract class Cursor implements Iterator<Map.Entry<T, V>> { long at; public boolean hasNext() { return at < values.length; } }
        class Forward extends Cursor {
            public Map.Entry<T, V> next() { try { return Map.entry(item, values[(int) at]); } finally { at += step; made++; } }
            Forward again() { return new Forward() { { at = step; } }; }
        }
        Supplier<Forward> make = Forward::new;
        return () -> make.get().again();
    }

    static int countdown(int from, String label) {
        class Tick { final int n; final Tick next; Tick(int n) { this.n = n; next = n > 0 ? new Tick(n - 1) : null; } int sum() { return label.length() + (next == null ? from : next.sum()); } }
        interface Measure { int of(Tick t); }
        enum Unit implements IntUnaryOperator { DOUBLE { public int applyAsInt(int n) { return n * 2; } } }
        Measure m = Tick::sum;
        return Unit.DOUBLE.applyAsInt(m.of(new Tick(from)));
    }

    public static void main(String[] args) {
        var outer = new LocalClasses<>(1.5);
        outer.hooks.forEach(Runnable::run);
        LocalClasses<Double>.Inner<Double> twin = outer.new Inner<String>().twin();
        System.out.println(twin.own * twin.outer() + outer.new Sub().own + LocalClasses.Inner.count + new LocalClasses.Inner.Pair<>('p') + outer.new Inner<Long>() { long get() { return outer().longValue(); } }.get());
        for (var e : outer.pairs(new Character[] {'a', 'b', 'c', 'd', 'e'}, 2)) System.out.print(e.getKey() + e.getValue() + " ");
        System.out.println(made + " " + countdown(3, "ab"));
        List<IntSupplier> later = new ArrayList<>();
        for (int i = 0; i < 3; i++) { int square; square = i * i; if (args.length > i) continue; Object o = square; if (o instanceof Integer boxed && boxed > 0) later.add(() -> boxed + new IntSupplier() { public int getAsInt() { IntSupplier deep = () -> square; return deep.getAsInt(); } }.getAsInt()); }
        later.forEach(s -> System.out.print(s.getAsInt() + " "));
        Object found = "x";
        while (!(found instanceof Integer n)) found = found.hashCode();
        System.out.println(n + 1);
        LocalClasses<String> none = null;
        none.new Sub();
    }
}
