// departure: Java 21 allows a qualified enum constant as a label, which javac 17 refuses
public class WrongSwitches {
    enum Day { MON, TUE, WED }
    static final int ONE = 1;
    static int two = 2;

    static void statements(Day day, int n, String s, long big, char c, Byte b) {
        switch (day) { case Day.MON: break; }
        switch (day) { case SUN: break; }
        switch (day) { case MON, MON -> {} }
        switch (n) { case ONE: case 1: }
        switch (n) { case two: }
        switch (n) { case "1": }
        switch (s) { case 'a': }
        switch (s) { case "a" + "b": case "ab": }
        switch (big) { case 1: }
        switch (c) { case -1: }
        switch (b) { case 200: }
        switch (n) { default: default: }
        switch (n) { case 1: int x = 1; break; case 2: int x = 2; }
        break;
    }

    static int expressions(Day day, int n) {
        int a = switch (n) { case 1 -> "one"; default -> 2; };
        int b = switch (n) { case 1 -> { return 1; } default -> 2; };
        while (n > 0) { int c = switch (n) { case 1: continue; default: yield 2; }; }
        int d = switch (n) { default -> throw new Error(); };
        int e = switch (n) { case 1: break; default: yield 1; };
        var f = switch (day) { case MON -> 1; case TUE -> 2.0; default -> 'c'; };
        int g = f;
        outer: for (;;) { inner: { continue inner; } }
    }

    public static void main(String[] args) {
        yield 1;
    }
}
