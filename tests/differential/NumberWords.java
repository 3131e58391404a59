import java.util.*;
import java.util.stream.*;

public class NumberWords {
    enum Roman { M(1000), CM(900), D(500), CD(400), C(100), XC(90), L(50), XL(40), X(10), IX(9), V(5), IV(4), I(1); final int value; Roman(int v) { value = v; } }
    static final NavigableMap<Long, String> NAMES = new TreeMap<>();
    static {
        long n = 0;
        for (String w : "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen".split(" ")) NAMES.put(n++, w);
        for (String w : new String[] {"twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety", "hundred"}) { NAMES.put(n, w); n += 10; }
        n = 1;
        for (String w : List.of("thousand", "million", "billion")) NAMES.put(n *= 1e3, w);
    }

    static String words(long n) {
        var unit = NAMES.floorEntry(n);
        long k = unit.getKey();
        if (k < 100) return unit.getValue() + (n == k ? "" : "-" + words(n - k));
        return words(n / k) + ' ' + unit.getValue() + (n % k > 0 ? " " + words(n % k) : "");
    }
    static String roman(int n) { var sb = new StringBuilder(); for (Roman r : Roman.values()) for (; n >= r.value; n -= r.value) sb.append(r); return sb.toString(); }
    static boolean luhn(String s) { int[] d = s.chars().filter(Character::isDigit).map(c -> Character.digit(c, 10)).toArray(); return IntStream.range(0, d.length).map(i -> (d.length - i) % 2 == 0 ? d[i] * 2 % 10 + d[i] / 5 : d[i]).sum() % 10 == 0; }
    static String bytes(long n) { int unit = (63 - Long.numberOfLeadingZeros(n | 1)) / 10; return unit == 0 ? n + " B" : String.format("%.1f %siB", (double) n / (1L << unit * 10), " KMGTPE".charAt(unit)); }

    public static void main(String[] args) {
        LongStream.of(0, 42, 1_000_001, Integer.MAX_VALUE).mapToObj(NumberWords::words).map(s -> Character.toTitleCase(s.charAt(0)) + s.substring(1)).forEach(System.out::println);
        System.out.println(IntStream.range(1, 2000).mapToObj(NumberWords::roman).max(Comparator.comparingInt(String::length)).get() + luhn("4539 1488 0343 6467") + luhn("٤٢"));
        System.out.println(LongStream.iterate(1, n -> n > 0 && n < Long.MAX_VALUE / 999, n -> n * 999).mapToObj(NumberWords::bytes).collect(Collectors.joining(", ")));
        for (String s : new String[] {"+12", "-0", " 1", "1e3", "0x1F", "1f", "1_0", "२३", "NaN", ".5", "2147483648", "-Infinity", "0x1p4", "010"}) {
            List<Object> row = new ArrayList<>();
            for (java.util.function.Function<String, Object> parse : List.<java.util.function.Function<String, Object>>of(Integer::valueOf, Long::decode, Float::valueOf, t -> Short.parseShort(t, 16), java.math.BigDecimal::new, java.math.BigInteger::new))
                try { row.add(parse.apply(s)); } catch (NumberFormatException e) { row.add(e.getMessage()); }
            System.out.println(row);
        }
        words(-1);
    }
}
