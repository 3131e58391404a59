// A method is not more specific than another if its parameter meets the other's bound only unchecked.
import java.util.*;

@SuppressWarnings("rawtypes")
class Main {
    static void store(ArrayList any) {}
    static <L extends List<String>> void store(L words) {}

    void both(ArrayList<String> words) { store(words); } // error E0304
}
