// What javac accepts by its unsound rules for wildcards gets a warning in a .java file.
import java.util.*;

class Main {
    static class Depot<G, C extends List<G>> {}
    static class Pages<T> extends ArrayList<List<T>> {}
    static class Proof<A, B extends A> {}

    List<? extends List<List<?>>> nested(List<Pages<?>> books) {
        return books; // warning W0004
    }

    List<? extends List<List<?>>> again(List<Pages<?>> books) {
        return books; // warning W0004
    }

    <T, U> void crossed(Proof<U, ? super T> proof) {} // warning W0004

    Depot<? extends Number, List<Integer>> dependent; // warning W0004

    static class Tree<K> {
        interface Node<V> {}
        class Leaf<V> implements Node<V> {}

        boolean isLeaf(Node<String> node) { return node instanceof Leaf<String>; } // warning W0004
        boolean isAnyLeaf(Object node) { return node instanceof Leaf<?>; } // error E0208
    }

    Proof<Integer, ? super String> neverFits; // error E0203
    Proof<? extends String, String> neverBelow; // error E0202

    @SuppressWarnings("unchecked")
    List<? extends List<List<?>>> silenced(List<Pages<?>> books, Depot<?, List<String>> depot) { return books; }

    // A value's own type is captured, in Java too.
    List<List<?>> direct(Pages<?> book) { return book; } // error E0301
}
