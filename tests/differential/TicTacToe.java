import java.io.*;
import java.util.*;
import java.util.stream.*;

public class TicTacToe {
    enum Mark { X, O; Mark other() { return values()[1 - ordinal()]; } }
    static final int[][] LINES = {{0, 1, 2}, {3, 4, 5}, {6, 7, 8}, {0, 3, 6}, {1, 4, 7}, {2, 5, 8}, {0, 4, 8}, {2, 4, 6}};

    record Board(List<Mark> cells, Mark turn) {
        private static final Map<Board, Integer> SCORES = new HashMap<>();
        Board() { this(Collections.nCopies(9, null), Mark.X); }
        boolean lost() { return Arrays.stream(LINES).anyMatch(l -> Arrays.stream(l).allMatch(i -> cells.get(i) == turn.other())); }
        IntStream moves() { return lost() ? IntStream.empty() : IntStream.range(0, 9).filter(i -> cells.get(i) == null); }
        Board play(int i) { var next = new ArrayList<>(cells); if (next.set(i, turn) != null) throw new IllegalArgumentException("taken"); return new Board(next, turn.other()); }
        int score() {
            Integer known = SCORES.get(this);
            if (known == null) SCORES.put(this, known = moves().map(i -> -play(i).score()).max().orElse(lost() ? -1 : 0));
            return known;
        }
        @Override public String toString() { return cells.stream().map(m -> m == null ? "." : m.name()).collect(Collectors.joining()).replaceAll("(...)", "$1\n"); }
    }

    public static void main(String[] args) throws IOException {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
        Board board = new Board();
        while (board.moves().findAny().isPresent()) {
            Board now = board;
            if (now.turn == Mark.O) { System.out.print(board = now.moves().mapToObj(now::play).min(Comparator.comparing(Board::score)).get()); continue; }
            System.out.print("row col? ");
            try {
                int[] at = Arrays.stream(in.readLine().trim().split(" +")).mapToInt(Integer::parseInt).toArray();
                board = board.play(at[0] * 3 + at[1]);
            } catch (IllegalArgumentException | IndexOutOfBoundsException e) { System.out.println(e); }
        }
        System.out.println((board.lost() ? board.turn.other() + " wins" : "draw") + " " + Board.SCORES.size());
    }
}
