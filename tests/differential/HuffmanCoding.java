import java.io.*;
import java.util.*;

public class HuffmanCoding {
    sealed static abstract class Tree implements Comparable<Tree> permits Leaf, Fork {
        final int weight;
        Tree(int weight) { this.weight = weight; }
        public int compareTo(Tree o) { return Integer.compare(weight, o.weight); }
    }
    static final class Leaf extends Tree { final byte symbol; Leaf(byte s, int w) { super(w); symbol = s; } }
    static non-sealed class Fork extends Tree { final Tree zero, one; Fork(Tree a, Tree b) { super(a.weight + b.weight); zero = a; one = b; } }

    static class BitOutput extends FilterOutputStream {
        private byte pending; private int used;
        BitOutput(OutputStream out) { super(out); }
        void bit(boolean b) throws IOException { pending |= (b ? 1 : 0) << 7 - used; if (++used == Byte.SIZE) flush(); }
        @Override public void flush() throws IOException { if (used > 0) out.write(pending); used = pending = 0; }
    }

    static void codes(Tree t, StringBuilder path, SortedMap<Byte, String> into) {
        if (!(t instanceof Fork fork)) { into.put(((Leaf) t).symbol, path.toString()); return; }
        codes(fork.zero, path.append(0), into);
        path.setCharAt(path.length() - 1, '1');
        codes(fork.one, path, into);
        path.setLength(path.length() - 1);
    }

    static long crc(byte[] data) {
        int crc = ~0;
        for (byte b : data) { crc ^= b & 0xff; for (int k = 8; k --> 0; ) crc = crc >>> 1 ^ 0xEDB88320 & -(crc & 1); }
        return Integer.toUnsignedLong(~crc);
    }

    public static void main(String[] args) throws IOException {
        byte[] data = "she sells sea shells — by the sea shore".getBytes(java.nio.charset.StandardCharsets.UTF_8);
        Map<Byte, Integer> counts = new HashMap<>();
        for (Byte b : data) counts.compute(b, (k, n) -> n == null ? 1 : n + 1);
        PriorityQueue<Tree> queue = new PriorityQueue<>();
        counts.forEach((b, n) -> queue.add(new Leaf(b, n)));
        while (queue.size() > 1) queue.add(new Fork(queue.poll(), queue.poll()));
        TreeMap<Byte, String> table = new TreeMap<>();
        codes(queue.peek(), new StringBuilder(), table);
        System.out.println(table.headMap((byte) 'c') + " " + table.tailMap((byte) 's', false));
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (BitOutput out = new BitOutput(packed)) { for (byte b : data) for (char c : table.get(b).toCharArray()) out.bit(c == '1'); }
        for (byte b : packed.toByteArray()) System.out.printf("%02x", b);
        BitSet bits = BitSet.valueOf(packed.toByteArray());
        System.out.printf("%n%d %d %s %08X %32s%n", bits.cardinality(), bits.length(), bits.get(3, 20), crc(data), Long.toBinaryString(crc(data)));
        var restored = new ByteArrayOutputStream();
        Tree at = queue.peek();
        for (int i = 0; restored.size() < data.length; i++)
            if ((at = bits.get(i ^ 7) ? ((Fork) at).one : ((Fork) at).zero) instanceof Leaf leaf) { restored.write(leaf.symbol); at = queue.peek(); }
        System.out.println(restored.toString("UTF-8") + Arrays.equals(data, restored.toByteArray()) + counts.values().stream().mapToDouble(n -> -n * Math.log((double) n / data.length) / Math.log(2)).sum());
    }
}
