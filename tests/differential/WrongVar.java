import java.util.*;
import java.util.function.*;

public class WrongVar {
    static void nothing() {}

    public static void main(String[] args) {
        var unset;
        var braces = {1, 2};
        var ref = String::length;
        var empty = nothing();
        var self = self + 1;
        var n = 1; n = "s";
        var f = 1f; f = 1.0;
        var list = new ArrayList<>(); list.add("s");
        String s = list.get(0);
        var names = new ArrayList<String>(); names = new LinkedList<String>();
        var anon = new Object() {}; anon = new Object();
        for (var c : "abc".toCharArray()) { String t = c; }
        final var fixed = 2; fixed = 3;
        byte fits = fixed;
        var loose = 2; byte lossy = loose;
        List<? extends Number> wild = List.of(1);
        var element = wild.get(0); element = 2.5;
        var copy = wild; copy = List.of(2.5); copy.add(1);
        try (var text = "not closeable") {}
        try (var in = new Scanner("")) { in = null; }
        try {} catch (IllegalStateException | ArithmeticException e) { e = null; }
        try {} catch (RuntimeException | ArithmeticException e) {}
        try {} catch (String e) {}
        synchronized (n) {}
        assert n;
    }
}
