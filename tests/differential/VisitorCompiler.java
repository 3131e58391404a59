import java.util.*;
import java.util.function.*;

public class VisitorCompiler {
    interface Expr<T> { <R, X extends Exception> R accept(Visitor<R, X> v) throws X; T eval(Map<String, ?> env); }
    interface Visitor<R, X extends Exception> {
        <T> R literal(Lit<T> e) throws X;
        R variable(Var<?> e) throws X;
        <A, B, C> R binary(Bin<A, B, C> e) throws X;
        default <T> R choice(If<T> e) throws X { throw new UnsupportedOperationException("if"); }
    }
    record Lit<T>(T value) implements Expr<T> {
        public <R, X extends Exception> R accept(Visitor<R, X> v) throws X { return v.literal(this); }
        public T eval(Map<String, ?> env) { return value; }
    }
    record Var<T>(String name, Class<T> type) implements Expr<T> {
        public <R, X extends Exception> R accept(Visitor<R, X> v) throws X { return v.variable(this); }
        public T eval(Map<String, ?> env) { return type.cast(env.get(name)); }
    }
    record Bin<A, B, C>(String op, BiFunction<? super A, ? super B, ? extends C> f, Expr<A> left, Expr<B> right) implements Expr<C> {
        public <R, X extends Exception> R accept(Visitor<R, X> v) throws X { return v.binary(this); }
        public C eval(Map<String, ?> env) { return f.apply(left.eval(env), right.eval(env)); }
    }
    record If<T>(Expr<Boolean> test, Expr<? extends T> yes, Expr<? extends T> no) implements Expr<T> {
        public <R, X extends Exception> R accept(Visitor<R, X> v) throws X { return v.choice(this); }
        public T eval(Map<String, ?> env) { return (test.eval(env) ? yes : no).eval(env); }
    }

    static class Printer implements Visitor<String, RuntimeException> {
        public <T> String literal(Lit<T> e) { return e.value() instanceof CharSequence s && !s.isEmpty() ? '"' + s.toString() + '"' : String.valueOf(e.value()); }
        public String variable(Var<?> e) { return e.name() + ':' + e.type().getSimpleName(); }
        public <A, B, C> String binary(Bin<A, B, C> e) { return "(" + e.left().accept(this) + " " + e.op() + " " + e.right().accept(this) + ")"; }
        public <U> String choice(If<U> e) { return String.join(" ", "if", e.test.accept(this), e.yes.accept(this), e.no.accept(this)); }
    }

    static <A extends Appendable> A emit(Expr<?> root, A out) throws java.io.IOException {
        root.accept(new Visitor<Void, java.io.IOException>() {
            int depth;
            Void line(Object text) throws java.io.IOException { out.append(text.toString().indent(depth)); return null; }
            public <T> Void literal(Lit<T> e) throws java.io.IOException { return line("const " + e.value); }
            public Void variable(Var<?> e) throws java.io.IOException { return line("load " + e.name); }
            public <X, Y, Z> Void binary(Bin<X, Y, Z> e) throws java.io.IOException {
                depth += 2;
                try { for (Expr<?> side : List.of(e.left, e.right)) side.accept(this); } finally { depth -= 2; }
                return line(e.op);
            }
        });
        return out;
    }

    static <T extends Comparable<T>> Expr<Boolean> less(Expr<T> a, Expr<T> b) { return new Bin<>("<", (x, y) -> x.compareTo(y) < 0, a, b); }

    public static void main(String[] args) throws Exception {
        var n = new Var<>("n", Integer.class);
        var sum = new Bin<>("+", Integer::sum, n, new Lit<>(2));
        var text = new Bin<>("*", String::repeat, new Lit<>("ab"), sum);
        var choice = new If<>(less(n, new Lit<>(3)), text, new Lit<>(1.5));
        System.out.println(choice.accept(new Printer()) + " = " + choice.eval(Map.of("n", 1)) + ", " + choice.eval(Map.of("n", 5)));
        System.out.println(emit(text, new StringBuilder()).reverse().length() + text.eval(Map.of("n", 0)).toUpperCase());
        emit(text, System.out).println("done");
        emit(choice, new java.io.StringWriter());
    }
}
