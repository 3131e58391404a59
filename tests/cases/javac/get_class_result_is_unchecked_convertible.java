// getClass() of a generic array gives Class<? extends raw[]>, whose cast converts back unchecked.
// flags: --system java
import java.util.*;

@SuppressWarnings("unchecked")
class Main {
    static List<String>[] sameKind(List<String>[] model, Object other) { return model.getClass().cast(other); }

    public static void main(String[] args) {
        List<String>[] shelves = new List[] {List.of("jam")};
        System.out.println(sameKind(shelves, shelves.clone())[0]);
    }
}
