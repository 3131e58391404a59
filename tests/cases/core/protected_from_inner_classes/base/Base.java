package base;

abstract class Root {
    public static String origin() { return "root"; }
    public static int made;
    public String label = "label";
    public String name() { return "name"; }
}

public class Base extends Root implements Cloneable {
    protected long total;
    protected static String note = "note";
    protected Base() { }
    protected Base(int start) { total = start; }
    protected String greet(String whom) { return "hello " + whom; }
    protected static int twice(int value) { return 2 * value; }
    protected static class Part { public Part() { } protected int size() { return 3; } }
    public static Root root() { return new Base(); }
    public static String describe(Root root) { return root.name(); }
}
