// A lambda parameter of a captured type is passed to a diamond as its upper bound.
// flags: --system java
import java.util.*;
import java.util.stream.*;

class Main {
    record Tagged<T>(T item) {}

    static <T> List<Tagged<T>> tagAll(List<? extends T> items) {
        return items.stream().map(item -> new Tagged<>(item)).toList();
    }

    public static void main(String[] args) {
        List<Tagged<Number>> tagged = tagAll(List.of(1, 2));
        System.out.println(tagged);
    }
}
