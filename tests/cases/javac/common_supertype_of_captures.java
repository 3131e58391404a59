// Two captures of one wildcard type have that wildcard type as their least upper bound.
// flags: --system java
import java.util.*;
import java.util.stream.*;

class Main {
    record Column<T>(String name, T sample) {}

    static Column<?> lookUp(String name) { return new Column<>(name, name.length()); }

    public static void main(String[] args) {
        List<Column<?>> columns = Stream.of(lookUp("id"), lookUp("title")).skip(1).toList();
        System.out.println(columns);
    }
}
