// A program may use the names of synthetic members, and meet an interface with a method that it only inherits.
// javac refuses some of these names, so the output is model-labelled.
class Main {
    enum Coin {
        HEADS, TAILS;
        static final Coin[] $VALUES = {};
        static Coin[] $values() { return $VALUES; }
    }
    static boolean $assertionsDisabled;
    static void lambda$main$0() { System.out.println("own"); }

    interface Sink<T> { String take(T value); }
    static class Counter { public String take(Integer value) { return "took " + value; } }
    abstract static class Pipe<T> extends Counter implements Sink<T> { }
    static class Numbers extends Pipe<Integer> { }

    public static void main(String[] args) {
        assert !$assertionsDisabled;
        Runnable lambda = () -> System.out.println(Coin.values().length + " " + Coin.$values().length);
        lambda.run();
        lambda$main$0();
        Sink<Integer> sink = new Numbers();
        System.out.println(sink.take(3));
    }
}
