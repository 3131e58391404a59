import java.util.*;
import java.util.function.*;

public class CommandLine {
    static class UsageException extends Exception { final int status; UsageException(int status, String m, Throwable cause) { super(m, cause); this.status = status; } }
    interface Converter<T> { T convert(String s) throws Exception; }

    class Option<T> implements Supplier<T> {
        final Converter<? extends T> converter; BinaryOperator<T> merge = (a, b) -> b; T value;
        Option(String name, T initial, Converter<? extends T> converter) { this.converter = converter; value = initial; options.put(name, this); }
        void accept(String text) throws Exception { value = merge.apply(value, converter.convert(text)); }
        public T get() { return value; }
    }
    final NavigableMap<String, Option<?>> options = new TreeMap<>();
    <E extends Enum<E>> Option<E> choice(String name, E initial) { return new Option<>(name, initial, s -> Enum.valueOf(initial.getDeclaringClass(), s.toUpperCase())); }

    List<String> parse(String... words) throws UsageException {
        List<String> rest = new ArrayList<>();
        for (Iterator<String> it = Arrays.asList(words).iterator(); it.hasNext(); ) {
            String word = it.next();
            if (word.equals("--")) { it.forEachRemaining(rest::add); break; }
            if (!word.startsWith("--")) { rest.add(word); continue; }
            String[] parts = word.substring(2).split("=", 2);
            var matches = options.subMap(parts[0], parts[0] + Character.MAX_VALUE);
            if (matches.size() != 1) throw new UsageException(64, word + " could be " + matches.keySet(), null);
            try { matches.get(matches.firstKey()).accept(parts.length == 2 ? parts[1] : it.next()); } catch (Exception e) { throw new UsageException(300, "bad " + word, e); }
        }
        return rest;
    }

    enum Level { QUIET, LOUD }

    public static void main(String[] args) {
        CommandLine line = new CommandLine();
        var size = line.new Option<>("size", 1, Integer::decode);
        var scale = line.new Option<Number>("scale", 1, Double::valueOf);
        var level = line.choice("level", Level.QUIET);
        size.merge = Math::multiplyExact;
        int status = 0;
        for (String text : List.of("a --si=0x10 --size 3 --l loud -- --b", "--s 1", "--scale", "--sc=2 --level=mute", "--size=99999999")) {
            try { System.out.println(line.parse(text.split(" "))); } catch (UsageException e) { System.out.println(e.getLocalizedMessage() + " <- " + e.getCause()); status = e.status; }
        }
        System.out.println(size.get() + 1 + " " + scale.get() + level.get() + System.getProperty("no.such", "unset") + Integer.getInteger("no.such", 5) + Optional.ofNullable(System.getenv("NO_SUCH_VARIABLE")));
        try { System.exit(status); } finally { System.out.println("not reached"); }
    }
}
