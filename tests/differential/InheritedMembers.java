import java.util.*;
import java.util.function.*;

public class InheritedMembers {
    interface Source<T> { T next(); default List<T> take(int n) { List<T> all = new ArrayList<>(); while (n-- > 0) all.add(next()); return all; } }
    interface Texts extends Source<String> { @Override String next(); boolean equals(Object o); }
    static class Counter { private int n; public Integer next() { return n++; } }
    static class Numbers extends Counter implements Source<Number> {}
    static abstract class Handler<T extends CharSequence> implements Function<T, Object> { protected abstract Comparable<?> handle(T t); public final Object apply(T t) { return handle(t); } }
    static class Upper extends Handler<String> { @Override public String handle(String s) { return s.toUpperCase(); } Integer handle(StringBuilder b) { return 0; } }
    static class RawHandler extends Handler { protected Comparable handle(CharSequence c) { return c.length(); } }
    interface A { default String who() { return "A"; } }
    interface B extends A { default String who() { return "B" + A.super.who(); } }
    interface C extends A { private String secret() { return "c"; } default String tell() { return ((Supplier<String>) this::secret).get() + who(); } }
    interface Again extends B { String who(); }
    static class Diamond implements C, B, A {}
    static class Wins { public String who() { return "class"; } }
    static class Mixed extends Wins implements B, C {}
    static abstract class Shape implements Cloneable {
        int[] at = {0};
        @Override protected Shape clone() throws CloneNotSupportedException { Shape s = (Shape) super.clone(); s.at = at.clone(); return s; }
        public abstract String toString();
        String meet(Shape s) { return "shape/shape"; }
        <T> String generic(T t) { return "base"; }
    }
    static class Dot extends Shape {
        @Override public Dot clone() { try { return (Dot) super.clone(); } catch (CloneNotSupportedException e) { throw new AssertionError(e); } }
        public String toString() { return "dot" + at[0]; }
        String meet(Dot d) { return "dot/dot"; }
        @Override String generic(Object o) { return "erased"; }
    }
    static class Plain { Object copy() throws Exception { return clone(); } }
    static class Counting<E> extends HashSet<E> { int added; public boolean add(E e) { added++; return super.add(e); } public boolean addAll(Collection<? extends E> c) { added += c.size(); return super.addAll(c); } }
    static class CountingList<E> extends ArrayList<E> { int added; public boolean add(E e) { added++; return super.add(e); } void cut() { removeRange(0, 1); added += modCount; } }
    static class Defaulting extends HashMap<String, Integer> { @Override public Integer get(Object k) { return getOrDefault(k, -1); } @Override public Integer put(String k, Integer v) { return super.put(k.toLowerCase(), v); } }
    static class Loaded extends Random { @Override protected int next(int bits) { return 5; } }
    static class Custom extends Exception { @Override public String getMessage() { return "custom"; } @Override public synchronized Throwable fillInStackTrace() { return this; } }

    @SuppressWarnings("unchecked")
    public static void main(String[] args) throws Exception {
        Texts texts = () -> "t"; Again again = () -> "again";
        Source<?>[] sources = {texts, new Numbers()};
        for (var s : sources) System.out.print(s.take(2));
        System.out.println(new Upper().andThen(Object::hashCode).apply("a") + " " + new RawHandler().apply("abc") + new Diamond().tell() + new Mixed().tell() + ((A) again).who());
        Dot dot = new Dot(), twin = dot.clone(); Shape shape = dot;
        twin.at[0]++;
        System.out.println(dot + " " + twin + shape.meet(dot) + dot.meet(dot) + dot.meet(shape) + shape.generic(1) + shape.clone());
        var set = new Counting<Integer>(); set.addAll(List.of(1, 2, 3));
        var list = new CountingList<Integer>(); list.addAll(set); Collections.addAll(list, 4, 5); list.cut();
        var map = new Defaulting(); map.put("A", 1); map.putAll(Map.of("B", 2)); map.putIfAbsent("C", 3); map.merge("D", 4, Integer::sum);
        System.out.println(set.added + " " + list.added + list.clone() + list.clone().getClass().getSimpleName() + map + map.get("z") + new Loaded().nextInt(10) + new Loaded().nextDouble() + new Custom() + new Custom().getStackTrace().length);
        try { ((Function<Object, Object>) (Function<?, ?>) new Upper()).apply(new StringBuilder()); } catch (ClassCastException e) { System.out.println(e.getMessage()); }
        new Plain().copy();
    }
}
