// A standalone reference conditional has the least upper bound of its branches as its type.
// flags: --system java
import java.util.*;

class Main {
    static class Light { public String toString() { return getClass().getSimpleName(); } }
    static class Red extends Light {}
    static class Green extends Light {}
    static class Amber extends Light {}

    public static void main(String[] args) {
        var light = args.length > 0 ? new Red() : new Green();
        System.out.println(light);
        light = new Amber();
        System.out.println(light);
    }
}
