package demo.shapes;

import static java.lang.System.out;
import static java.util.Arrays.*;
import java.util.*;
import java.util.Map.*;

// Its own classes take the names of library classes.
class List<T> { final T head; final List<T> tail; List(T h, List<T> t) { head = h; tail = t; } public String toString() { return head + "::" + tail; } }
class Process { int record, sealed, var, permits, to, with, module; int yield() { return record + sealed + var; } }
interface Function<A, B> { B of(A a); }
class Character { static final int MAX_VALUE = 99; String name = "hero"; }
class Thread { String subject = "forum"; }

public class NameClashes {
    static class Stack<Integer> extends ArrayList<Integer> { Integer top() { return get(size() - 1); } }
    static class Base { int size = 1; static int shared = 10; int size() { return size; } class Part { String who() { return "base"; } } private String secret() { return "base"; } String tell() { return secret(); } }
    static class Derived extends Base { String size = "two"; class Part extends Base.Part { String who() { return Derived.super.size() + super.who() + Derived.this.size; } } String secret() { return "derived"; } }
    interface Left { default String side() { return "L"; } }
    interface Right { default String side() { return "R"; } }
    static int NameClashes = 3;
    static int NameClashes(int NameClashes) { NameClashes: for (;;) break NameClashes; return NameClashes + demo.shapes.NameClashes.NameClashes; }
    static int matrix(int rows)[][] { return new int[rows][]; }
    void receiver(NameClashes this, int π, int $, int _x) { out.println(π + $ + _x); }

    public static void main(final String[] args) {
        java.util.List<List<String>> both = asList(new List<>("a", null), new List<>("b", new List<>("c", null)));
        Entry<String, Function<Character, java.lang.Character>> entry = Map.entry("first", c -> c.name.charAt(0));
        out.println(both + " " + entry.getValue().of(new Character()) + Character.MAX_VALUE + new Thread().subject + stream(new int[] {1, 2}).sum());
        Stack<String> stack = new Stack<>();
        stack.add("top");
        Process record = new Process();
        var var = record.var = 4;
        out.println(stack.top().length() + record.yield() + var + " " + NameClashes(1) + deepToString(matrix(2)));
        Derived d = new Derived();
        out.println(d.size + ((Base) d).size + d.size() + d.new Part().who() + ((Base) d).new Part().who() + d.tell() + Derived.shared);
        class Both implements Left, Right { public String side() { java.util.function.Supplier<String> r = Right.super::side; return Left.super.side() + r.get(); } }
        out.println(new Both().side() + " " + Both.class.getName() + " " + new Both() {}.getClass().getName() + " " + d.new Part().getClass() + " " + args.getClass().getName());
        int a = 1, b = 2, c = 3, String = 4;
        String text = a < b == c > String ? "same" : (String) + 1 + "" + (java.lang.String) "" + (a) + (int) +b + (a < b | c > a);
        out.println(text);;
        new NameClashes().receiver(1, 2, 3);
        Object o = d;
        out.println(((Stack<?>) o).top());
    }
};
