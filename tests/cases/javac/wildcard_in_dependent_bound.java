// An argument whose bound mentions a parameter given as a wildcard is checked against that wildcard, not its capture.
// flags: --system java
import java.util.*;

class Main {
    record Depot<G, C extends Collection<G>>(C stock) {}

    static int count(Depot<? extends Number, List<Integer>> depot) { return depot.stock().size(); } // warning W0004

    public static void main(String[] args) {
        System.out.println(count(new Depot<Integer, List<Integer>>(List.of(4, 5, 6))));
    }
}
