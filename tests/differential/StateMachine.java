import java.util.*;
import java.util.function.*;

public class StateMachine<S extends Enum<S> & StateMachine.Described, E extends Enum<E>, C> {
    interface Described { default String describe() { return toString().toLowerCase().replace('_', ' '); } }

    private final Map<S, Map<E, Rule>> rules;
    private final Class<E> events;
    private S state;

    StateMachine(S initial, Class<E> events) { state = initial; this.events = events; rules = new EnumMap<>(initial.getDeclaringClass()); }

    public class Rule {
        private S target;
        private Predicate<C> guard = c -> true;
        private BiConsumer<C, S> action = (c, s) -> {};
        Rule when(Predicate<? super C> p) { guard = guard.and(p); return this; }
        Rule then(Consumer<? super C> a) { action = action.andThen((c, __) -> a.accept(c)); return this; }
        StateMachine<S, E, C> go(S s) { target = s; return StateMachine.this; }
    }

    Rule on(S from, E event) { return rules.computeIfAbsent(from, s -> new EnumMap<>(events)).computeIfAbsent(event, e -> new Rule()); }

    String fire(E event, C context) {
        return Optional.of(state).map(rules::get).map(m -> m.get(event)).filter(r -> r.guard.test(context))
            .map(r -> { r.action.accept(context, state = r.target); return state; }).map(Described::describe).orElseGet(() -> "ignored " + event);
    }

    enum Vending implements Described { IDLE, HAS_MONEY, SOLD_OUT { @Override public String describe() { return Vending.super_() + super.describe(); } }; static String super_() { return "!"; } }
    enum Input { COIN, PUSH, KICK }
    static class Till { int cents, stock = 1; Long taken = 0L; boolean stocked() { return stock > 0; } }

    public static void main(String[] args) {
        StateMachine<Vending, Input, Till> machine = new StateMachine<Vending, Input, Till>(Vending.IDLE, Input.class)
            .on(Vending.IDLE, Input.COIN).when(Till::stocked).then(t -> t.cents += 25).go(Vending.HAS_MONEY)
            .on(Vending.HAS_MONEY, Input.COIN).then(t -> t.cents *= 2.5).go(Vending.HAS_MONEY)
            .on(Vending.HAS_MONEY, Input.PUSH).when(t -> t.cents >= 50).then(t -> t.stock--).then(t -> t.taken += t.cents).go(Vending.SOLD_OUT);
        Till till = new Till();
        for (char c : "PCPCKPC".toCharArray()) {
            Input input = switch (c) { case 'C': yield Input.COIN; case 'P': { yield Input.PUSH; } default: yield Enum.valueOf(Input.class, "KICK"); };
            System.out.println(machine.fire(input, till) + switch (machine.state) { case IDLE, SOLD_OUT -> ""; case HAS_MONEY -> till.cents; });
        }
        StateMachine<?, ?, ?> unknown = machine;
        switch (till.taken.intValue()) { case 62 -> System.out.println(unknown.state.describe() + unknown.state.ordinal() + unknown.rules.keySet()); }
        for (StateMachine<?, ?, ?>.Rule rule : unknown.rules.values().iterator().next().values()) System.out.println(rule.target.name());
    }
}
