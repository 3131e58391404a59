import java.io.*;
import java.util.*;
import java.util.function.*;

public class RangeQueries {
    static final int MOD = 1_000_000_007;

    static class SegmentTree<T> {
        private final T[] tree; private final BinaryOperator<T> op; private final int n;
        @SuppressWarnings("unchecked")
        SegmentTree(int n, IntFunction<? extends T> init, BinaryOperator<T> op) {
            tree = (T[]) new Object[(this.n = n) << 1];
            this.op = (a, b) -> a == null ? b : b == null ? a : op.apply(a, b);
            for (int i = 2 * n - 1; i > 0; i--) tree[i] = i >= n ? init.apply(i - n) : op.apply(tree[i << 1], tree[i << 1 | 1]);
        }
        void set(int i, T v) { for (tree[i += n] = v; (i >>= 1) > 0; ) tree[i] = op.apply(tree[2 * i], tree[2 * i + 1]); }
        T query(int l, int r) {
            T left = null, right = null;
            for (l += n, r += n; l < r; l >>= 1, r >>= 1) { if ((l & 1) == 1) left = op.apply(left, tree[l++]); if (r % 2 != 0) right = op.apply(tree[--r], right); }
            return op.apply(left, right);
        }
        T[] leak() { return tree; }
    }

    static long power(long b, long e) { return e == 0 ? 1 : power(b * b % MOD, e / 2) * (e % 2 == 1 ? b : 1) % MOD; }

    public static void main(String[] args) throws IOException {
        StreamTokenizer in = new StreamTokenizer(new BufferedReader(new InputStreamReader(System.in)));
        in.nextToken();
        long[] a = new long[(int) in.nval], fenwick = new long[a.length + 1];
        for (int i = 0; i < a.length; i++) { in.nextToken(); a[i] = (long) in.nval; for (int j = i + 1; j <= a.length; j += j & -j) fenwick[j] += a[i]; }
        var max = new SegmentTree<>(a.length, i -> a[i], Math::max);
        var text = new SegmentTree<String>(a.length, i -> a[i] + ";", String::concat);
        SegmentTree<long[]> affine = new SegmentTree<>(a.length, i -> new long[] {a[i], i}, (f, g) -> new long[] {f[0] * g[0] % MOD, (f[1] * g[0] + g[1]) % MOD});
        BufferedWriter out = new BufferedWriter(new OutputStreamWriter(System.out));
        while (in.nextToken() != StreamTokenizer.TT_EOF) {
            String command = in.sval;
            in.nextToken(); int x = (int) in.nval;
            in.nextToken(); int y = (int) in.nval;
            if (command.equals("set")) { max.set(x, (long) y); text.set(x, "*"); continue; }
            out.write(max.query(x, y) + " " + text.query(x, y) + Arrays.toString(affine.query(x, y)) + " " + power(x + 2, MOD - 2));
            out.newLine();
        }
        out.write(Arrays.toString(fenwick) + Long.toUnsignedString(-fenwick[1] * 0x9E3779B97F4A7C15L, 36) + Long.remainderUnsigned(-1L, MOD) + Long.reverse(fenwick[2]) + System.lineSeparator());
        out.flush();
        out.write("never flushed");
        System.out.println(text.leak().length);
    }
}
