import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class QueryEngine {
    record Employee(String name, String team, int age, double salary, Optional<String> manager) {}
    record Column<R, V extends Comparable<? super V>>(String title, Function<? super R, ? extends V> read) {
        Predicate<R> between(V low, V high) { return r -> read.apply(r).compareTo(low) >= 0 && read.apply(r).compareTo(high) <= 0; }
        Comparator<R> ascending() { return Comparator.comparing(read); }
    }
    static final Column<Employee, String> NAME = new Column<>("name", Employee::name), TEAM = new Column<>("team", e -> e.team);
    static final Column<Employee, Integer> AGE = new Column<>("age", Employee::age);
    static final Column<Employee, Double> SALARY = new Column<>("salary", Employee::salary);

    static class Query<R> {
        final Supplier<Stream<R>> rows;
        Query(Supplier<Stream<R>> rows) { this.rows = rows; }
        static <R> Query<R> from(Collection<R> table) { return new Query<>(table::stream); }
        Query<R> where(Predicate<? super R> p) { return new Query<>(() -> rows.get().filter(p)); }
        @SafeVarargs final Query<R> orderBy(Column<R, ?>... columns) {
            Comparator<R> order = Stream.of(columns).map(Column::ascending).reduce(Comparator::thenComparing).orElse((a, b) -> 0);
            return new Query<>(() -> rows.get().sorted(order));
        }
        <S, K, O> Query<O> join(Query<S> other, Function<? super R, K> mine, Function<? super S, K> theirs, BiFunction<R, S, O> f) {
            Map<K, List<S>> index = other.rows.get().collect(Collectors.groupingBy(theirs));
            return new Query<>(() -> rows.get().flatMap(r -> index.getOrDefault(mine.apply(r), List.of()).stream().map(s -> f.apply(r, s))));
        }
        <K extends Comparable<? super K>, A> SortedMap<K, A> groupBy(Column<? super R, K> key, Collector<? super R, ?, A> c) { return rows.get().collect(Collectors.groupingBy(key.read, TreeMap::new, c)); }
        List<Map<String, ?>> select(List<? extends Column<? super R, ?>> columns) {
            return rows.get().<Map<String, ?>>map(r -> columns.stream().collect(Collectors.toMap(Column::title, c -> c.read().apply(r)))).toList();
        }
    }

    @SuppressWarnings({"unchecked", "rawtypes"})
    static Comparator<Map<String, ?>> by(String key) { return Comparator.comparing(row -> (Comparable) row.get(key)); }

    public static void main(String[] args) {
        var staff = Query.from(List.of(new Employee("Ines", "core", 51, 120e3, Optional.empty()), new Employee("Omar", "core", 29, 81_500.5, Optional.of("Ines")),
            new Employee("Petra", "web", 35, 90_000, Optional.of("Ines")), new Employee("Quinn", "web", 29, 64_000, Optional.of("Petra"))));
        var rows = staff.where(AGE.between(25, 40).or(NAME.between("I", "J")).and(Predicate.not(SALARY.between(0.0, 7e4)))).orderBy(TEAM, AGE).select(List.of(NAME, AGE, SALARY));
        System.out.println(rows + "\n" + Collections.max(rows, by("age").reversed()));
        System.out.println(staff.groupBy(TEAM, Collectors.averagingInt(Employee::age)) + " " + staff.groupBy(AGE, Collectors.mapping(NAME.read(), Collectors.joining("&"))));
        staff.join(staff, Employee::manager, boss -> Optional.of(boss.name), (e, boss) -> new Object() { final String who = e.name; final double gap = boss.salary - e.salary; })
            .where(row -> row.gap > 26e3).rows.get().forEach(row -> System.out.printf(Locale.GERMANY, "%s %,.2f%n", row.who, row.gap));
        System.out.println(Stream.<Column<Employee, ?>>of(NAME, AGE).map(c -> c.read.apply(staff.rows.get().findFirst().get())).map(Object::toString).toList());
        System.out.println(staff.rows.get().map(Employee::manager).<String>flatMap(Optional::stream).collect(Collectors.toCollection(() -> new TreeSet<>(Comparator.comparing(String::length)))).last());
    }
}
