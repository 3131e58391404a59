import java.util.*;
import java.util.stream.*;

// A working program, halfway through a refactoring.
public class WrongTodoApp {
    enum Priority { LOW, HIGH }
    record Task(long id, String title, Priority priority, Set<String> tags) {}

    interface Repository<T, ID> {
        Optional<T> find(ID id);
        <S extends T> S save(S entity);
        Stream<T> all();
    }

    static class Tasks implements Repository<Task, Long> {
        private final Map<Long, Task> rows = new HashMap<>();
        public Optional<Task> find(Long id) { return rows.get(id); }
        public <S extends Task> S save(S task) { return rows.put(task.id(), task); }
        public Stream<Task> all() { return rows.values(); }
    }

    static Map<Priority, List<String>> titles(Repository<? extends Task, ?> tasks) {
        return tasks.all()
            .sorted(Comparator.comparing(Task::tags))
            .collect(Collectors.groupingBy(Task::priority, Collectors.mapping(Task::title, Collectors.toList())));
    }

    static Set<String> tags(Tasks tasks) {
        return tasks.all()
            .map(Task::tags)
            .filter(tag -> tag.startsWith("#"))
            .collect(Collectors.toSet());
    }

    public static void main(String[] args) {
        Tasks tasks = new Tasks();
        tasks.save(new Task(1, "write", "HIGH", Set.of()));
        tasks.save(new Task(2, "read", Priority.MEDIUM, Set.of()));
        tasks.find(1).ifPresent(System.out::println);
        Task task = tasks.find(1L).orElse("none");
        Repository<?, Long> unknown = tasks;
        unknown.save(task);
        for (Map.Entry<Priority, String> entry : titles(tasks).entrySet()) {
            System.out.println(entry.getKey().title());
        }
        long high = tasks.all()
            .filter(t -> t.priority() == "HIGH")
            .count();
        int low = tasks.all()
            .count();
        String summary = "tasks: "
            + high
            - low;
        tasks.save(
            new Task(
                3,
                42,
                Priority.LOW,
                Set.of()));
    }
}
