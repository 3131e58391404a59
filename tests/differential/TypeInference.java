import java.util.*;
import java.util.stream.*;

public class TypeInference {
    sealed interface Term {
        record Name(String id) implements Term {}
        record Fun(String param, Term body) implements Term {}
        record App(Term f, Term arg) implements Term {}
        record Let(String id, Term value, Term body) implements Term {}
    }
    interface Type {
        default Type prune() { return this; }
        final class Var implements Type {
            private static char next = 'a';
            final char name = next++;
            Type bound;
            public Type prune() { return bound == null ? this : (bound = bound.prune()); }
            public String toString() { return bound == null ? "'" + name : bound.toString(); }
        }
        record Con(String name, Type... args) implements Type {
            public String toString() { return switch (args.length) { case 0 -> name; case 2 -> "(%s %s %s)".formatted(args[0], name, args[1]); default -> name + List.of(args); }; }
        }
    }
    record Scheme(Set<Type.Var> generic, Type type) {}
    static class TypeError extends RuntimeException { TypeError(Object... parts) { super(Stream.of(parts).map(String::valueOf).collect(Collectors.joining(" "))); } }

    static Stream<Type.Var> free(Type t) { return t.prune() instanceof Type.Con c ? Arrays.stream(c.args()).flatMap(TypeInference::free) : Stream.of((Type.Var) t.prune()); }

    static void unify(Type a, Type b) {
        if ((a = a.prune()) == (b = b.prune())) return;
        if (a instanceof Type.Var v) { if (free(b).anyMatch(v::equals)) throw new TypeError("recursive", a, "in", b); v.bound = b; }
        else if (!(a instanceof Type.Con x && b instanceof Type.Con y)) unify(b, a);
        else if (!x.name.equals(y.name)) throw new TypeError(a, "is not", b);
        else IntStream.range(0, x.args.length).forEach(i -> unify(x.args[i], y.args[i]));
    }

    static Type copy(Type t, Set<Type.Var> generic, Map<Type, Type> fresh) {
        if (t.prune() instanceof Type.Con c) return new Type.Con(c.name, Stream.of(c.args).map(x -> copy(x, generic, fresh)).toArray(Type[]::new));
        return generic.contains(t.prune()) ? fresh.computeIfAbsent(t.prune(), k -> new Type.Var()) : t;
    }

    static <K, V> Map<K, V> with(Map<? extends K, ? extends V> map, K k, V v) { return new HashMap<>(map) {{ put(k, v); }}; }

    static Type infer(Term term, Map<String, Scheme> env) {
        if (term instanceof Term.Name n && env.get(n.id) != null) return copy(env.get(n.id).type, env.get(n.id).generic, new IdentityHashMap<>());
        if (term instanceof Term.Name n) return new Type.Con(n.id.chars().allMatch(Character::isDigit) ? "int" : "bool");
        var result = new Type.Var();
        if (term instanceof Term.Fun f) return new Type.Con("->", result, infer(f.body, with(env, f.param, new Scheme(Set.of(), result))));
        if (term instanceof final Term.App a) { unify(infer(a.f, env), new Type.Con("->", infer(a.arg, env), result)); return result; }
        if (!(term instanceof Term.Let let)) throw new AssertionError();
        Type value = infer(let.value, env);
        var generic = free(value).collect(Collectors.toCollection(HashSet::new));
        env.values().stream().flatMap(s -> free(s.type)).forEach(generic::remove);
        return infer(let.body, with(env, let.id, new Scheme(generic, value)));
    }

    static Term read(Iterator<String> in) {
        String t = in.next();
        return switch (t) { case "fn" -> new Term.Fun(in.next(), read(in)); case "@" -> new Term.App(read(in), read(in)); case "let" -> new Term.Let(in.next(), read(in), read(in)); default -> new Term.Name(t); };
    }

    public static void main(String[] args) {
        for (String text : List.of("fn f fn g fn x @ f @ g x", "let id fn x x @ @ id id 1", "fn x @ x x", "@ 1 true"))
            try { Term t = read(new Scanner(text)); System.out.println(t + " " + t.hashCode()); System.out.println(infer(t, Collections.emptyMap())); } catch (TypeError e) { System.out.println(e); }
    }
}
