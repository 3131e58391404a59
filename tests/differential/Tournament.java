import java.util.*;
import java.util.stream.*;

public class Tournament {
    static class Row {
        final String team; int won, drawn, lost, goals;
        Row(String team) { this.team = team; }
        int points() { return 3 * won + drawn; }
        void record(int scored, int conceded) { goals += scored - conceded; switch (Integer.signum(scored - conceded)) { case 1 -> won++; case 0 -> drawn++; default -> lost++; } }
    }

    static <T> List<List<Map.Entry<T, T>>> roundRobin(Collection<? extends T> teams) {
        List<T> circle = new ArrayList<>(teams);
        if (circle.size() % 2 == 1) circle.add(null);
        List<List<Map.Entry<T, T>>> rounds = new ArrayList<>();
        for (int n = circle.size(); rounds.size() < n - 1; Collections.rotate(circle.subList(1, n), 1)) {
            rounds.add(IntStream.range(0, n / 2).<Map.Entry<T, T>>mapToObj(i -> new AbstractMap.SimpleEntry<>(circle.get(i), circle.get(circle.size() - 1 - i)))
                .filter(m -> m.getKey() != null && m.getValue() != null).toList());
        }
        return rounds;
    }

    public static void main(String[] args) {
        Map<String, Row> table = Stream.of("Owls", "Foxes", "Hares", "Wolves", "Crows").collect(Collectors.toMap(t -> t, Row::new));
        var scores = new Random(4).ints(0, 5).iterator();
        var rounds = roundRobin(table.keySet());
        rounds.stream().flatMap(List::stream).forEach(match -> {
            int home = scores.nextInt(), away = scores.next();
            table.get(match.getKey()).record(home, away);
            table.get(match.getValue()).record(away, home);
        });
        System.out.println(rounds);
        System.out.format("%-8s%3s%3s%3s%5s%4s%n%s%n", "Team", 'W', 'D', 'L', "+/-", "Pts", String.join("", Collections.nCopies(26, "=")));
        table.values().stream().sorted(Comparator.comparingInt(Row::points).thenComparingInt(r -> r.goals).reversed().thenComparing(r -> r.team))
            .forEach(r -> System.out.format("%-8.5S%3d%3d%3d%+5d% 4d%n", r.team, r.won, r.drawn, r.lost, r.goals, r.points()));
        System.out.println(table.values().stream().collect(Collectors.groupingBy(Row::points, () -> new TreeMap<>(Comparator.<Integer>reverseOrder()), Collectors.mapping(r -> r.team, Collectors.toList()))).values());
    }
}
