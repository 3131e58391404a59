// An explicit lambda prefers one function type only if their parameter types are the same without capture.
import java.util.function.*;

class Main {
    static String score(ToIntFunction<? extends String> f) { return "primitive"; }
    static String score(Function<String, Integer> f) { return "boxed"; }

    public static void main(String[] args) {
        System.out.println(score((String word) -> word.length())); // error E0304
    }
}
