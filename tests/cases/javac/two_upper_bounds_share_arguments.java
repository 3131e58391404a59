// Two upper bounds of one variable that instantiate the same generic class have equal type arguments.
// flags: --system java
import java.util.*;

class Main {
    @SuppressWarnings("unchecked")
    static <L extends List<String>> L guests() { return (L) List.of("Noor", "Ivo"); }

    static <E> E head(List<E> items) { return items.get(0); }

    public static void main(String[] args) {
        System.out.println(head(guests()).toUpperCase());
    }
}
