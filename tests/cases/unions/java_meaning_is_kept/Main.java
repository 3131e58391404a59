// Where Java infers a common supertype, overloads and switches work as they do there.
import java.util.*;

class Main {
    sealed interface Pet {}
    record Cat() implements Pet {}
    record Dog() implements Pet {}
    record Fish(int fins) implements Pet {}
    interface Source { Number read(); }
    record One() implements Source { public Integer read() { return 1; } }
    record Two() implements Source { public Integer read() { return 2; } }

    static String name(Number number) { return "Number"; }
    static String name(Integer number) { return "Integer"; }
    static String count(double number) { return "double"; }
    static String count(Object... all) { return "several"; }

    public static void main(String[] args) {
        for (var pet : List.of(new Cat(), new Dog())) {
            System.out.println(switch (pet) { case Cat _ -> "cat"; case Dog _ -> "dog"; case Fish(var fins) -> "fins " + fins; });
        }
        for (var any : List.of(1, "a")) System.out.println(any instanceof Double ? "real" : "other");
        for (var source : List.of(new One(), new Two())) {
            System.out.println(name(source.read()) + " " + (args.length == 0 ? source.read() : 2.0));
        }
        System.out.println(count(List.of(1, 2L).get(0)));
    }
}
