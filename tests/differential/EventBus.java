import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;

public class EventBus {
    interface Event { default String topic() { return getClass().getSimpleName().toLowerCase(); } }
    static class Input implements Event {}
    static class Key extends Input { final char key; Key(char key) { this.key = key; } }
    record Tick(long millis) implements Event {}
    record Slot<T>(String name, Class<T> type, T fallback) {}

    private final ConcurrentMap<Class<?>, List<Consumer<? super Event>>> handlers = new ConcurrentHashMap<>();
    private final Map<Slot<?>, Object> settings = new IdentityHashMap<>();

    <E extends Event> AutoCloseable on(Class<E> type, Consumer<? super E> handler) {
        Consumer<Event> wrapped = e -> handler.accept(type.cast(e));
        handlers.computeIfAbsent(type, t -> new CopyOnWriteArrayList<>()).add(wrapped);
        return () -> handlers.get(type).remove(wrapped);
    }

    void post(Event event) {
        for (Class<?> c = event.getClass(); c != null; c = c.getSuperclass())
            handlers.getOrDefault(c, Collections.emptyList()).forEach(h -> h.accept(event));
    }

    <T> void set(Slot<T> slot, T value) { settings.put(slot, value); }
    <T> T get(Slot<T> slot) { return slot.type().cast(settings.getOrDefault(slot, slot.fallback())); }

    static <T> List<T> only(Collection<?> items, Class<? extends T> type) {
        List<T> found = new ArrayList<>();
        for (Object item : items) if (type.isAssignableFrom(item.getClass())) found.add(type.cast(item));
        return found;
    }

    public static void main(String[] args) throws Exception {
        EventBus bus = new EventBus();
        StringBuilder typed = new StringBuilder();
        try (var keys = bus.on(Key.class, k -> typed.append(k.key)); var all = bus.on(Input.class, e -> System.out.println("input " + e.topic()))) {
            bus.on(Tick.class, t -> System.out.println(TimeUnit.MILLISECONDS.toMinutes(t.millis()) + " min"));
            "hi".chars().mapToObj(c -> new Key((char) c)).forEach(bus::post);
            bus.post(new Tick(TimeUnit.HOURS.toMillis(2)));
            bus.post(new Input() {});
        }
        bus.post(new Key('!'));
        var retries = new Slot<>("retries", Integer.class, 3);
        bus.set(retries, bus.get(retries) + 1);
        System.out.println(typed + " " + retries + " " + bus.get(retries));
        List<Number> numbers = only(List.of(1, "a", 2.5, 'c', 3L), Number.class);
        System.out.println(numbers + " " + Tick.class.isRecord() + Event.class.isInterface() + int[].class.getComponentType() + Key[][].class.getTypeName());
        Class<? extends Event> narrowed = Key.class.asSubclass(Input.class);
        System.out.println(narrowed + " " + narrowed.getCanonicalName() + " " + new Object() {}.getClass().isAnonymousClass() + " " + String.class.getPackageName());
        System.out.println(Arrays.toString(Input.class.getInterfaces()));
        String.class.cast(numbers.get(0));
    }
}
