// A lambda whose result needs unchecked conversion makes the call unchecked, and its result type erased.
// flags: --system java
import java.util.*;
import java.util.function.*;

@SuppressWarnings({"unchecked", "rawtypes"})
class Main {
    static <T> List<String> names(Supplier<List<T>> source) { return (List) source.get(); }

    static List legacy() { return List.of(3, 1); }

    public static void main(String[] args) {
        List<Integer> numbers = names(() -> legacy());
        System.out.println(numbers.get(0) + numbers.get(1));
    }
}
