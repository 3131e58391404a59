import java.util.*;
import java.util.function.*;

public class WrongNesting<T> {
    int size;
    class Inner { static int fine; }
    static class Nested { T item; Inner make() { return new Inner(); } int outer() { return WrongNesting.this.size; } }
    interface Port { int LIMIT = 1; default void set() { LIMIT = 2; } default Object parent() { return super.toString(); } }
    interface Left { int ID = 1; class Item {} }
    interface Right { int ID = 2; class Item {} }
    class Both implements Left, Right { int id = ID; Item item; }
    enum Color { RED(BLUE), BLUE(null); Color(Color other) {} }
    static class Base { Base(Object o) {} void run(int n) {} }
    static class Early extends Base {
        Early() { super(this); }
        Early(int n) { super(name()); }
        Early(long n) { super(new Object() { int h = 1; }); }
        String name() { return ""; }
    }
    void run() {}
    class Shadow extends Base { Shadow() { super(null); } void go() { run(); } }

    public static void main(String[] args) {
        new Later();
        class Later {}
        class Later {}
        int x = 0;
        Runnable r = () -> { int x = 1; };
        BinaryOperator<Integer> add = (a, a) -> 1;
        try {} catch (Exception x) {}
        Object o = new Object() { int x = 2; Object self = Object.this; };
        new WrongNesting<String>().new Nested();
        WrongNesting<String>.Nested nested;
        WrongNesting.Inner raw; WrongNesting<?>.Inner wild;
        Map.Entry<String, String> e = new Map.Entry<>();
        Comparator<String> c = Comparator.naturalOrder().reversed();
        int y = Color;
        Color.RED.BLUE.values().length();
        java.util = 1;
        String s = String;
    }
}
