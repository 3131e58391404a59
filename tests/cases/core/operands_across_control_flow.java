// Values that wait on the JVM's stack, and variables that only some paths assign. javac fails on
// some of these forms, so the output is model-labelled.
import java.util.function.*;

class Main {
    record Box(long size, Object content) { }
    static class Parent { Parent(int value) { System.out.println("parent " + value); } }
    static class Child extends Parent {
        Child(int n) { super(n > 0 ? switch (n) { case 1 -> { try { yield fail(); } catch (Error e) { yield 7; } } default -> 2; } : 0); }
        Child() { super(switch (0) { default -> { int sum = 0; for (int i = 0; i < 4; i++) sum += i; yield sum; } }); }
    }

    static int fail() { throw new Error(); }

    @SuppressWarnings("finally")
    static String cleanups(int way) {
        StringBuilder log = new StringBuilder();
        outer:
        for (int i = 0; i < 2; i++) {
            try {
                try {
                    if (way == 0) return log.append("return").toString();
                    if (way == 1) continue outer;
                    if (way == 2) break;
                    fail();
                } catch (Error e) {
                    if (way == 3) throw new IllegalStateException();
                } finally {
                    try { log.append(way == 2 ? fail() : i); } catch (Error e) { log.append('!'); }
                    if (way == 4) continue;
                }
            } catch (IllegalStateException e) {
                log.append("caught");
            } finally {
                Supplier<String> mark = () -> "f" + way;
                log.append(mark.get());
            }
        }
        return log.toString();
    }

    static void assigned(boolean flag, Object value) {
        int a, b, c;
        if (flag ? (a = 1) > 0 : false) System.out.print(a);
        if (switch (flag ? 1 : 0) { case 1 -> (b = 2) > 0; default -> { try { yield false; } finally { System.out.print('f'); } } }) System.out.print(b);
        while (!(flag && (c = 3) > 0 || (c = 4) < 0)) { if (!flag) return; }
        System.out.print(c);
        for (int i = 0; !(value instanceof String text); i++) value = "s" + i;
        for (; false && value instanceof Integer never; never = 1) { }
        long wide = 5;
        System.out.println(text + wide);
        switch (c) {
            case 0: double late = 1; break;
            default: late = 2; System.out.println(late);
        }
    }

    public static void main(String[] args) {
        long[] cells = {1, 2};
        cells[0] += cells[1] * switch (args.length) { default -> { try { yield fail(); } catch (Error e) { yield 2; } finally { cells[1]++; } } };
        System.out.println(cells[0] + " " + cells[1]-- + " " + ++cells[1]);
        System.out.println(new Box(1, new Box(2, switch (args.length) {
            case 0 -> { try (AutoCloseable it = null) { yield "inner"; } catch (Exception e) { yield e; } }
            default -> null;
        })));
        System.out.println(new Box(3, switch (0) { default -> { int i = 0; while (i < 3) i++; yield i; } }));
        System.out.println((double) cells[0] + switch (0) { default -> { synchronized (cells) { yield 1; } } });
        new Child(1);
        new Child();
        for (int way = 0; way < 6; way++) System.out.println(cleanups(way));
        assigned(true, 0);
        assigned(false, "");
        System.out.println("\1" + args.length + "\2\0\ud800".length() + ("\2" + args.length).charAt(0) * 1);
    }
}
