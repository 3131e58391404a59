// flags: --system java
// Variables that bound each other get their values together, and a result waits for the lub of its arguments.
import java.util.*;
import java.util.stream.*;

@SuppressWarnings({"unchecked", "rawtypes"})
class Main {
    enum Size { SMALL }
    interface Plan<P extends Plan<P, H>, H extends House<P, H>> { H build(); }
    interface House<P extends Plan<P, H>, H extends House<P, H>> { String name(); }
    record Sketch() implements Plan<Sketch, Hut> { public Hut build() { return new Hut("hut"); } }
    record Hut(String name) implements House<Sketch, Hut> {}

    static <P extends Plan<P, H>, H extends House<P, H>> P plan() { return (P) (Plan) new Sketch(); }
    static <S> S either(S first, S second) { return second; }
    static <E> int count(List<E> items) { return items.size(); }
    static Stream letters(String word) { return Stream.of(word.length()); }

    public static void main(String[] args) {
        System.out.println(plan().build().name());
        List<Long> longs = List.of(1L);
        List<Integer> ints = List.of(2, 3);
        System.out.println(count(either(longs, ints)));
        Class<? extends Enum> kind = Size.class;
        Set<Size> sizes = EnumSet.allOf(kind);
        Stream<Integer> lengths = Stream.of("four").flatMap(word -> letters(word)).distinct();
        System.out.println(sizes + " " + lengths.toList());
    }
}
