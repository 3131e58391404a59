import java.util.*;

public class WrongInheritance {
    interface Shape { double area(); default String name() { return "shape"; } static Shape unit() { return () -> 1; } }
    interface Named { default String name() { return "named"; } }
    static abstract class Base { Base(int size) {} abstract void draw(); final void lock() {} static void util() {} protected Number size() { return 0; } private void hidden() {} }

    static class Square implements Shape {}
    static class Weak implements Shape { double area() { return 0; } }
    static class Torn implements Shape, Named { public double area() { return 0; } }
    static class NoSuper extends Base { void draw() {} }
    static class Child extends Base {
        Child() { super(1); }
        void draw() throws Exception {}
        void lock() {}
        void util() {}
        protected String size() { return ""; }
        @Override void hidden() {}
        @Override public boolean equals(Child other) { return true; }
        int hashCode() { return 1; }
        abstract void later();
        void call() { super.draw(); }
    }
    static class Text extends String {}
    static class Wrong extends Shape {}
    static class Wronger implements Base {}
    interface Loud { default String toString() { return "!"; } }
    static class Names extends ArrayList<String> { public boolean add(Object o) { return true; } }
    static class Version implements Comparable<Version> { public int compareTo(Object o) { return 0; } }
    enum Mode { ON { void go() {} }, OFF; abstract void go(); }
    class Inner { Inner(int n) {} }

    public static void main(String[] args) {
        Shape s = new Shape();
        Base b = new Base(1);
        Mode m = new Mode();
        s.unit();
        Square.unit();
        Inner i = new Inner(1);
        Child c = b;
        Named n = (Named) "text";
        Object o = new Object().clone();
        Runnable r = new Runnable() { public void go() {} };
        Shape t = new Shape(1) { public double area() { return 0; } };
    }
}
