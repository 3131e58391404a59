// The least upper bound of two instantiations of one class is that class with a wildcard.
// flags: --system java
import java.util.*;
import java.util.stream.*;

class Main {
    record Setting<V>(String key, V value) {}

    public static void main(String[] args) {
        Setting<String> host = new Setting<>("host", "alpha");
        Setting<int[]> ports = new Setting<>("ports", new int[] {80, 443});
        List<Setting<? extends java.io.Serializable>> all = Stream.of(host, ports).toList();
        for (var s : all) System.out.println(s.key());
    }
}
