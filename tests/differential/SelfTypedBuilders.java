import java.util.*;
import java.util.function.*;

public class SelfTypedBuilders {
    static abstract class Vehicle {
        enum Extra { RADIO, ROOF, HEATER }
        final Set<Extra> extras;
        final String name;
        abstract static class Builder<V extends Vehicle, B extends Builder<V, B>> {
            private final EnumSet<Extra> extras = EnumSet.noneOf(Extra.class);
            private String name;
            @SuppressWarnings("unchecked") protected B self() { return (B) this; }
            public B with(Extra first, Extra... rest) { extras.addAll(EnumSet.of(first, rest)); return self(); }
            public B name(String name) { this.name = Objects.requireNonNull(name, () -> "name of " + getClass().getName()); return self(); }
            public B apply(Consumer<? super B> step) { step.accept(self()); return self(); }
            abstract V build();
        }
        Vehicle(Builder<?, ?> builder) { extras = builder.extras.clone(); name = Objects.requireNonNullElse(builder.name, "unnamed"); }
        @Override public String toString() { return name + extras + EnumSet.complementOf(EnumSet.copyOf(extras)); }
    }

    static class Truck extends Vehicle {
        final double load;
        static class Builder extends Vehicle.Builder<Truck, Builder> {
            double load;
            Builder load(double load) { this.load = load; return this; }
            @Override Truck build() { return new Truck(this); }
        }
        private Truck(Builder b) { super(b); load = b.load; }
        @Override public String toString() { return super.toString() + load; }
    }

    static class Check<S extends Check<S, A>, A> {
        final A actual;
        final S me;
        Check(A actual, Class<? extends S> type) { this.actual = actual; me = type.cast(this); }
        S is(Predicate<? super A> test) { if (!test.test(actual)) throw new AssertionError(actual); return me; }
    }
    static class Ordered<S extends Ordered<S, A>, A extends Comparable<? super A>> extends Check<S, A> {
        Ordered(A actual, Class<? extends S> type) { super(actual, type); }
        S below(A limit) { return is(a -> a.compareTo(limit) < 0); }
    }
    static class Text extends Ordered<Text, String> {
        Text(String s) { super(s, Text.class); }
        Text has(CharSequence part) { return is(s -> s.contains(part)); }
    }
    static Ordered<?, String> that(String s) { return new Text(s); }

    static final class Generic<T> {
        private final Supplier<T> make;
        private final List<Consumer<T>> steps = new ArrayList<>();
        private Generic(Supplier<T> make) { this.make = make; }
        static <T> Generic<T> of(Supplier<T> make) { return new Generic<>(make); }
        <U> Generic<T> with(BiConsumer<T, U> setter, U value) { steps.add(t -> setter.accept(t, value)); return this; }
        T build() { T t = make.get(); steps.forEach(s -> s.accept(t)); return t; }
    }
    static class Bean { int age; String name; void setAge(int a) { age = a; } void setName(String n) { name = n; } }

    static <V extends Vehicle> V standard(Vehicle.Builder<? extends V, ?> builder) { return builder.with(Vehicle.Extra.HEATER).name("standard").build(); }

    public static void main(String[] args) {
        System.out.println(new Truck.Builder().name("big").with(Vehicle.Extra.ROOF, Vehicle.Extra.RADIO).load(7.5f).apply(b -> b.load *= 2).build());
        System.out.println(standard(new Truck.Builder()).load);
        Bean bean = Generic.of(Bean::new).with(Bean::setAge, 3).with(Bean::setName, "pea").build();
        System.out.println(bean.name + bean.age);
        System.out.println(that("abc").below("b").is(s -> s.length() == 3).below("c").actual);
        try { new Truck.Builder().name(null); } catch (NullPointerException e) { System.out.println(e.getMessage()); }
        new Text("hello").below("world").has("ell").has("xyz");
    }
}
