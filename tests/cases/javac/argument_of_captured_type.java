// An argument whose type is a captured variable is passed to a generic method as that variable's upper bound.
// flags: --system java
import java.util.*;

class Main {
    static String setting(Map<String, ?> config, String key) {
        var values = new ArrayList<>(Collections.singleton(config.get(key)));
        values.add("default");
        return values.toString();
    }

    public static void main(String[] args) {
        System.out.println(setting(Map.of("retries", 3), "retries"));
    }
}
