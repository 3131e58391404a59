// Between functional interfaces with generic methods, an exact method reference prefers the more specific result.
// flags: --system java
import java.util.*;

class Main {
    interface AnyLabeller { <E> CharSequence label(Set<E> items); }
    interface TextLabeller { <E> String label(Set<E> items); }

    static String use(AnyLabeller f) { return "any " + f.label(Set.of(1)); }
    static String use(TextLabeller f) { return "text " + f.label(Set.of(1)); }

    static String counted(Set<?> items) { return items.size() + " item"; }

    public static void main(String[] args) {
        System.out.println(use(Main::counted));
    }
}
