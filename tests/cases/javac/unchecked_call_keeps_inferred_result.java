// After an unchecked conversion, a call nested in another has the erasure of its inferred result type.
// flags: --system java
import java.util.*;

@SuppressWarnings({"unchecked", "rawtypes"})
class Main {
    static <V> V remember(V value, List<V> history) { history.add(value); return value; }

    static int width(String text) { return text.length(); }

    public static void main(String[] args) {
        List legacy = new ArrayList();
        System.out.println(width(remember("ledger", legacy)) + " " + legacy);
    }
}
