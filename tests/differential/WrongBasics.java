import java.util.*;

public class WrongBasics {
    int count;
    void help() {}
    static void nothing() { return 1; }
    static int something() { return; }

    public static void main(String[] args) {
        int n = "5";
        String s = 'c';
        char c = "c";
        float f = 1.5;
        long big = 1 << 40, fine = 'a';
        byte b = 128;
        short h = 1; h = h + 1;
        boolean flag = 1;
        Long boxed = 1;
        Double d = 1f;
        Character ch = 65; Byte by = 'a';
        if (n = 3) {}
        while (n) {}
        count++;
        help();
        System.out.println(nothing());
        System.out.println(args.length());
        System.out.println(s.length);
        System.out.println(s[0]);
        System.out.println(args[1L]);
        system.out.println("x");
        System.out.printline("x");
        string t = "";
        int n = 2;
        n.toString();
        boolean same = s == n;
        boolean other = boxed == d;
        s -= "a";
        n += "a";
        flag = !n;
        flag = 1 < n < 3;
        n = flag ? 1 : "no";
        n = Math.pow(2, 3);
        n = Math.round(2.5);
        n = (int) "3";
        n = null;
        5++;
        args.length = 0;
        int[] grid = new int[2][2];
        int[] values = {1, 2.0};
        int single = {1};
        for (char each : s) {}
        for (int i = 0; i < 1; i++) {} i++;
        List<Integer> list = new List<>();
        list[0] = 1;
        Scanner in = Scanner(System.in);
        throw "failure";
    }
}
