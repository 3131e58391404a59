import java.io.*;
import java.util.*;

public class WrongFlow {
    final int id;
    static final String NAME;
    WrongFlow(boolean b) { if (b) id = 1; }
    WrongFlow() { this(true); id = 2; }

    static int sign(int n) {
        if (n > 0) return 1;
        else if (n <= 0) return -1;
    }
    static int loop(int n) {
        for (;;) { if (n++ > 3) break; }
    }
    static int forever() { while (true) {} }
    static void dead() {
        while (false) { System.out.println(); }
        if (false) { System.out.println(); }
        throw new Error();
    }
    static void after(int n) {
        do { continue; } while (true);
        n++;
    }
    static String read(String path) {
        try (Reader r = new StringReader(path)) {
            return "";
        }
    }
    static void never() {
        try { System.out.println(); } catch (IOException e) {}
        try { read(""); } catch (Exception e) {} catch (RuntimeException e) {}
    }
    static void rethrow() {
        try { new FileReader("x"); } catch (Exception e) { throw e; }
    }
    static void precise() throws FileNotFoundException {
        try { new FileReader("x"); } catch (Exception e) { throw e; }
    }

    public static void main(String[] args) {
        int a, b, c, d;
        if (args.length > 0) a = 1;
        System.out.println(a);
        try { b = Integer.parseInt("1"); } catch (RuntimeException e) {}
        b++;
        switch (args.length) { case 0: c = 1; break; case 1: c = 2; }
        System.out.println(c);
        if (args.length > 0 && (d = 1) > 0) System.out.println(d);
        int sum = 0;
        List.of(1).forEach(n -> sum += n);
        for (int i = 0; i < 3; i++) { Runnable r = () -> System.out.println(i); }
        for (int i : new int[3]) { Runnable r = () -> System.out.println(i); }
        List.of("f").forEach(f -> new FileReader(f));
        final int once;
        for (String s : args) once = 1;
        int e = switch (args.length) { case 0 -> 1; };
    }
}
