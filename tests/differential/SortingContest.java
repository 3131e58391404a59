import java.util.*;
import java.util.function.*;

public class SortingContest {
    static long comparisons;

    static <T> void insertion(T[] a, Comparator<? super T> c) { for (int i = 1, j; i < a.length; i++) { T x = a[i]; for (j = i; j > 0 && c.compare(a[j - 1], x) > 0; j--) a[j] = a[j - 1]; a[j] = x; } }
    static <T> void swap(T[] a, int i, int j) { T t = a[i]; a[i] = a[j]; a[j] = t; }
    static <T> void quick(T[] a, int lo, int hi, Comparator<? super T> c) {
        if (lo >= hi) return;
        T pivot = a[lo + hi >>> 1];
        int i = lo, j = hi;
        while (i <= j) { while (c.compare(a[i], pivot) < 0) i++; while (c.compare(a[j], pivot) > 0) j--; if (i <= j) swap(a, i++, j--); }
        quick(a, lo, j, c); quick(a, i, hi, c);
    }
    static <T> void heap(T[] a, Comparator<? super T> c) { Queue<T> q = new PriorityQueue<>(c); Collections.addAll(q, a); Arrays.setAll(a, i -> q.poll()); }
    static <T> void tree(T[] a, Comparator<? super T> c) { Set<T> s = new TreeSet<>(c); s.addAll(Arrays.asList(a)); s.toArray(a); }

    public static void main(String[] args) {
        Map<String, BiConsumer<Integer[], Comparator<Integer>>> sorts = new LinkedHashMap<>();
        sorts.put("insertion", SortingContest::insertion);
        sorts.put("quick", (a, c) -> quick(a, 0, a.length - 1, c));
        sorts.put("heap", SortingContest::heap);
        sorts.put("tree", SortingContest::tree);
        sorts.put("library", Arrays::sort);
        for (int size : new int[] {5, 31, 32, 100, 1000}) {
            Integer[] data = new Random(size).ints(0, 1 << 20).distinct().limit(size).boxed().toArray(Integer[]::new);
            sorts.forEach((name, sort) -> {
                Integer[] copy = data.clone();
                comparisons = 0;
                long start = System.nanoTime();
                sort.accept(copy, (a, b) -> { comparisons++; return a.compareTo(b); });
                if (System.nanoTime() < start) throw new IllegalStateException();
                if (size < 32 || !name.equals("library")) System.out.printf("%-10s %5d %,8d %x%n", name, size, comparisons, Arrays.hashCode(copy));
            });
        }
        double[] odd = {0.0, Double.NaN, -0.0, Double.NEGATIVE_INFINITY, 1e-310};
        Arrays.sort(odd);
        String[] words = {"b", "A", "é", "a", "B", "_", "Z"};
        Arrays.sort(words, 1, 7, String.CASE_INSENSITIVE_ORDER.reversed());
        System.out.println(Arrays.toString(odd) + Arrays.toString(words) + Arrays.compare(new int[] {1, 2}, new int[] {1, 2, 3, 4}) + "apple".compareTo("apricot") + "a".compareToIgnoreCase("ABC"));
    }
}
