import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class GridSearch {
    record Point(int x, int y) { Point go(Direction d) { return new Point(x + d.dx, y + d.dy); } int distance(Point o) { return Math.abs(x - o.x) + Math.abs(y - o.y); } }
    enum Direction { N(0, -1), E(1, 0), S(0, 1), W(-1, 0); final int dx, dy; Direction(int dx, int dy) { this.dx = dx; this.dy = dy; } }

    static <S> Optional<List<S>> aStar(S start, Predicate<? super S> goal, Function<? super S, ? extends Stream<? extends S>> next, ToIntFunction<? super S> estimate) {
        record Step<T>(T state, int cost, Step<T> before) {}
        class Frontier extends PriorityQueue<Step<S>> {
            final Set<S> seen = new HashSet<>();
            Frontier() { super(Comparator.comparingInt(s -> s.cost() + estimate.applyAsInt(s.state()))); }
            @Override public boolean offer(Step<S> s) { return seen.add(s.state) && super.offer(s); }
        }
        var open = new Frontier();
        for (open.add(new Step<>(start, 0, null)); !open.isEmpty(); ) {
            var step = open.poll();
            if (goal.test(step.state)) return Optional.of(Stream.iterate(step, Objects::nonNull, Step::before).map(Step::state).collect(LinkedList::new, LinkedList::addFirst, (a, b) -> {}));
            next.apply(step.state).map(s -> new Step<S>(s, step.cost + 1, step)).forEach(open::add);
        }
        return Optional.empty();
    }

    static Set<Point> life(Set<Point> live) {
        return live.stream().flatMap(p -> IntStream.range(0, 9).filter(i -> i != 4).mapToObj(i -> new Point(p.x + i % 3 - 1, p.y + i / 3 - 1)))
            .collect(Collectors.groupingByConcurrent(Function.identity(), Collectors.summingInt(p -> 1))).entrySet().stream()
            .filter(e -> e.getValue() == 3 || e.getValue().equals(2) && live.contains(e.getKey())).map(Map.Entry::getKey).collect(Collectors.toSet());
    }

    public static void main(String[] args) {
        char[][] maze = new char[9][21];
        for (char[] row : maze) Arrays.fill(row, '#');
        Random random = new Random(8);
        new Consumer<Point>() {
            public void accept(Point p) {
                maze[p.y][p.x] = ' ';
                List<Direction> ways = Arrays.asList(Direction.values());
                Collections.shuffle(ways, random);
                for (Direction d : ways) {
                    Point q = p.go(d).go(d);
                    if (q.x > 0 && q.y > 0 && q.x < 21 && q.y < 9 && maze[q.y][q.x] == '#') { maze[p.y + d.dy][p.x + d.dx] = ' '; accept(q); }
                }
            }
        }.accept(new Point(1, 1));
        Point end = new Point(19, 7);
        aStar(new Point(1, 1), end::equals, p -> Arrays.stream(Direction.values()).map(p::go).filter(q -> maze[q.y][q.x] != '#'), end::distance).orElseThrow().forEach(p -> maze[p.y][p.x] = 'o');
        for (char[] row : maze) System.out.println(row);
        System.out.println(aStar(1, Predicate.isEqual(100), n -> Stream.of(n + 1, n * 3).filter(m -> m <= 100), n -> 0));
        Set<Point> glider = Stream.of("10", "21", "02", "12", "22").map(s -> new Point(s.charAt(0) - '0', s.charAt(1) - '0')).collect(Collectors.toSet());
        System.out.println(Stream.iterate(glider, GridSearch::life).skip(8).findFirst().orElse(Set.of()));
    }
}
