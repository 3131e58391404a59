import java.util.*;
import java.util.function.*;

public class WrongGenerics<T> {
    static T shared;
    T[] items = new T[10];
    List<String>[] buckets = new List<String>[4];
    List<?>[] fine = new List<?>[4];
    List<int> primitives;
    Map<String> half;
    String<T> notGeneric;
    EnumSet<String> notEnum;
    class Oops extends Exception {}
    static class Failure<X> extends RuntimeException {}
    class Sub extends T {}
    class Wild implements Comparable<?> {}

    T create() { return new T(); }
    boolean test(Object o) { return o instanceof T; }
    boolean strings(Object o) { return o instanceof List<String>; }
    boolean safe(Collection<String> o) { return o instanceof List<String>; }
    Class<T> type() { return T.class; }
    <X extends Exception> void guard(Runnable r) { try { r.run(); } catch (X x) {} }
    void print(List<String> a) {}
    void print(List<Integer> a) {}

    public static void main(String[] args) {
        List<Object> objects = new ArrayList<String>();
        List<? extends Number> numbers = new ArrayList<Integer>();
        numbers.add(1);
        List<? super Integer> sink = new ArrayList<Number>();
        Integer i = sink.get(0);
        List<?> any = new ArrayList<?>();
        List<Long> longs = Arrays.asList(1, 2);
        List<String> cast = (List<String>) new ArrayList<Integer>();
        Collections.sort(new ArrayList<Object>());
        Collections.<String>max(List.of(1));
        Comparable<String> c = 5;
        Map<String, List<? extends Number>> nested = new HashMap<String, List<Integer>>();
        List raw = new ArrayList<String>();
        String s = raw.get(0);
        for (String each : raw) {}
        int[] array = List.of(1).toArray(new int[0]);
        Optional<Integer> o = Optional.of("x");
        numbers.set(0, numbers.get(0));
    }
}
