package own;

public class Tools {
    public static final String TAU = "own tau";

    public static String clamp(long value, long low, long high) { return "own clamp"; }
}
