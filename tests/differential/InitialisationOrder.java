import java.util.*;

public class InitialisationOrder {
    static <T> T log(String what, T value) { System.out.println(what + "=" + value); return value; }

    interface Settings { int CONSTANT = 1; List<String> LOADED = log("Settings", List.of()); }
    interface WithDefault { Object MARK = log("WithDefault", 0); default void touch() {} }

    static abstract class Widget implements Settings {
        static int made = log("Widget.made", 0);
        protected String name = log("Widget.name", "widget");
        Widget() { made++; paint(); }
        abstract void paint();
        static String kind() { return "widget"; }
    }

    static class Button extends Widget implements WithDefault {
        static final Button DEFAULT = new Button();
        static int width = 80;
        static final int HEIGHT = 20;
        private final String name = "button";
        private int clicks = 5;
        private List<String> painted;
        { log("Button.block", clicks); }
        Button() { this(log("argument", width)); }
        Button(int w) { super(); log("names", name + super.name + ((Widget) this).name + painted); }
        void paint() { painted = new ArrayList<>(List.of(name + clicks++ + HEIGHT)); }
        static String kind() { return "button"; }
    }

    static class Lazy { private static class Holder { static final Lazy ONLY = log("Holder", null); } static Lazy get() { return Holder.ONLY; } }
    static class Ping { static int value = Pong.value + 1; }
    static class Pong { static int value = Ping.value + 1; }
    static class Broken { static final int[] TABLE = new int[-CONSTANT()]; static int CONSTANT() { return 1; } }
    enum Planet { EARTH, MARS; static { log("Planet", values().length); } Planet() { log("planet", this); } }

    class Outer {
        int depth = 1;
        class Middle extends Outer { Middle() { depth = Outer.this.depth + 10; } class Leaf { int sum() { return depth + Outer.this.depth; } } }
    }
    static class Detached extends Outer.Middle { Detached(Outer outer) { outer.super(); } }

    public static void main(String[] args) {
        log("constants", Button.HEIGHT + Button.CONSTANT + new Button[1].length + Button.class.getName());
        log("inherited static", Button.made);
        Widget w = new Button();
        log("kinds", w.kind() + ((Button) w).kind() + Widget.made);
        Lazy.get(); Lazy.get();
        log("cycle", Ping.value * 10 + Pong.value);
        for (int i = 0; i < 2; i++) try { Broken.CONSTANT(); } catch (LinkageError e) { log("broken", e.getClass().getSimpleName() + " " + e.getMessage()); }
        Planet none = Planet.values().length > 2 ? Planet.EARTH : null;
        try { switch (none) { case MARS -> log("mars", 0); default -> {} } } catch (NullPointerException e) { log("switch", "null"); }
        log("planet", Planet.valueOf("MARS"));
        log("nested", new InitialisationOrder().new Outer().new Middle().new Leaf().sum());
        int captured = args.length + 7;
        log("anonymous", new Widget() { int own = captured; void paint() { log("early", captured + " " + own); } }.own);
    }
}
