import java.util.*;

public class TableOfConstants {
    static final byte SMALL = 1 << 6; static final char LETTER = 'a' + 2; static final long BIG = 1L << 40 | 0xFFFF_FFFFL; static final float THIRD = 1 / 3f;
    static final String NAME = "v" + SMALL + LETTER + BIG + THIRD + 1e100 + (SMALL > 3) + (char) (LETTER + 1) + (LETTER + 1) + (int) THIRD + -0.0 + 1.0e-4f + 100.0f / 0;
    static final int MASK = ~0 >>> 4 ^ 07_7 & 0b1010, CAST = (int) (byte) 0xF0 + (short) 70000 + (char) -1 + (int) 3.99e10 + (byte) 1e3 + (int) 'a' % -7;
    interface Flags { int READ = 1, WRITE = READ << 1, ALL = READ | WRITE; boolean DEBUG = ALL > 5 && 1 / 1 == 1; }

    static String kind(int flags) {
        final int none = 0;
        switch (flags) { case none: return "none"; case Flags.READ: case Flags.WRITE: return "one"; case Flags.ALL: return "all"; case LETTER: return "letter"; case Integer.MIN_VALUE: case Integer.MAX_VALUE: return "edge"; case Flags.DEBUG ? 4 : 5: return "five"; }
        return "other";
    }
    static int bucket(String s) { return switch (s) { case "Aa" -> 1; case "BB" -> 2; case "", NAME -> 3; default -> { int n = 0; for (char c : s.toCharArray()) { if (c == '!') yield -n; n++; } try { yield Integer.parseInt(s); } catch (NumberFormatException e) { yield n; } finally { n = 0; } } }; }

    public static void main(String[] args) {
        System.out.println(NAME + " " + MASK + " " + CAST + " " + Long.MIN_VALUE % -1 + " " + 5 % 0.0 + " " + (Double.NaN != Double.NaN) + (0.1f == 0.1) + (long) 1e19f + " " + (float) Long.MAX_VALUE + " " + 9007199254740993L * 1.0);
        for (int n : new int[] {0, 2, 3, 99, 5, 4, 1 << 31}) System.out.print(kind(n) + " ");
        System.out.println(Arrays.stream(new String[] {"BB", "Aa", "C#", NAME, "ab!", "12"}).map(TableOfConstants::bucket).toList());
        byte b = SMALL; short s = LETTER; char c = SMALL; Byte boxed = 'a' - 90; Character letter = 98; Short h = SMALL; long l = 5; float f = BIG; double d = THIRD; Integer counter = 0; Double real = 1.0;
        b <<= 1; s *= s * s; c -= 65; l <<= 65; l /= 0.3; f++; d %= .25f; counter += letter; counter <<= 2L; real /= counter--; b >>>= 1; c >>= 8; boxed++; letter--;
        System.out.println(b + " " + s + " " + (int) c + " " + l + " " + f + " " + d + " " + counter + " " + real + boxed + letter + h + ~b + -c + (b ^ c) + (s > 0 ^ l > 0));
        System.out.println(Objects.hash(b, s, c, l, f, d, true, "s", null, List.of(1L << 33)) + " " + Character.MAX_VALUE * 1 + Byte.MIN_VALUE + Short.toUnsignedInt(s) + Float.floatToIntBits(f) + Integer.toOctalString(-8) + Integer.toString(-255, 16) + Integer.highestOneBit(1000) + Integer.signum(s));
        System.out.println(1 / (Flags.DEBUG ? 1 : 0));
    }
}
