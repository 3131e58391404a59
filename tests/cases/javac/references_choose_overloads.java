// A method reference counts only the constructors that it may call, and an array's `clone` is exact.
import java.util.function.*;

class Token {
    private Token() {}
    Token(int kind) {}
}

class Main {
    static class Count<N extends Integer> {}

    static String make(Supplier<Token> plain) { return "plain"; }
    static String make(IntFunction<Token> byKind) { return "by kind"; }
    static String copy(Runnable dropped) { return "dropped"; }
    static String copy(Supplier<int[]> kept) { return "kept"; }

    public static void main(String[] args) {
        Object count = new Count<>();
        System.out.println(make(Token::new) + ", " + copy(new int[1]::clone));
        System.out.println(count instanceof Count<? extends Integer>);
    }
}
