import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class MatrixAlgebra {
    record Semiring<T>(T zero, T one, BinaryOperator<T> plus, BinaryOperator<T> times) {}
    static final Semiring<Long> COUNTING = new Semiring<>(0L, 1L, Long::sum, (a, b) -> a * b);
    static final Semiring<Boolean> REACH = new Semiring<>(false, true, Boolean::logicalOr, (a, b) -> a & b);
    static final Semiring<Float> TROPICAL = new Semiring<>(Float.POSITIVE_INFINITY, 0f, Math::min, Float::sum);

    record Matrix<T>(Semiring<T> ring, List<List<T>> rows) {
        static <T> Matrix<T> tabulate(Semiring<T> ring, int n, BiFunction<Integer, Integer, ? extends T> f) {
            return new Matrix<>(ring, IntStream.range(0, n).mapToObj(r -> IntStream.range(0, n).<T>mapToObj(c -> f.apply(r, c)).toList()).toList());
        }
        Matrix<T> times(Matrix<T> o) { return tabulate(ring, rows.size(), (r, c) -> IntStream.range(0, rows.size()).mapToObj(k -> ring.times.apply(rows.get(r).get(k), o.rows.get(k).get(c))).reduce(ring.zero, ring.plus)); }
        Matrix<T> power(int e) { return e == 0 ? tabulate(ring, rows.size(), (r, c) -> r.equals(c) ? ring.one : ring.zero) : e % 2 == 1 ? times(power(e - 1)) : times(this).power(e / 2); }
    }

    static double[] solve(double[][] m) {
        int n = m.length;
        for (int c = 0; c < n; c++) {
            final int column = c;
            Arrays.sort(m, c, n, Comparator.comparingDouble((double[] row) -> Math.abs(row[column])).reversed());
            for (double[] row : m) if (row != m[c]) for (int k = n; k >= c; k--) row[k] -= m[c][k] * row[c] / m[c][c];
        }
        return IntStream.range(0, n).mapToDouble(i -> m[i][n] / m[i][i]).toArray();
    }

    public static void main(String[] args) {
        for (Matrix<?> m : List.of(Matrix.tabulate(COUNTING, 2, (r, c) -> r + c < 2 ? 1L : 0), Matrix.tabulate(REACH, 3, (r, c) -> c == (r + 1) % 3), Matrix.tabulate(TROPICAL, 3, (r, c) -> Math.abs(r * r - c) / 3f)))
            System.out.println(m.power(95).rows() + " " + m.rows.hashCode());
        System.out.println(Arrays.toString(solve(new double[][] {{2, 1, -1, 8}, {-3, -1, 2, -11}, {-2, 1, 2, -3}})) + Arrays.toString(solve(new double[][] {{1, 2, 3}, {2, 4, 7}})));
        int[][][] cube = new int[2][3][];
        cube[1][2] = new int[] {4};
        int[][] pascal = new int[6][];
        for (int r = 0; r < pascal.length; r++) { pascal[r] = r == 0 ? new int[] {1} : Arrays.copyOf(pascal[r - 1], r + 1); for (int c = r; c > 0; ) pascal[r][c] += pascal[r][--c]; }
        System.out.println(Arrays.deepToString(new Object[] {cube, pascal, new char[] {'c'}}) + Arrays.deepEquals(pascal, pascal.clone()) + Stream.of(pascal).flatMapToInt(Arrays::stream).sum());
    }
}
