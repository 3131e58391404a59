// departure: a varargs array keeps every part of the type that inference found for its elements
public class VarargsOfUnion {
    @SafeVarargs static <T> T[] array(T... items) { return items; }

    public static void main(String[] args) {
        System.out.println(array(1, 2.5).getClass().getSimpleName());
    }
}
