// Serializable lambdas and references come back from a stream, and serial forms keep their fields.
import java.io.*;
import java.util.*;
import java.util.function.*;

class Main implements Serializable {
    interface Step<T, R> extends Function<T, R>, Serializable { }
    interface Marker { }
    interface Text { String get(); }
    interface Both extends Text, Supplier<String> { }

    int base = 100;

    @SuppressWarnings("unchecked")
    static <T> T copy(T value) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) { out.writeObject(value); }
        return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    Step<Integer, String> capturing(long wide, char letter) { return n -> "" + letter + (base + wide + n); }

    public static void main(String[] args) throws Exception {
        System.out.println(copy(new Main().capturing(1L << 33, 'x')).apply(1));
        System.out.println(copy((Step<String, Integer>) String::length).apply("four"));
        System.out.println(copy((Step<Object, String>) Object::toString).apply(7));
        System.out.println(copy((Step<List<String>, String>) List::toString).apply(List.of("a")));
        System.out.println(copy((Step<String, String>) "bound "::concat).apply("text"));
        System.out.println(copy((Step<String, StringBuilder>) StringBuilder::new).apply("ab").reverse());
        System.out.println(copy((Step<Integer, int[]>) int[]::new).apply(3).length);
        System.out.println(copy((Step<Stack<String>, Integer>) Stack::size).apply(new Stack<>()));
        Object marked = copy((Runnable & Marker & Serializable) () -> System.out.println("ran"));
        ((Runnable) marked).run();
        System.out.println(marked instanceof Marker);
        Both both = () -> "both";
        System.out.println(((Text) both).get() + ((Supplier<?>) both).get());
        try {
            copy((Runnable) () -> { });
        } catch (NotSerializableException e) {
            System.out.println("not serializable");
        }
    }
}
