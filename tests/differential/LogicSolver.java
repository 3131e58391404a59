import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class LogicSolver {
    record Var(String name) { public String toString() { return "_" + name; } }
    record Pair(Object head, Object tail) { public String toString() { return "(" + head + " . " + tail + ")"; } }
    interface Goal extends Function<Map<Var, Object>, Stream<Map<Var, Object>>> {
        default Goal and(Goal g) { return s -> apply(s).flatMap(g); }
        default Goal or(Goal g) { return s -> Stream.of(this, g).flatMap(x -> x.apply(s)); }
    }
    static int serial;
    static Goal fresh(Function<Var, Goal> f) { return s -> f.apply(new Var("" + serial++)).apply(s); }
    static Object walk(Object t, Map<Var, ?> s) { return s.containsKey(t) ? walk(s.get(t), s) : t instanceof Pair p ? new Pair(walk(p.head, s), walk(p.tail, s)) : t; }
    static Goal same(Object x, Object y) {
        return s -> {
            Object a = walk(x, s), b = walk(y, s);
            if (a.equals(b)) return Stream.of(s);
            if (a instanceof Var v) return Stream.of(Stream.concat(s.entrySet().stream(), Stream.of(Map.entry(v, b))).collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue)));
            if (b instanceof Var) return same(b, a).apply(s);
            return a instanceof Pair p && b instanceof Pair q ? same(p.head, q.head).and(same(p.tail, q.tail)).apply(s) : Stream.empty();
        };
    }
    static Goal append(Object a, Object b, Object all) {
        return same(a, "nil").and(same(b, all)).or(fresh(h -> fresh(t -> fresh(rest -> same(a, new Pair(h, t)).and(same(all, new Pair(h, rest))).and(append(t, b, rest))))));
    }

    static <T> Stream<List<T>> permutations(List<T> items) {
        return items.isEmpty() ? Stream.of(new ArrayList<>()) : items.stream().flatMap(x -> permutations(items.stream().filter(Predicate.isEqual(x).negate()).toList()).peek(p -> p.add(0, x)));
    }

    public static void main(String[] args) {
        Var x = new Var("x"), y = new Var("y");
        append(x, y, new Pair(1, new Pair(2, "nil"))).apply(Map.of()).map(s -> walk(x, s) + " ++ " + walk(y, s)).forEach(System.out::println);
        permutations(List.of("Baker", "Cooper", "Fletcher", "Miller", "Smith")).filter(f -> f.indexOf("Baker") != 4 && f.indexOf("Cooper") != 0 && f.indexOf("Fletcher") % 4 != 0 && f.indexOf("Miller") > f.indexOf("Cooper")
            && Stream.of("Smith", "Cooper").allMatch(n -> Math.abs(f.indexOf(n) - f.indexOf("Fletcher")) != 1)).findFirst().ifPresent(System.out::println);
    }
}
