import java.util.*;
import java.awt2.Color;
import static java.lang.Math.cube;

class Vault {
    private int secret;
    private Vault() {}
    private static class Key {}
    static Vault open() { return new Vault(); }
    private void spin() {}
}

class Sub extends Vault {}

class Stack2<E> extends AbstractList<E> {
    public E get(int i) { return null; }
    public int size() { return modCount; }
    int peek(ArrayList<E> other) { return other.modCount; }
    void cut(ArrayList<E> other) { other.removeRange(0, 1); }
    void own(Stack2<E> other) { other.removeRange(0, 1); }
}

public class WrongAccess {
    static int a = b + 1;
    static int b = WrongAccess.b + 1;
    int field;
    WrongAccess(int n) {}
    WrongAccess() { this(field); }
    static class Nested { int get() { return field; } }

    public static void main(String[] args) {
        Vault v = new Vault();
        Vault.open().secret = 1;
        Vault.open().spin();
        Vault.Key key;
        Math m = new Math();
        byte[] inside = "text".value;
        int size = new ArrayList<String>().size;
        new HashMap<String, String>().resize();
        Integer.MAX_VALUE = 0;
        Math.PI++;
        String.length();
        Map.Entry<String> e;
        java.util.Lists l;
        ImmutableList<String> guava;
        Object o = new Object() { int extra; }; o.extra = 1;
        var p = new Object() { int extra; }; p.extra = 1;
        System.out = null;
    }
}
