import java.util.*;
import java.util.function.*;

public class QueueSimulation {
    record Event(double time, long serial, Runnable action) {}
    private final Queue<Event> agenda = new PriorityQueue<>(Comparator.comparingDouble(Event::time).thenComparingLong(Event::serial));
    private final SplittableRandom random = new SplittableRandom(42);
    private final DoubleSummaryStatistics waits = new DoubleSummaryStatistics();
    private final IntSummaryStatistics lengths = new IntSummaryStatistics();
    private double now; private long serial;

    void after(double mean, Runnable action) { agenda.add(new Event(now - mean * Math.log(1 - random.nextDouble()), serial++, action)); }

    private class Counter {
        private final Deque<Double> line = new ArrayDeque<>();
        private float busy;
        void join() { line.offerLast(now); lengths.accept(line.size()); if (line.size() == 1) serve(); }
        private void serve() { double start = now; waits.accept(now - line.getFirst()); after(2.5, () -> { busy += now - start; line.pollFirst(); if (!line.isEmpty()) serve(); }); }
    }

    final List<Counter> counters = Arrays.asList(new Counter(), new Counter(), this.new Counter());
    void arrive() { Collections.min(counters, Comparator.comparing(c -> c.line.size())).join(); if (now < 480) after(1, this::arrive); }

    public static void main(String[] args) {
        var sim = new QueueSimulation();
        sim.arrive();
        for (Event e; (e = sim.agenda.poll()) != null; e.action.run()) sim.now = e.time;
        System.out.println(sim.waits + "\n" + sim.lengths + "\n" + new IntSummaryStatistics());
        sim.counters.forEach(c -> System.out.printf("%6.2f%% %s %3$-12.3e|%n", c.busy / sim.now * 100, c.busy, (double) c.busy));
    }
}
