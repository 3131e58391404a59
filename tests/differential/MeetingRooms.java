import java.util.*;
import java.util.stream.*;

public class MeetingRooms {
    record Time(int minutes) implements Comparable<Time> {
        Time(String text) { this(Integer.parseInt(text.substring(0, 2)) * 60 + Integer.parseInt(text.substring(3))); }
        public int compareTo(Time o) { return minutes - o.minutes; }
        public String toString() { return "%02d:%02d".formatted(minutes / 60, minutes % 60); }
    }

    static class RangeMap<K extends Comparable<? super K>, V> {
        private final NavigableMap<K, Optional<V>> edges = new TreeMap<>();
        Optional<V> get(K key) { return Optional.ofNullable(edges.floorEntry(key)).flatMap(Map.Entry::getValue); }
        void put(K from, K to, V value) {
            Optional<V> after = get(to);
            edges.subMap(from, true, to, true).clear();
            edges.put(from, Optional.ofNullable(value));
            edges.put(to, after);
        }
    }

    static void attempt(Runnable r) { try { r.run(); System.out.println("fine"); } catch (RuntimeException e) { System.out.println(e); } }

    public static void main(String[] args) {
        var room = new RangeMap<Time, String>();
        room.put(new Time("09:00"), new Time("12:00"), "planning");
        room.put(new Time("10:30"), new Time("11:00"), null);
        room.put(new Time("11:45"), new Time("13:15"), "lunch");
        System.out.println(room.edges + "\n" + room.edges.descendingKeySet().headSet(new Time("11:00")) + room.edges.higherEntry(new Time(0)) + room.get(new Time("11:50")));
        SortedMap<Time, Optional<String>> morning = room.edges.headMap(new Time("12:00"));
        attempt(() -> morning.put(new Time("15:00"), Optional.empty()));
        attempt(() -> morning.tailMap(new Time("14:00")));
        attempt(() -> room.put(new Time("10:00"), new Time("09:00"), "backwards"));
        attempt(() -> room.edges.firstEntry().setValue(null));
        attempt(() -> new TreeMap<String, String>().firstKey());
        attempt(() -> new TreeSet<>(Arrays.asList(1, "a")));
        attempt(() -> room.edges.keySet().add(new Time(1)));
        attempt(() -> { for (Time t : morning.keySet()) room.edges.remove(t); });
        attempt(() -> new ArrayDeque<String>().add(null));
        attempt(() -> new LinkedList<String>().add(2, "x"));
        attempt(() -> new ArrayList<String>().add(1, "x"));
        attempt(() -> new ArrayList<>(-1));
        attempt(() -> new ArrayList<>(List.of(1, 2)).subList(1, 3));
        attempt(() -> Arrays.asList(1, 2).iterator().remove());
        attempt(() -> Arrays.asList(1, 2).get(2));
        attempt(() -> List.of(1, 2).get(2));
        attempt(() -> List.of(1, 2, 3).get(3));
        attempt(() -> List.of().get(0));
        attempt(() -> Collections.emptyList().get(0));
        attempt(() -> Stream.of(1).toList().get(1));
        attempt(() -> Set.of(1, 1));
        attempt(() -> Map.of("k", 1, "k", 2));
        attempt(() -> List.of(1).contains(null));
        attempt(() -> Optional.empty().get());
        attempt(() -> OptionalInt.empty().getAsInt());
        attempt(() -> { Stream<Integer> s = Stream.of(1); s.count(); s.count(); });
        attempt(() -> Stream.of(1).limit(-1));
        attempt(() -> Stream.of("a", null).collect(Collectors.groupingBy(x -> x)));
        attempt(() -> Stream.of(new Object(), new Object()).sorted().toList());
        attempt(() -> Arrays.copyOfRange(new int[2], 3, 4));
        attempt(() -> Arrays.fill(new int[2], 1, 0, 0));
        attempt(() -> System.arraycopy(new int[2], 1, new int[2], 0, 2));
        attempt(() -> Collections.copy(new ArrayList<>(), List.of(1)));
        attempt(() -> Collections.nCopies(-1, ""));
        attempt(() -> new Random().nextInt(0));
        attempt(() -> new Vector<>().elementAt(0));
        attempt(() -> new Stack<>().get(0));
        attempt(() -> new BitSet().set(-1));
        attempt(() -> new Scanner("").nextLine());
        attempt(() -> new Scanner("99999999999").nextInt());
        attempt(() -> new StringBuilder("ab").deleteCharAt(2));
        attempt(() -> new StringBuilder("ab").insert(5, 1));
        attempt(() -> "ab".charAt(-1));
        attempt(() -> "ab".repeat(-1));
        attempt(() -> Integer.parseInt(null));
        attempt(() -> Double.parseDouble(""));
        attempt(() -> Byte.parseByte("200"));
        attempt(() -> String.format("%d", 1.5));
        attempt(() -> String.format("%s %s", 1));
        attempt(() -> String.format("%.2d", 1));
        attempt(() -> String.format("100%"));
        attempt(() -> "a".replaceAll("a", "$"));
        attempt(() -> Character.toChars(-1));
    }
}
