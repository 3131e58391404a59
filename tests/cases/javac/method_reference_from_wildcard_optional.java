// A method reference for Function<? super CAP, R> is resolved with the upper bound of the captured variable.
// flags: --system java
import java.util.*;

class Main {
    static <T> Set<T> asSet(Optional<? extends T> maybe) {
        return maybe.map(Set::of).orElseGet(Set::of);
    }

    public static void main(String[] args) {
        Set<CharSequence> one = asSet(Optional.of("badge"));
        System.out.println(one + " " + asSet(Optional.empty()));
    }
}
