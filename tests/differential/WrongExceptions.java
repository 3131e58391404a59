import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.Callable;

public class WrongExceptions {
    static class Invalid extends Exception {}
    interface Reads { void go() throws IOException; }
    interface Parses { void go() throws Invalid; }
    interface Neither extends Reads, Parses {}

    static void library(Path path, Callable<String> task, Reader reader, Appendable out, Neither neither, Optional<String> maybe) {
        Files.readString(path);
        new Scanner(path.toFile());
        new PrintWriter("out.txt");
        new PrintWriter(System.out).close();
        "text".getBytes("UTF-8");
        task.call();
        reader.close();
        new StringReader("").close();
        new StringWriter().close();
        new StringWriter().write("x");
        new ByteArrayOutputStream().write(new byte[1]);
        out.append('c');
        new StringBuilder().append('c');
        System.in.read();
        System.out.write(new byte[1]);
        neither.go();
        maybe.orElseThrow(Invalid::new);
        maybe.orElseThrow(() -> new IllegalStateException());
        maybe.orElseThrow(() -> path == null ? new Invalid() : new Error());
        try (var lines = List.of("").stream(); var in = new Scanner("")) {}
        try (var in = new BufferedReader(reader)) {}
    }

    static void handlers(Reads reads) {
        try { reads.go(); } catch (FileNotFoundException e) {}
        try { reads.go(); } catch (IOException e) {} catch (Invalid e) {}
        try { reads.go(); } catch (IOException e) {} catch (EOFException e) {}
        try { reads.go(); } catch (IOException e) { reads.go(); }
        try { Integer.parseInt(""); } catch (InterruptedException e) {}
        try { Runnable r = () -> reads.go(); } catch (Exception e) {}
        try { reads.go(); } catch (Exception e) { e = new Exception(); throw e; }
    }

    public static void main(String[] args) {}
}
