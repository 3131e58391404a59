// A class may appear, nested more deeply, in the type arguments of its own supertype.
// flags: --system java
import java.util.*;
import java.util.function.*;

class Main {
    record Batch<T>(List<T> items) implements Supplier<Batch<Batch<T>>> {
        public Batch<Batch<T>> get() { return new Batch<>(List.of(this)); }
    }

    public static void main(String[] args) {
        System.out.println(new Batch<>(List.of(1, 2)).get().get());
    }
}
