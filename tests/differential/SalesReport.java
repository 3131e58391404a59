import static java.util.Comparator.*;
import static java.util.stream.Collectors.*;

import java.math.*;
import java.util.*;
import java.util.Map.Entry;
import java.util.function.*;
import java.util.stream.*;

public class SalesReport {
    enum Region { NORTH, SOUTH, EAST, WEST }
    record Line(String product, int quantity, BigDecimal price) {
        BigDecimal total() { return price.multiply(BigDecimal.valueOf(quantity)); }
    }
    record Order(int id, String customer, Region region, List<Line> lines) {
        BigDecimal total() { return lines.stream().map(Line::total).reduce(BigDecimal.ZERO, BigDecimal::add); }
    }

    public static void main(String[] args) {
        Random random = new Random(2024);
        String[] products = {"anvil", "bolt", "crate", "drill", "easel"}, customers = {"Ada", "Bo", "Cy", "Di"};
        List<Order> orders = IntStream.rangeClosed(1, 30).mapToObj(id -> new Order(id, customers[random.nextInt(4)], Region.values()[random.nextInt(4)],
            Stream.generate(() -> new Line(products[random.nextInt(5)], random.nextInt(1, 9), BigDecimal.valueOf(random.nextInt(99999), 2)))
                .limit(1 + random.nextInt(3)).collect(toUnmodifiableList()))).collect(toList());

        orders.stream().collect(groupingBy(Order::region, () -> new EnumMap<>(Region.class), reducing(BigDecimal.ZERO, Order::total, BigDecimal::add)))
            .forEach((region, total) -> System.out.printf("%-6s %,12.2f%n", region, total));
        var nested = orders.stream().collect(groupingBy(Order::customer, TreeMap::new,
            groupingBy(o -> o.region().name().toLowerCase(), mapping(Order::id, toCollection(TreeSet::new)))));
        System.out.println(nested + " " + nested.firstEntry().getValue().values().iterator().next().last());
        var ranking = (orders.stream().flatMap(o -> o.lines().stream()).collect(groupingBy(Line::product, summingInt(Line::quantity)))
            .entrySet().stream().sorted(Entry.<String, Integer>comparingByValue().reversed().thenComparing(Entry.comparingByKey()))
            .collect(toMap(Entry::getKey, Entry::getValue, (a, b) -> a, LinkedHashMap::new)));
        System.out.println(ranking);
        System.out.println(orders.stream().collect(groupingBy(Order::customer, collectingAndThen(maxBy(comparing(Order::total)), o -> o.map(Order::id).orElse(-1)))));
        System.out.println(orders.stream().collect(partitioningBy(o -> o.lines().size() > 1, teeing(counting(), averagingDouble(o -> o.total().doubleValue()),
            (n, mean) -> String.format("%d at %.3f", n, mean)))));
        System.out.println(orders.stream().collect(groupingBy(Order::customer, flatMapping(o -> o.lines().stream(), filtering(l -> l.quantity() > 6, mapping(Line::product, toSet()))))));
        System.out.println(orders.stream().collect(summarizingDouble(o -> o.total().doubleValue())));
        System.out.println(orders.stream().collect(toMap(Order::customer, Function.identity(), BinaryOperator.minBy(comparing(Order::total)))).values()
            .stream().map(Order::id).sorted(reverseOrder()).toList());
        orders.sort(comparing(Order::region, reverseOrder()).thenComparing(Order::customer, comparingInt(String::length)).thenComparingInt(o -> -o.id()));
        System.out.println(orders.stream().map(o -> o.id() + "").collect(joining(",")));
        Map<String, Map<Boolean, Long>> counts = orders.stream().collect(groupingBy(Order::customer, partitioningBy(o -> o.id() % 2 == 0, counting())));
        System.out.println(counts + " " + Collections.max(counts.entrySet(), comparingLong(e -> e.getValue().get(true))).getKey());
        BigDecimal all = orders.stream().map(Order::total).reduce(BigDecimal::add).get();
        System.out.println(all.divide(new BigDecimal(orders.size()), 3, RoundingMode.HALF_EVEN) + " " + all.round(new MathContext(3)) + " " + all.movePointLeft(8).stripTrailingZeros());
        System.out.println(orders.stream().<String>mapMulti((o, sink) -> o.lines().forEach(l -> sink.accept(l.product()))).distinct().sorted().toList());
        System.out.println("" + orders.stream().map(Order::id).collect(Collector.of(() -> new int[2], (a, n) -> a[n % 2] += n, (a, b) -> a, Arrays::toString)));
        orders.stream().collect(toMap(Order::customer, Order::id));
    }
}
