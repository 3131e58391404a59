// What javac accepts by its unsound rules for wildcards gets a warning in a .java file.
import java.util.*;

class Main {
    static class Box<T> { T item; }
    static class Pages<T> extends ArrayList<List<T>> {}
    static class Proof<A, B extends A> {}

    static <T, B extends Box<T>> void swap(List<B> boxes) { boxes.get(0).item = boxes.get(1).item; }

    void shared(List<Box<?>> boxes) {
        swap(boxes); // warning W0004
    }

    List<? extends List<List<?>>> nested(List<Pages<?>> books) {
        return books; // warning W0004
    }

    List<? extends List<List<?>>> again(List<Pages<?>> books) {
        return books; // warning W0004
    }

    <T, U> void crossed(Proof<U, ? super T> proof) {} // warning W0004

    Proof<? extends String, String> dependent; // warning W0004

    Proof<Integer, ? super String> neverFits; // error E0203
    Proof<? extends Integer, String> neverBelow; // error E0202

    @SuppressWarnings("unchecked")
    void silenced(List<Box<?>> boxes, Proof<? extends String, String> proof) { swap(boxes); }

    // A value's own type is captured, in Java too.
    List<List<?>> direct(Pages<?> book) { return book; } // error E0301
}
