import java.lang.annotation.*;
import java.util.*;

public class WrongAnnotations {
    @FunctionalInterface interface Two { void a(); void b(); }
    @FunctionalInterface interface OnlyObject { boolean equals(Object o); }
    @FunctionalInterface interface Fine { void a(); String toString(); default void b() {} }
    @FunctionalInterface static class NotInterface {}
    @Override int field;
    @Override static void helper() {}
    @Override public String tostring() { return ""; }
    @Overide public int hashCode() { return 0; }
    record Point(int x) { @Override public int x() { return x; } @Override public int y() { return 0; } }
    interface Sized { int size(); }
    enum One implements Sized { ONLY; @Override public int size() { return 1; } @Override public boolean equals(Object o) { return true; } }
    static class Items implements Iterable<String> { @Override public Iterator<Object> iterator() { return null; } }
    static class Order implements Comparator<String> { public int compare(String a, Object b) { return 0; } }

    public static void main(String[] args) {}
}
