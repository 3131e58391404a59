// departure: threads are out of scope
import java.util.*;

// Contest programs start one thread only to get a deep stack.
public class ThreadedMain implements Runnable {
    static int[] parent = new int[50_000];
    static int depth(int node) { return node == 0 ? 0 : 1 + depth(parent[node]); }

    public void run() {
        Arrays.setAll(parent, i -> Math.max(0, i - 1));
        System.out.println(depth(parent.length - 1));
    }

    public static void main(String[] args) {
        new Thread(null, new ThreadedMain(), "deep", 1 << 26).start();
    }
}
