import java.util.*;
import java.util.concurrent.atomic.*;
import java.util.stream.*;

public class Sieves {
    static BitSet primesBelow(int limit) {
        BitSet primes = new BitSet(limit);
        primes.set(2, limit);
        for (int p = 2; p * p < limit; p = primes.nextSetBit(p + 1)) for (int m = p * p; m < limit; m += p) primes.clear(m);
        return primes;
    }

    static Map<Long, Integer> factor(long n) {
        Map<Long, Integer> powers = new LinkedHashMap<>();
        for (long p = 2; n > 1; p = p * p > n ? n : p + 1) for (; n % p == 0; n /= p) powers.merge(p, 1, Integer::sum);
        return powers;
    }

    static boolean subsetSum(int[] items, int target) {
        java.math.BigInteger reachable = java.math.BigInteger.ONE;
        for (int item : items) reachable = reachable.or(reachable.shiftLeft(item));
        return reachable.testBit(target);
    }

    public static void main(String[] args) {
        BitSet primes = primesBelow(20_000), shifted = primes.get(2, 20_000);
        shifted.and(primes);
        System.out.println(primes.cardinality() + " " + shifted.cardinality() + " " + primes.previousSetBit(9999) + " " + primes.size() + " " + primes.hashCode() + shifted.stream().limit(5).boxed().toList());
        System.out.println(factor(600851475143L) + " " + factor(1L << 40).entrySet() + subsetSum(new int[] {3, 34, 4, 12, 5, 2}, 30));
        AtomicInteger index = new AtomicInteger();
        System.out.println(primes.stream().limit(10).boxed().collect(Collectors.groupingBy(p -> index.getAndIncrement() / 4)).values());
        System.out.println(IntStream.range(2, 3000).parallel().filter(n -> IntStream.range(1, n / 2 + 1).filter(d -> n % d == 0).sum() == n).mapToObj(Integer::toBinaryString).collect(Collectors.toList()));
        System.out.println(IntStream.rangeClosed(1, 20).boxed().flatMap(a -> IntStream.rangeClosed(a, 20).mapToObj(b -> new double[] {a, b, Math.hypot(a, b)})).filter(t -> t[2] % 1 == 0).map(Arrays::toString).collect(Collectors.joining()));
        AtomicLong best = new AtomicLong(Long.MIN_VALUE);
        LongStream.range(100, 300).flatMap(a -> LongStream.range(a, 300).map(b -> a * b)).filter(n -> new StringBuilder().append(n).reverse().toString().equals("" + n)).forEach(n -> best.accumulateAndGet(n, Long::max));
        System.out.println(best);
    }
}
