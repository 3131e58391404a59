// A call that is the receiver of another has no target type, so T is the least upper bound of its arguments.
// flags: --system java
import java.util.*;
import java.util.stream.*;

class Main {
    interface Vehicle { int wheels(); }
    static class Bike implements Vehicle { public int wheels() { return 2; } }
    static class Van implements Vehicle { public int wheels() { return 4; } }

    public static void main(String[] args) {
        List<Vehicle> fleet = Stream.of(new Bike(), new Van(), new Van()).filter(v -> v.wheels() > 2).toList();
        System.out.println(fleet.size());
    }
}
