import static java.lang.Math.*;

import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class Physics {
    record Complex(double re, double im) {
        static Complex polar(double r, double angle) { return new Complex(r * cos(angle), r * sin(angle)); }
        Complex plus(Complex o) { return new Complex(re + o.re, im + o.im); }
        Complex times(Complex o) { return new Complex(fma(re, o.re, -im * o.im), re * o.im + im * o.re); }
        double abs() { return hypot(re, im); }
    }

    static Complex[] fft(Complex[] x) {
        int n = x.length;
        if (n == 1) return x;
        Complex[][] half = IntStream.range(0, 2).mapToObj(p -> fft(IntStream.iterate(p, i -> i < n, i -> i + 2).mapToObj(i -> x[i]).toArray(Complex[]::new))).toArray(Complex[][]::new);
        Complex[] out = x.clone();
        Arrays.parallelSetAll(out, k -> half[0][k % (n / 2)].plus(Complex.polar(1, -2 * PI * k / n).times(half[1][k % (n / 2)])));
        return out;
    }

    static double simpson(DoubleUnaryOperator f, double a, double b, int n) {
        double h = (b - a) / n;
        return h / 3 * IntStream.rangeClosed(0, n).mapToDouble(i -> f.applyAsDouble(a + i * h) * (i % n == 0 ? 1 : 2 << (i & 1))).sum();
    }

    static strictfp float bounce(float height) { float t = 0, v = 0; for (float y = height; y > 0; t += .01f) y += (v -= 9.81F * .01f) * .01f; return t; }

    public static void main(String[] args) {
        Complex[] signal = DoubleStream.iterate(0, t -> t + PI / 4).limit(8).mapToObj(t -> new Complex(sin(t) + .5 * cos(3 * t), 0)).toArray(Complex[]::new);
        System.out.println(Stream.of(fft(signal)).map(c -> "%.3f".formatted(c.abs())).toList() + " " + signal[1]);
        Map<String, DoubleUnaryOperator> functions = new LinkedHashMap<>();
        functions.put("exp", Math::exp); functions.put("log1p", Math::log1p); functions.put("tanh", Math::tanh); functions.put("cbrt", Math::cbrt);
        functions.put("gauss", ((DoubleUnaryOperator) Math::exp).compose(x -> -x * x)); functions.put("atan", StrictMath::atan); functions.put("abs", Math::abs);
        functions.forEach((name, f) -> System.out.println(name + " " + simpson(f, 0, 2, 100) + " " + f.applyAsDouble(0.7) + " " + (float) f.applyAsDouble(1e-5)));
        System.out.println(bounce(10) + " " + toDegrees(atan2(-1, -1)) + " " + toRadians(30) + " " + sin(toRadians(30)) + " " + tan(PI / 4) + " " + acos(2) + " " + log10(1000) + " " + pow(1.05, 30) + " " + exp(1));
        System.out.println(ulp(1f) + " " + nextUp(1.0) + " " + signum(-0.0) + " " + copySign(3, -1) + " " + IEEEremainder(11, 4) + " " + scalb(1, 10) + " " + ceil(-.5) + " " + floorMod(-7L, 3) + " " + round(2.5f) + " " + max(1, 2L) + " " + Double.MIN_VALUE + Float.MAX_VALUE);
        double lat1 = toRadians(51.5), lat2 = toRadians(40.7), a = pow(sin((lat2 - lat1) / 2), 2) + cos(lat1) * cos(lat2) * pow(sin(toRadians(-73.9) / 2), 2);
        System.out.println(2 * 6371 * asin(sqrt(a)) + " " + Double.toHexString(a) + " " + new Random(1).doubles(1000, -1, 1).map(x -> x * x).summaryStatistics());
        for (double y = -1; y <= 1; y += 0.25, System.out.println())
            for (double x = -2; x < .6; x += 0.0625) {
                Complex c = new Complex(x, y);
                System.out.print(" .:-=+*#%@".charAt((int) Stream.iterate(c, z -> z.times(z).plus(c)).limit(27).takeWhile(z -> z.abs() < 2).count() / 3));
            }
        System.out.println(toIntExact(round(1e10)));
    }
}
