// departure: a NullPointerException from inside the library does not name the JDK's variables
public class NullInsideLibrary {
    public static void main(String[] args) {
        System.out.println("text".concat(null));
    }
}
