import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class CardGame {
    enum Suit { CLUBS('♣'), DIAMONDS('♦'), HEARTS('♥'), SPADES('♠'); final char sign; Suit(char c) { sign = c; } }
    record Card(int rank, Suit suit) implements Comparable<Card> {
        private static final Comparator<Card> ORDER = Comparator.comparingInt(Card::rank).thenComparing(Card::suit);
        Card { Objects.checkIndex(rank - 2, 13); }
        public int compareTo(Card o) { return ORDER.compare(this, o); }
        public String toString() { return "" + "23456789TJQKA".charAt(rank - 2) + suit.sign; }
    }
    enum Hand {
        FLUSH(cards -> cards.stream().map(Card::suit).distinct().count() == 1),
        STRAIGHT(cards -> shape(cards).size() == 5 && Collections.max(cards).rank - Collections.min(cards).rank == 4),
        FULL_HOUSE(3L, 2L), TRIPS(3L, 1L, 1L), TWO_PAIR(2L, 2L, 1L), PAIR(2L, 1L, 1L, 1L), OTHER(cards -> true);

        final Predicate<List<Card>> test;
        Hand(Predicate<List<Card>> test) { this.test = test; }
        Hand(Long... counts) { this(cards -> shape(cards).equals(List.of(counts))); }
        static List<Long> shape(List<Card> cards) {
            return cards.stream().collect(Collectors.groupingBy(Card::rank, Collectors.counting())).values().stream().sorted(Collections.reverseOrder()).toList();
        }
        static Hand of(List<Card> cards) { return Stream.of(values()).filter(h -> h.test.test(cards)).findFirst().get(); }
    }

    public static void main(String[] args) {
        List<Card> deck = EnumSet.allOf(Suit.class).stream().flatMap(s -> IntStream.rangeClosed(2, 14).mapToObj(r -> new Card(r, s))).collect(Collectors.toCollection(LinkedList::new));
        Random random = new Random(99);
        EnumMap<Hand, Integer> seen = new EnumMap<>(Hand.class);
        for (int round = 0; round < 400; round++) {
            Collections.shuffle(deck, random);
            Collections.rotate(deck, random.nextInt(-60, 60));
            List<Card> hand = deck.subList(0, 5);
            hand.sort(null);
            if (seen.merge(Hand.of(hand), 1, Math::addExact) == 1) System.out.printf("%3d %-10s %s%n", round, Hand.of(hand), hand);
        }
        System.out.println(seen + " " + Collections.frequency(deck, new Card(14, Suit.SPADES)) + Collections.disjoint(deck.subList(0, 26), deck.subList(26, 52)));
        System.out.printf("%.6f %s %d %s %.4f%n", random.nextGaussian(), random.nextBoolean(), random.nextLong(1000), random.nextFloat(), random.doubles(50).sum());
        deck.subList(3, 50).clear();
        System.out.println(deck);
        new Card(15, Suit.CLUBS);
    }
}
