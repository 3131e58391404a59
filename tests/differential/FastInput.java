import java.io.*;
import java.util.*;

public class FastInput {
    static class Reader {
        final private int BUFFER_SIZE = 1 << 6;
        private DataInputStream din = new DataInputStream(System.in);
        private byte buffer[] = new byte[BUFFER_SIZE];
        private int pointer, filled;

        int nextInt() throws IOException {
            int ret = 0;
            byte c = read();
            while (c <= ' ') c = read();
            boolean neg = (c == '-');
            if (neg) c = read();
            do { ret = ret * 10 + c - '0'; } while ((c = read()) >= '0' && c <= '9');
            return neg ? -ret : ret;
        }

        private byte read() throws IOException {
            if (pointer == filled) { filled = din.read(buffer, pointer = 0, BUFFER_SIZE); if (filled == -1) buffer[0] = -1; }
            return buffer[pointer++];
        }
    }

    static final long INF = (long) 1e18;
    static ArrayList<int[]>[] adj;

    @SuppressWarnings("unchecked")
    public static void main(String args[]) throws Exception {
        Reader in = new Reader();
        PrintWriter out = new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.out)));
        int n = in.nextInt(), m = in.nextInt();
        adj = new ArrayList[n + 1];
        Arrays.setAll(adj, i -> new ArrayList<>());
        while (m-- > 0) {
            int u = in.nextInt(), v = in.nextInt(), w = in.nextInt();
            adj[u].add(new int[]{v, w});
            adj[v].add(new int[]{u, w});
        }
        long[] dist = new long[n + 1];
        Arrays.fill(dist, INF);
        PriorityQueue<long[]> pq = new PriorityQueue<>((a, b) -> a[0] != b[0] ? Long.compare(a[0], b[0]) : (int) (a[1] - b[1]));
        pq.offer(new long[]{dist[1] = 0, 1});
        while (!pq.isEmpty()) {
            long[] cur = pq.poll();
            int u = (int) cur[1];
            if (cur[0] > dist[u]) continue;
            for (int e[] : adj[u]) if (dist[e[0]] > dist[u] + e[1]) pq.add(new long[]{dist[e[0]] = dist[u] + e[1], e[0]});
        }
        for (int i = 1; i <= n; i++) out.print((dist[i] == INF ? -1 : dist[i]) + (i < n ? " " : "\n"));
        Integer[] order = new Integer[n];
        for (int i = 0; i < n; ++i) order[i] = i + 1;
        Arrays.sort(order, Comparator.comparingLong(i -> -dist[i]));
        out.println(Arrays.toString(order));
        out.printf("%.10f%n", Arrays.stream(dist).filter(d -> d < INF).average().orElse(0));
        out.close();
    }
}
