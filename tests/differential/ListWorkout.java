import java.util.*;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.*;

// Drives lists and queues with random operations, some of them wrong, and prints each distinct complaint.
public class ListWorkout {
    static Object listStep(List<Integer> list, Random random) {
        int at = random.nextInt(list.size() + 3) - 1, to = at + random.nextInt(5) - 1;
        Integer value = random.nextInt(20);
        switch (random.nextInt(16)) {
            case 0: case 1: return list.add(value);
            case 2: list.add(at, value); return null;
            case 3: return list.remove(at);
            case 4: return list.remove(value);
            case 5: return list.set(at, value);
            case 6: return list.addAll(at, List.of(value, value + 1));
            case 7: return list.indexOf(value) + " " + list.lastIndexOf(value) + list.get(at);
            case 8: return list.removeAll(Set.of(value));
            case 9: list.subList(at, to).sort(Comparator.reverseOrder()); return null;
            case 10: list.subList(at, to).clear(); return null;
            case 11: Collections.rotate(list, at); return Collections.binarySearch(list, value);
            case 12: { var it = list.listIterator(at); it.previous(); it.set(value); it.add(0); it.next(); it.remove(); return it.nextIndex(); }
            case 13: for (Integer x : list) if (x.equals(value)) list.remove(x); return null;
            case 14: list.replaceAll(x -> (x + 1) % 20); return list.hashCode();
            default: return Arrays.toString(list.toArray(new Integer[Math.max(at + 2, 0)]));
        }
    }

    static Object queueStep(Queue<Integer> queue, Random random) {
        Integer value = random.nextInt(20);
        int choice = random.nextInt(11);
        if (queue instanceof Deque<Integer> deque && choice > 7) return choice == 8 ? deque.offerFirst(value) : choice == 9 ? deque.removeLast() : (Object) deque.removeLastOccurrence(value);
        return switch (choice % 8) {
            case 0 -> queue.remove();
            case 1 -> queue.remove(value);
            case 2 -> queue.removeIf(x -> x % 10 == value);
            case 3 -> { for (var it = queue.iterator(); it.hasNext(); ) if (it.next().equals(value)) it.remove(); yield queue.peek(); }
            case 4 -> new PriorityQueue<>(queue);
            default -> queue.addAll(List.of(value, 19 - value));
        };
    }

    static <C extends Collection<Integer>> void run(String name, C subject, BiFunction<? super C, Random, ?> step) {
        Random random = new Random(3);
        Set<String> complaints = new TreeSet<>();
        int digest = 0;
        for (int i = 0; i < 700; i++) {
            try { digest = digest * 31 + (step.apply(subject, random) + "" + subject).hashCode(); } catch (RuntimeException e) { complaints.add(e.toString().replaceAll("java\\.\\w+\\.", "").replaceAll("\\d+", "N")); }
        }
        System.out.println(name + " " + digest + " " + subject.size());
        complaints.forEach(c -> System.out.println(name + " " + c));
    }

    public static void main(String[] args) {
        for (List<Integer> list : List.<List<Integer>>of(new ArrayList<>(), new LinkedList<>(), new Vector<>(), new CopyOnWriteArrayList<>())) run(list.getClass().getSimpleName(), list, ListWorkout::listStep);
        run("view", new ArrayList<>(List.of(1, 2, 3, 4)).subList(1, 3), ListWorkout::listStep);
        run("fixed", Arrays.asList(1, 2, 3, 4, 5), ListWorkout::listStep);
        run("frozen", List.of(1, 2, 3), ListWorkout::listStep);
        run("copies", Collections.nCopies(3, 1), ListWorkout::listStep);
        run("single", Collections.singletonList(1), ListWorkout::listStep);
        run("empty", Collections.<Integer>emptyList(), ListWorkout::listStep);
        for (Queue<Integer> queue : List.<Queue<Integer>>of(new ArrayDeque<>(), new LinkedList<>(), new PriorityQueue<>(), new PriorityQueue<>(Comparator.comparing(x -> x % 4)))) run(queue.getClass().getSimpleName(), queue, ListWorkout::queueStep);
    }
}
