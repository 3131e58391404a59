import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class WrongWildcards {
    static class Animal {}
    static class Cat extends Animal implements Comparable<Cat> { public int compareTo(Cat o) { return 0; } }
    static class Box<T extends Animal> { T item; void put(T t) {} <U extends T> void narrow(U u) {} }
    static <T> void fill(List<T> list, T item) {}
    static <T> void all(List<List<T>> lists) {}
    static <T extends Comparable<T>> void sort(List<T> list) {}

    static <A, B extends A> void use(Box<?> any, Box<? super Cat> sink, List<? extends Animal> source, List<List<?>> lists, Map<String, ?> map, A a, B b,
            Function<? extends Animal, ? super Cat> f, Comparator<? extends Cat> order, Class<?> type, List<Cat>[] arrays) {
        any.put(any.item);
        any.item = new Cat();
        any.narrow(new Cat());
        sink.put(new Animal());
        Cat cat = sink.item;
        Animal animal = sink.item;
        fill(source, new Cat());
        fill(source, source.get(0));
        source.addAll(source);
        all(lists);
        map.put("k", new Object());
        map.put("k", null);
        Set<Map.Entry<String, ?>> entries = map.entrySet();
        b = a;
        List<A> as = new ArrayList<B>();
        f.apply(new Cat());
        order.compare(cat, cat);
        Class<Object> exact = type;
        Class<Cat> own = cat.getClass();
        List<Animal>[] wider = arrays;
        sort(new ArrayList<Animal>());
        sort(source);
        Box<String> strings;
        Box<? extends String> impossible;
        Box<? extends Runnable> possible;
        List<Animal> listed = source.stream().toList();
        Supplier<? extends Cat> make = () -> new Animal();
        Consumer<? super Cat> feed = (String s) -> {};
        new TreeSet<Cat>(order);
        WrongWildcards.<?>fill(null, null);
        WrongWildcards.<Cat, Cat>fill(null, null);
        Object o = new Box<>() { @Override void put(Cat c) {} };
        Object p = new Animal<>();
        Object q = new Box<>() { void extra() {} };
    }

    public static void main(String[] args) {}
}
