public class WrongBraces {
    static int largest(int[] values) {
        int best = values[0];
        for (int value : values) {
            if (value > best); {
                best = value;
            } else {
                System.out.println("smaller");
            }
        }
        return best;
    }

    public static void main(String[] args) {
        if (args.length > 0) int n = 1;
        largest(new int[] {1, 2}) + 1;
        try { largest(null); }
        int[] sized = new int[2] {1, 2};
    }
}
