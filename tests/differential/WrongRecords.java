// departure: Java 21 allows a pattern that every value matches, which javac 17 refuses
import java.util.*;

public class WrongRecords {
    sealed interface Shape permits Circle, Square, Stranger {}
    record Circle(double r) implements Shape {}
    static class Square implements Shape {}
    static final class Stranger {}
    record Triangle() implements Shape {}
    sealed interface Lonely {}
    non-sealed class Free {}
    static class Disc extends Circle { Disc() { super(1); } }

    record Point(int x, int y) {
        Point { this.x = x; }
        Point(int x) { System.out.println(x); }
        void move() { x++; }
        int y() { return y; }
    }
    record Range(int low, int high) {
        Range(int from, int to) { low = from; high = to; }
        public long low() { return low; }
    }
    public record Hidden(int a) { private Hidden {} }
    record Early(int a) { Early { if (a < 0) return; } }
    record Throws(int a) { Throws(int a) throws Exception { this.a = a; } }
    record Banned(int hashCode) {}
    abstract record Vague() {}

    public static void main(String[] args) {
        int local = 1;
        record Captures() { int get() { return local; } }
        enum Also { A; int get() { return local; } }
        Point p = new Point();
        p.getX();
        p.x = 3;
        Shape s = () -> {};
        Shape t = new Shape() {};
        Object o = p;
        if (o instanceof Point q || q.x() > 0) {}
        if (!(o instanceof Point r)) { r.x(); }
        if (o instanceof String local) {}
        if (p instanceof String text) {}
        if (p instanceof Point same) {}
        if (local instanceof Integer) {}
    }
}
