// Class<ArrayList> is accepted for Class<? extends C> with C a parameterised type, by unchecked conversion in inference.
// flags: --system java
import java.util.*;

class Main {
    static <E, C extends Collection<E>> C checked(Class<? extends C> kind, C items, E extra) {
        if (kind.isInstance(items)) items.add(extra);
        return items;
    }

    static void show(List<String> names) { System.out.println(names); }

    public static void main(String[] args) {
        List<String> names = new ArrayList<>();
        show(checked(ArrayList.class, names, "Ada")); // warning W0001
    }
}
