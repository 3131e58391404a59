// A variable in the throws clause of a lambda's function type is RuntimeException if the body throws nothing checked.
// flags: --system java
class Main {
    interface Action<X extends Exception> { void run() throws X; }

    static <X extends Exception> Action<X> twice(Action<X> action) {
        return () -> { action.run(); action.run(); };
    }

    public static void main(String[] args) {
        twice(() -> System.out.println("knock")).run();
    }
}
