// A body that Java's choices refuse is checked with the paper's, and its neighbours keep Java's.
import java.io.IOException;
import java.text.ParseException;
import java.util.*;

class Main {
    interface Pet {}
    record Cat() implements Pet {}
    record Dog() implements Pet {}
    record Bird() implements Pet {}
    interface Task<X extends Exception> { void run() throws X; }

    static <X extends Exception> void perform(Task<X> task) throws X { task.run(); }

    static String needsUnion(boolean flag) {
        return switch (List.of(new Cat(), new Dog()).get(flag ? 0 : 1)) {
            case Cat cat -> "cat";
            case Dog dog -> "dog";
        };
    }

    static String needsUnionOfExceptions(boolean flag) {
        try {
            perform(() -> {
                if (flag) throw new IOException("disk");
                throw new ParseException("text", 0);
            });
            return "done";
        } catch (IOException | ParseException e) {
            return e.getMessage();
        }
    }

    static Object needsJava() {
        var pets = new ArrayList<>(List.of(new Cat(), new Dog()));
        pets.add(new Bird());
        return new Object() {
            public String toString() {
                return pets + switch (pets.isEmpty() ? new Cat() : new Dog()) {
                    case Cat cat -> " cat";
                    case Dog dog -> " dog";
                };
            }
        };
    }

    public static void main(String[] args) {
        System.out.println(needsUnion(false) + " " + needsUnionOfExceptions(true) + " " + needsJava());
    }
}
