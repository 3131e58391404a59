import java.io.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CsvValidation {
    sealed interface Checked<E, T> {
        static <E, T> Checked<E, T> valid(T t) { return new Valid<>(t); }
        static <E, T> Checked<E, T> invalid(E e) { return new Invalid<>(List.of(e)); }
        default List<E> errors() { return List.of(); }
        default Checked<E, T> require(Predicate<? super T> p, E error) { return this instanceof Valid<E, T> v && !p.test(v.value()) ? invalid(error) : this; }
        default <R> Checked<E, R> feed(Checked<E, ? extends Function<? super T, ? extends R>> f) {
            if (this instanceof Valid<E, T> v && f instanceof Valid<E, ? extends Function<? super T, ? extends R>> g) return valid(g.value().apply(v.value()));
            return new Invalid<>(Stream.of(f, this).map(Checked::errors).flatMap(List::stream).toList());
        }
    }
    record Valid<E, T>(T value) implements Checked<E, T> {}
    record Invalid<E, T>(List<E> errors) implements Checked<E, T> {}
    record Person(String name, int age, double height) {}

    static <T> Checked<String, T> field(List<String> row, int i, Function<String, T> parse) {
        try { return Checked.valid(parse.apply(row.get(i).strip())); } catch (IndexOutOfBoundsException | IllegalArgumentException e) { return Checked.invalid(i + ": " + e.getMessage()); }
    }

    static List<List<String>> read(Reader source) throws IOException {
        PushbackReader in = new PushbackReader(source);
        List<List<String>> rows = new ArrayList<>(Collections.singleton(new ArrayList<>()));
        StringBuilder cell = new StringBuilder();
        boolean quoted = false;
        for (int c; (c = in.read()) != -1; ) {
            if (c == '"') { int next = in.read(); if (quoted && next == '"') cell.append('"'); else { quoted ^= true; in.unread(next); } }
            else if (quoted || c != ',' && c != '\n') cell.append((char) c);
            else { rows.get(rows.size() - 1).add(cell.toString()); cell.delete(0, Integer.MAX_VALUE); if (c == '\n') rows.add(new ArrayList<>()); }
        }
        rows.removeIf(List::isEmpty);
        return rows;
    }

    public static void main(String[] args) throws IOException {
        Function<String, Function<Integer, Function<Double, Person>>> make = n -> a -> h -> new Person(n, a, h);
        for (List<String> row : read(new StringReader("\"Doe, \"\"J\"\"\",41,1.8\n,-3,tall\nKim, 7\n"))) {
            var person = field(row, 2, Double::new).feed(field(row, 1, Integer::parseInt).require(a -> a >= 0, "negative").feed(field(row, 0, s -> s).require(s -> !s.isBlank(), "blank").feed(Checked.valid(make))));
            System.out.println(person instanceof Valid<String, Person> v ? v.value().name() + v : person.errors());
        }
    }
}
