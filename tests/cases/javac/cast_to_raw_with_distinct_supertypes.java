// A cast to a raw interface is allowed whatever the type arguments of the shared supertype.
// flags: --system java
import java.util.function.*;

@SuppressWarnings("rawtypes")
class Main {
    static class Dice implements Supplier<Integer> { public Integer get() { return 6; } }
    static class LoadedDice<T> extends Dice {}
    interface Teller extends Supplier<String> {}
    interface Oracle<T> extends Teller {}

    public static void main(String[] args) {
        LoadedDice<Void> dice = new LoadedDice<>();
        System.out.println(dice instanceof Oracle);
    }
}
