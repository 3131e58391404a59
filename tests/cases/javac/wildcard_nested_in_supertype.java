// The supertypes of a wildcard type nested in a type argument are found by substitution, without capture.
// flags: --system java
import java.util.*;

class Main {
    static class Pages<T> extends ArrayList<List<T>> {}

    static int count(List<? extends List<List<?>>> books) { return books.get(0).size(); }

    public static void main(String[] args) {
        Pages<String> book = new Pages<>();
        book.add(List.of("once", "upon"));
        List<Pages<?>> books = List.of(book);
        System.out.println(count(books)); // warning W0004
    }
}
