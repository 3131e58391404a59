import java.math.*;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;
import static java.math.BigInteger.*;

public class ExactArithmetic {
    interface Field<F extends Field<F>> { F plus(F o); F times(F o); F negate(); F inverse(); boolean isZero(); default F minus(F o) { return plus(o.negate()); } }

    static final class Fraction extends Number implements Field<Fraction>, Comparable<Fraction> {
        final BigInteger top, bottom;
        Fraction(BigInteger top, BigInteger bottom) {
            BigInteger g = top.gcd(bottom).multiply(valueOf(bottom.signum()));
            this.top = top.divide(g);
            this.bottom = bottom.divide(g);
        }
        static Fraction of(long a, long b) { return new Fraction(valueOf(a), valueOf(b)); }
        public Fraction plus(Fraction o) { return new Fraction(top.multiply(o.bottom).add(o.top.multiply(bottom)), bottom.multiply(o.bottom)); }
        public Fraction times(Fraction o) { return new Fraction(top.multiply(o.top), bottom.multiply(o.bottom)); }
        public Fraction negate() { return new Fraction(top.negate(), bottom); }
        public Fraction inverse() { return new Fraction(bottom, top); }
        public boolean isZero() { return top.equals(ZERO); }
        public int compareTo(Fraction o) { return minus(o).top.signum(); }
        public int intValue() { return (int) longValue(); }
        public long longValue() { return top.divide(bottom).longValueExact(); }
        public float floatValue() { return (float) doubleValue(); }
        public double doubleValue() { return new BigDecimal(top).divide(new BigDecimal(bottom), MathContext.DECIMAL64).doubleValue(); }
        public String toString() { return bottom.equals(ONE) ? top.toString() : top + "/" + bottom; }
    }

    static <F extends Field<F>> F determinant(F[][] m) {
        for (int c = 0; c < m.length; c++)
            for (int r = c + 1; r < m.length; r++) {
                F k = m[r][c].times(m[c][c].inverse());
                F[] pivot = m[c], row = m[r];
                Arrays.setAll(row, j -> row[j].minus(k.times(pivot[j])));
            }
        return IntStream.range(0, m.length).mapToObj(i -> m[i][i]).reduce(F::times).get();
    }

    static BigDecimal arctanOfInverse(int x, MathContext mc) {
        BigDecimal sum = BigDecimal.ZERO, term = BigDecimal.ONE.divide(BigDecimal.valueOf(x), mc);
        for (int k = 1; term.abs().compareTo(BigDecimal.ONE.scaleByPowerOfTen(-mc.getPrecision())) > 0; k += 2) {
            sum = sum.add(term.divide(new BigDecimal(k), mc));
            term = term.divide(BigDecimal.valueOf(-x * x), mc);
        }
        return sum;
    }

    public static void main(String[] args) {
        Fraction[][] hilbert = IntStream.range(0, 6).mapToObj(r -> IntStream.range(0, 6).mapToObj(c -> Fraction.of(1, r + c + 1)).toArray(Fraction[]::new)).toArray(Fraction[][]::new);
        Fraction det = determinant(hilbert);
        System.out.println(det + " " + det.doubleValue() + " " + det.floatValue() + " " + Fraction.of(1000, 3).byteValue() + " " + Collections.min(Arrays.asList(hilbert[1])));
        MathContext mc = new MathContext(60, RoundingMode.HALF_EVEN);
        BigDecimal pi = arctanOfInverse(5, mc).multiply(new BigDecimal(16)).subtract(arctanOfInverse(239, mc).multiply(new BigDecimal("4")), new MathContext(50));
        System.out.printf("%s%n%.20e %s %s%n", pi, pi.pow(40), pi.sqrt(MathContext.DECIMAL128), new BigDecimal(0.1).ulp().toEngineeringString());
        BigInteger p = TWO.pow(89).nextProbablePrime(), q = TEN.pow(30).nextProbablePrime(), e = valueOf(65537), n = p.multiply(q);
        BigInteger secret = new BigInteger("attack!".getBytes()).modPow(e, n);
        System.out.printf("%x %,d %s%n", secret, n.sqrt(), new String(secret.modPow(e.modInverse(p.subtract(ONE).multiply(q.subtract(ONE))), n).toByteArray()));
        System.out.println(Stream.iterate(new BigInteger[] {ZERO, ONE}, f -> new BigInteger[] {f[1], f[0].add(f[1])}).skip(300).findFirst().map(f -> f[0]).get());
        System.out.println(LongStream.rangeClosed(1, 100).parallel().mapToObj(BigInteger::valueOf).reduce(ONE, BigInteger::multiply).toString().chars().map(Character::getNumericValue).sum());
        System.out.println(new BigInteger(70, new Random(1)) + " " + probablePrime(40, new Random(3)).bitLength());
        for (Supplier<?> bad : List.<Supplier<?>>of(() -> Fraction.of(1, 0), () -> BigDecimal.ONE.divide(new BigDecimal(3)), () -> new BigDecimal("1,5"), pi::intValueExact, () -> TWO.modInverse(TEN)))
            try { bad.get(); } catch (ArithmeticException | NumberFormatException x) { System.out.println(x); }
    }
}
