import java.util.*;
import java.util.stream.*;

public class SudokuAndQueens {
    static final int N = 9, ALL = 0b1_1111_1111;
    static int rows[] = new int[N], cols[] = new int[N], boxes[][] = new int[3][3], steps;

    static void toggle(int r, int c, int bit) { rows[r] ^= bit; cols[c] ^= bit; boxes[r / 3][c / 3] ^= bit; }

    static boolean solve(char[][] grid) {
        steps++;
        int bestR = -1, bestC = -1, best = 0;
        search:
        for (int r = 0; r < N; r++)
            for (int c = 0; c < N; c++) {
                if (grid[r][c] != '.') continue;
                int free = ~(rows[r] | cols[c] | boxes[r / 3][c / 3]) & ALL;
                if (bestR < 0 || Integer.bitCount(free) < Integer.bitCount(best)) { bestR = r; bestC = c; best = free; }
                if ((free & free - 1) == 0) break search;
            }
        if (bestR < 0) return true;
        for (int bit; (bit = Integer.lowestOneBit(best)) != 0; best -= bit) {
            grid[bestR][bestC] = Character.forDigit(Integer.numberOfTrailingZeros(bit) + 1, 10);
            toggle(bestR, bestC, bit);
            if (solve(grid)) return true;
            toggle(bestR, bestC, bit);
        }
        grid[bestR][bestC] = '.';
        return false;
    }

    static Stream<List<Integer>> queens(int size, int row) {
        return row == 0 ? Stream.of(Collections.emptyList()) : queens(size, row - 1).flatMap(placed -> IntStream.range(0, size)
            .filter(c -> IntStream.range(0, placed.size()).noneMatch(r -> placed.get(r) == c || Math.abs(placed.get(r) - c) == placed.size() - r))
            .mapToObj(c -> Stream.of(placed, List.of(c)).flatMap(List::stream).collect(Collectors.toList())));
    }

    public static void main(String... args) {
        String puzzle = "..9748...7.........2.1.9.....7...24..64.1.59..98...3.....8.3.2.........6...2759..";
        char[][] grid = Arrays.stream(puzzle.split("(?<=\\G.{9})")).map(String::toCharArray).toArray(char[][]::new);
        for (int i = 0; i < 81; i++) if (Character.isDigit(puzzle.charAt(i))) toggle(i / 9, i % 9, 1 << puzzle.charAt(i) - '1');
        System.out.println(solve(grid) + " after " + steps);
        Arrays.stream(grid).map(String::new).map(s -> s.replaceAll("...(?!$)", "$0|")).forEach(System.out::println);
        System.out.println(Arrays.deepHashCode(grid) + " " + Arrays.deepToString(boxes));
        System.out.println(IntStream.rangeClosed(1, 7).mapToLong(n -> queens(n, n).count()).boxed().toList());
        queens(8, 8).findFirst().ifPresentOrElse(q -> q.forEach(c -> System.out.println("·".repeat(c) + '♛' + "·".repeat(7 - c))), () -> System.out.println("none"));
    }
}
