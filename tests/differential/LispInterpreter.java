import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class LispInterpreter {
    sealed interface Value permits Num, Sym, Cons, Nil, Builtin, Closure {}
    record Num(long n) implements Value { public String toString() { return Long.toString(n); } }
    record Sym(String name) implements Value { public String toString() { return name; } }
    enum Nil implements Value { NIL; @Override public String toString() { return "()"; } }
    record Cons(Value car, Value cdr) implements Value {
        public String toString() { return items(this).map(Object::toString).collect(Collectors.joining(" ", "(", ")")); }
    }
    record Builtin(Function<List<Value>, Value> body) implements Value {}
    record Closure(List<String> params, Value body, Env env) implements Value {}

    static final class Env extends HashMap<String, Value> {
        final Env outer;
        Env(Env outer) { this.outer = outer; }
        Optional<Value> find(String name) {
            return Optional.ofNullable(get(name)).or(() -> Optional.ofNullable(outer).flatMap(e -> e.find(name)));
        }
    }

    static Stream<Value> items(Value list) {
        return Stream.iterate(list, Cons.class::isInstance, v -> ((Cons) v).cdr()).map(Cons.class::cast).map(Cons::car);
    }

    static Value list(List<? extends Value> values) {
        Value result = Nil.NIL;
        for (var it = values.listIterator(values.size()); it.hasPrevious(); ) result = new Cons(it.previous(), result);
        return result;
    }

    static Value read(Deque<String> tokens) {
        String token = tokens.pop();
        return switch (token) {
            case "(" -> {
                var values = new ArrayList<Value>();
                while (!tokens.element().equals(")")) values.add(read(tokens));
                tokens.pop();
                yield list(values);
            }
            case "'" -> list(List.of(new Sym("quote"), read(tokens)));
            default -> token.matches("-?\\d+") ? new Num(Long.parseLong(token)) : new Sym(token);
        };
    }

    static Value eval(Value form, Env env) {
        while (true) {
            if (form instanceof Sym s) return env.find(s.name()).orElseThrow(() -> new NoSuchElementException("unbound " + s));
            if (!(form instanceof Cons call)) return form;
            List<Value> args = items(call.cdr()).toList();
            switch (call.car() instanceof Sym head ? head.name() : "") {
                case "quote": return args.get(0);
                case "if": form = args.get(eval(args.get(0), env) != Nil.NIL ? 1 : 2); continue;
                case "define": env.put(args.get(0).toString(), eval(args.get(1), env)); return args.get(0);
                case "lambda": return new Closure(items(args.get(0)).map(String::valueOf).toList(), args.get(1), env);
                default:
            }
            final Env here = env;
            Value f = eval(call.car(), env);
            List<Value> values = args.stream().map(a -> eval(a, here)).collect(Collectors.toList());
            if (f instanceof Builtin b) return b.body().apply(values);
            Closure c = (Closure) f;
            env = new Env(c.env());
            for (int i = 0; i < c.params().size(); i++) env.put(c.params().get(i), values.get(i));
            form = c.body();
        }
    }

    public static void main(String[] args) {
        Env global = new Env(null);
        Map.<String, LongBinaryOperator>of("+", Math::addExact, "*", Math::multiplyExact, "-", (a, b) -> a - b, "/", Math::floorDiv)
            .forEach((name, op) -> global.put(name, new Builtin(vs -> new Num(vs.stream().mapToLong(v -> ((Num) v).n).reduce(op).getAsLong()))));
        global.put("=", new Builtin(vs -> vs.get(0).equals(vs.get(1)) ? new Sym("t") : Nil.NIL));
        global.put("cons", new Builtin(vs -> new Cons(vs.get(0), vs.get(1))));
        global.put("car", new Builtin(vs -> ((Cons) vs.get(0)).car));
        global.put("cdr", new Builtin(vs -> ((Cons) vs.get(0)).cdr));
        """
        (define fact (lambda (n) (if (= n 0) 1 (* n (fact (- n 1))))))
        (fact 20)
        (fact 21)
        (define map (lambda (f l) (if l (cons (f (car l)) (map f (cdr l))) '())))
        (map fact '(1 2 3 4 5))
        (define count (lambda (n a) (if (= n 0) a (count (- n 1) (+ a n)))))
        (count 2000 0)
        (/ 1 0)
        (nope 1)
        (car 1)
        (fact)
        (+)
        (fact 3
        """.lines().forEach(line -> {
            try {
                var tokens = new ArrayDeque<>(Arrays.asList(line.replaceAll("([()'])", " $1 ").trim().split("\\s+")));
                System.out.println(eval(read(tokens), global));
            } catch (RuntimeException e) {
                System.out.println(e);
            }
        });
    }
}
