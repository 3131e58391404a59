import java.io.*;
import java.util.function.*;

public class WrongInitialisers {
    static final int LIMIT;
    static { if (Math.random() > 2) LIMIT = 1; }
    static Reader input = new FileReader("x");
    final String name;
    final Supplier<String> greeting = () -> "hello " + name;
    final int size;

    WrongInitialisers(String name) {
        System.out.println(this.size);
        this.name = name;
        try { size = Integer.parseInt(name); } catch (NumberFormatException e) { size = 0; }
    }

    static class Parent { Parent() throws IOException {} }
    static class Child extends Parent {}
    static class Resource implements AutoCloseable { public void close() throws Exception {} }
    interface Job<X extends Throwable> { void run() throws X; }
    static <X extends Throwable> void perform(Job<X> job) throws X { job.run(); }

    public static void main(String[] args) {
        perform(() -> {});
        perform(() -> { throw new IOException(); });
        try (Resource r = new Resource()) {}
        try { throw new IOException(); } finally { System.out.println(); }
    }

    static int swallowed() { try { throw new IOException(); } finally { return 1; } }
    static Object anonymous() { return new Parent() {}; }
    static Supplier<Integer> partial(boolean b) { return () -> { if (b) return 1; throw new Exception(); }; }
}
