// A program that was written before the library had these names keeps its meaning.
import static java.lang.Math.*;
import static own.Tools.*;

import java.io.IOException;
import java.util.*;
import own.*;

class Main {
    static class Names extends ArrayList<String> {
        String reversed() { return "own reversed"; }
        public int getFirst() { return 7; }
        public String getLast() throws IOException { return "own last"; }
        static String removeFirst() { return "own static"; }
        String addFirst(CharSequence text) { return "own overload"; }
    }

    interface Ends { default String getLast() { return "own default"; } }
    static class Both extends ArrayList<String> implements Ends {}
    static abstract class Mixed<E> extends AbstractList<E> implements Deque<E> {}

    static String getFirst() { return "outer"; }

    public static void main(String[] args) throws IOException {
        Names names = new Names();
        System.out.println(names.reversed() + " " + names.getFirst() + " " + names.getLast() + " " + Names.removeFirst());
        System.out.println(names.addFirst("a") + " " + new Both().getLast() + " " + ((Ends) new Both()).getLast());
        System.out.println(new ArrayList<Integer>() { String outer() { return getFirst(); } }.outer());
        System.out.println(TAU + " " + clamp(9, 0, 5) + " " + IO.NAME + " " + abs(-1));
    }
}
