import java.util.*;

public class WrongSemicolon {
    public static void main(String[] args) {
        List<Integer> squares = new ArrayList<>()
        for (int i = 0; i < 5; i++) {
            squares.add(i * i);
        }
        System.out.println("squares: " + squares;
        int total = 0;
        for (int square : squares) total += square;
        System.out.println(total)
    }
}
