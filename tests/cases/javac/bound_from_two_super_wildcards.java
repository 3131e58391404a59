// A variable below two captured super wildcards is inferred as the lower bound of one of them.
// flags: --system java
import java.util.*;
import java.util.function.*;

class Main {
    static <T> List<T> tee(Consumer<? super T> a, Consumer<? super T> b) { return new ArrayList<>(); }

    public static void main(String[] args) {
        Consumer<? super Integer> whole = x -> {};
        Consumer<? super Number> any = x -> {};
        var pending = tee(whole, any);
        pending.add(6);
        System.out.println(pending.get(0) * 7);
    }
}
