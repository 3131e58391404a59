import java.util.*;

private class Top {}
abstract final class Both {}

public class WrongModifiers {
    public private int twice;
    final volatile int frozen = 0;
    abstract int field;
    void noBody();
    native void outside() {}
    static WrongModifiers() {}
    int twice;

    interface Port {
        protected void guarded();
        void plain() {}
        default void lazy();
        static void helper();
        private int secret = 1;
        final void fixed();
    }
    static abstract class Half {
        private abstract void hidden();
        static abstract void shared();
        abstract void done() {}
        default void misplaced() {}
    }
    enum Level { LOW, LOW; public Level() {} }
    enum Counter { A; static int made; Counter() { made++; } }
    class WrongModifiers {}
    class Loop extends Loop {}
    void parameters(int a, int a) {}
    <T, T> void variables() {}
    class Twice implements Runnable, Runnable { public void run() {} }
    @SafeVarargs <T> void unsafe(T... items) {}

    public static void main(String[] args) {
        again: again: for (;;) {}
    }
}
