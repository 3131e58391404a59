package own;

public class IO {
    public static final String NAME = "own class";
}
