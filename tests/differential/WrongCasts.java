import java.io.*;
import java.util.*;

public class WrongCasts {
    sealed interface Coin permits Head, Tail {}
    record Head() implements Coin {}
    record Tail() implements Coin {}
    static class Box<T> {}
    static class IntBox extends Box<Integer> {}

    static <T, N extends Number> void casts(Object o, T t, N n, Integer i, long l, Coin coin, Box<String> box, List<? extends Number> numbers, int[] ints, Number[] array, Comparable<String> text) {
        String a = (String) n;
        String b = (String) t;
        Long c = (Long) i;
        long d = (long) i;
        short e = (short) i;
        Integer f = (Integer) l;
        int g = (int) o;
        int h = (int) n;
        int k = (int) text;
        boolean m = (boolean) l;
        Runnable p = (Runnable) coin;
        IntBox q = (IntBox) box;
        List<String> r = (List<String>) numbers;
        List<Integer> s = (List<Integer>) numbers;
        Set<Integer> u = (Set<Integer>) numbers;
        long[] v = (long[]) ints;
        Object[] w = (Object[]) ints;
        Serializable x = (Serializable) ints;
        Runnable y = (Runnable) ints;
        String[] z = (String[]) array;
        Comparable<?>[] aa = (Comparable<?>[]) array;
        T bb = (T) l;
        Double cc = (Double) 1;
        Object dd = (Comparable<Long>) l;
        boolean ee = coin == box, ff = o == 1;
        boolean gg = ints == array;
        boolean hh = i == 1L;
        boolean ii = null == l;
        Object jj = (Runnable & Comparable<String>) () -> {};
        Object kk = (Runnable & Serializable) () -> {};
    }

    public static void main(String[] args) {}
}
