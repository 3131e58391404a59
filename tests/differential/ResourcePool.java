import java.io.*;
import java.util.*;

public class ResourcePool<R extends AutoCloseable> implements AutoCloseable {
    static class Connection implements Closeable {
        final String name;
        Connection(String name) throws IOException { if (name.isEmpty()) throw new FileNotFoundException("no name"); this.name = name; System.out.println("open " + name); }
        @Override public void close() throws IOException { System.out.println("close " + name); if (name.startsWith("bad")) throw new IOException("closing " + name); }
    }
    static class Quiet extends RuntimeException { Quiet(String m, Throwable cause) { super(m, cause, false, false); } }
    interface Factory<T, X extends Exception> { T make(String name) throws X; }

    private final Deque<R> open = new ArrayDeque<>();
    <X extends Exception> R acquire(Factory<? extends R, X> factory, String name) throws X { open.push(factory.make(name)); return open.peek(); }

    @Override public void close() {
        RuntimeException failure = null;
        while (!open.isEmpty()) {
            try (R next = open.pop()) { Objects.requireNonNull(next); } catch (final Exception e) {
                if (failure == null) failure = new IllegalStateException(e); else failure.addSuppressed(e);
            }
        }
        if (failure != null) throw failure;
    }

    static <T, X extends Exception> T retry(int times, Factory<T, X> factory, Iterator<String> names) throws X {
        for (int attempt = 1; ; attempt++) {
            try { return factory.make(names.next()); } catch (Exception e) { if (attempt == times) throw e; } finally { System.out.println("attempt " + attempt); }
        }
    }

    @SuppressWarnings("finally")
    static int overridden() { int n = 1; try { try { return n++; } finally { n *= 10; } } finally { if (n > 10) return n; } }

    public static void main(String[] args) throws IOException {
        var pool = new ResourcePool<Connection>();
        try (pool; Connection none = null) {
            for (String name : new String[] {"db", "bad1", "bad2", ""}) pool.acquire(Connection::new, name);
        } catch (IOException | IllegalStateException e) {
            StringWriter text = new StringWriter();
            e.printStackTrace(new PrintWriter(text, true));
            System.out.print(text);
        }
        System.out.println(retry(3, Integer::valueOf, List.of("a", "b", "3").iterator()) + overridden());
        Quiet quiet = new Quiet("quiet", new Error());
        quiet.addSuppressed(new Error());
        System.out.println(quiet.getStackTrace().length + " " + quiet.getSuppressed().length);
        try { quiet.initCause(null); } catch (IllegalStateException e) { System.out.println(e.getMessage()); }
        try (var c = retry(2, Connection::new, Arrays.asList("", "bad3").iterator())) { throw new UncheckedIOException(new EOFException()); }
    }
}
