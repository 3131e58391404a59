// A var initialised by a diamond has the least upper bound of the arguments as its type argument.
// flags: --system java
import java.util.*;

class Main {
    interface Payment {}
    record Cash(int cents) implements Payment {}
    record Card(String last4) implements Payment {}
    record Voucher(String code) implements Payment {}

    public static void main(String[] args) {
        var till = new ArrayDeque<>(List.of(new Cash(250), new Card("0042")));
        till.addFirst(new Voucher("SPRING"));
        System.out.println(till);
    }
}
