public class WrongLiterals {
    public static void main(String[] args) {
        int population = 8000000000;
        int month = 09;
        String path = "C:\data";
        float tiny = 1e-60f;
        int grouped = 1_000_;
        char empty = '';
        int smallest = -2147483648, beyond = 2147483648;
        System.out.println(population);
    }
}
