// What a class inherits from another package is within reach of the classes and lambdas inside it.
package app;

import base.Base;
import java.util.function.*;

public class Main extends Base {
    String label = "hiding";
    static String note = "own note";

    @Override protected String greet(String whom) { return "hi " + whom; }

    class Inner {
        String all(Main other) {
            total += 5;
            other.total++;
            long old = total--;
            Main.super.note += "!";
            Supplier<String> deeper = () -> new Object() { String text() { return Main.super.greet("deep"); } }.text();
            Function<String, String> bound = Main.this::greet, parent = Main.super::greet;
            return String.join(", ", greet("you"), deeper.get(), bound.apply("a"), parent.apply("b"), Base.note, twice(4) + "/" + old + "/" + total);
        }
    }

    void run() {
        System.out.println(new Inner().all(this));
        Function<String, String> own = super::greet;
        IntUnaryOperator twice = Base::twice;
        System.out.println(own.apply("c") + twice.applyAsInt(2) + super.label + label + super.total);
        System.out.println(new Base(7) { long read() { return total; } }.read() + new Part() { int more() { return size() + 1; } }.more());
    }

    public static void main(String[] args) {
        new Main().run();
        Base base = new Main();
        Base.made++;
        Supplier<String> origin = Base::origin, name = base::name;
        System.out.println(Base.origin() + origin.get() + name.get() + base.label + made + Base.describe(Base.root()));
    }
}
