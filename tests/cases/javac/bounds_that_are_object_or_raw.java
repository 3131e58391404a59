// flags: --system java
// A bound that turns out to be `Object` needs no fresh variable, and a raw class literal fixes its variable.
import java.util.*;

@SuppressWarnings("unchecked")
class Main {
    static class Builder<K> {
        <N extends K> Builder<N> narrowed() { return null; }
        <N extends K> List<N> build() { return null; }
    }

    static <T> T[] toArray(Iterable<? extends T> items, Class<T> kind) { return null; }

    List<Integer> numbers(Builder<Object> builder) { return builder.narrowed().<Integer>build(); }

    Optional<String>[] options(Set<Optional<String>> items) { return toArray(items, Optional.class); }

    Optional<? extends List<String>> wrap(List legacy) { return Optional.of(legacy); }
}
