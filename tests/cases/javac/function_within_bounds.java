// A function takes a type for each wildcard of its target, and that has to be within the declared bound.
class Main {
    interface Step<N extends Number> { N next(N from); }
    interface Wide { <N extends Number> Object show(N value); }
    interface Narrow { <N extends Integer> String show(N value); }

    Step<?> fits = (Integer from) -> from + 1;
    Step<?> breaks = (String from) -> from + 1; // error E0309

    static void use(Wide wide) {}
    static void use(Narrow narrow) {}
    static String show(Object value) { return ""; }

    void boundsDiffer() { use(Main::show); } // error E0304
}
