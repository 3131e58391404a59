import java.io.*;
import java.util.*;
import java.util.function.*;

public class JsonWriter {
    interface Json { Object toJson(); }
    record Point(float x, long y, char tag, byte[] raw, Boolean seen) implements Json {
        public Object toJson() { return new TreeMap<String, Object>(Map.of("x", x, "y", y, "tag", tag, "raw", raw)) {{ put("seen", seen); }}; }
    }
    static class Money implements Formattable {
        public void formatTo(Formatter f, int flags, int width, int precision) { f.format((flags & FormattableFlags.ALTERNATE) != 0 ? "%d EUR" : "€%d", width); }
    }

    final Appendable out;
    final Set<Object> path = Collections.newSetFromMap(new IdentityHashMap<>());
    JsonWriter(Appendable out) { this.out = out; }

    void write(Object value, String indent) throws IOException {
        if (!path.add(value)) throw new IOException("cycle", new IllegalArgumentException(String.valueOf(value)));
        if (value instanceof Json j) write(j.toJson(), indent);
        else if (value instanceof Optional<?> o) write(o.orElse(null), indent);
        else if (value == null || value instanceof Number || value instanceof Boolean) out.append(String.valueOf(value));
        else if (value instanceof byte[] bytes) write(Base64.getMimeEncoder(8, new byte[] {'\n'}).encodeToString(bytes), indent);
        else if (value instanceof Object[] array) write(Arrays.asList(array), indent);
        else if (value instanceof Enum<?> e) write(e.name().toLowerCase(), indent);
        else if (value instanceof Map.Entry<?, ?> e) { write(e.getKey() + "", indent); out.append(": "); write(e.getValue(), indent); }
        else if (value instanceof Map<?, ?> || value instanceof Iterable<?>) {
            String brackets = value instanceof Map ? "{}" : "[]", glue = "";
            out.append(brackets, 0, 1);
            for (Object item : value instanceof Map<?, ?> m ? m.entrySet() : (Iterable<?>) value) { out.append(glue).append('\n').append(indent + "\t"); write(item, indent + "\t"); glue = ","; }
            out.append(brackets.charAt(1));
        } else {
            out.append('"');
            for (char c : value.toString().toCharArray())
                out.append(switch (c) { case '"', '\\' -> "\\" + c; case '\n' -> "\\n"; default -> Character.isISOControl(c) || c > 0x7e ? String.format("\\u%04x", (int) c) : String.valueOf(c); });
            out.append('"');
        }
        path.remove(value);
    }

    public static void main(String[] args) throws IOException {
        List<Object> data = new ArrayList<>(Arrays.asList(new Point(1e10f, -1, '\0', "some raw bytes".getBytes(), null), Optional.empty(), new String[][] {{"q\"😀"}, {}}, java.math.RoundingMode.UP, new BitSet() {{ set(2, 5); }}));
        new JsonWriter(System.out).write(data, "");
        try (Formatter f = new Formatter(new StringBuilder("\n"))) { System.out.println(f.format("%5s %#7s", new Money(), new Money())); }
        data.clear();
        data.add(data);
        new JsonWriter(new CharArrayWriter()).write(data, "");
    }
}
