import java.util.*;
import java.util.function.*;
import java.util.regex.*;
import java.util.stream.*;

public class Spreadsheet {
    record Ref(char column, int row) {
        static Ref of(String s) { return new Ref(s.charAt(0), Integer.parseInt(s, 1, s.length(), 10)); }
        Stream<Ref> to(Ref end) { return IntStream.rangeClosed(column, end.column).boxed().flatMap(c -> IntStream.rangeClosed(row, end.row).mapToObj(r -> new Ref((char) (int) c, r))); }
    }
    static final Map<String, ToDoubleFunction<DoubleStream>> FUNCTIONS = Map.ofEntries(
        Map.entry("SUM", DoubleStream::sum), Map.entry("COUNT", DoubleStream::count),
        Map.entry("AVG", s -> s.average().orElse(Double.NaN)), Map.entry("MAX", s -> s.max().orElseThrow()));

    final Map<Ref, String> cells = new HashMap<>();
    final Set<Ref> visiting = new LinkedHashSet<>();

    double value(Ref ref) {
        if (!visiting.add(ref)) throw new IllegalStateException("cycle " + visiting);
        try { return parse(cells.getOrDefault(ref, "0")); } finally { visiting.remove(ref); }
    }

    double parse(String text) {
        return new Object() {
            final Scanner in = new Scanner(text);
            final Deque<String> tokens = in.findAll("[A-Z]+\\d*|\\d*\\.?\\d+|\\S").map(MatchResult::group).collect(Collectors.toCollection(ArrayDeque::new));
            boolean eat(String t) { return t.equals(tokens.peek()) && tokens.poll() != null; }
            double sum() { for (double x = product(); ; ) if (eat("+")) x += product(); else if (eat("-")) x -= product(); else return x; }
            double product() { for (double x = atom(); ; ) if (eat("*")) x *= atom(); else if (eat("/")) x /= atom(); else if (eat("%")) x %= atom(); else return x; }
            double atom() {
                if (eat("-")) return -atom();
                double x;
                String t = tokens.removeFirst();
                if (t.equals("(")) { x = sum(); eat(")"); }
                else if (FUNCTIONS.containsKey(t) && eat("(")) {
                    Ref from = Ref.of(tokens.pop()); eat(":");
                    x = FUNCTIONS.get(t).applyAsDouble(from.to(Ref.of(tokens.pop())).filter(cells::containsKey).mapToDouble(Spreadsheet.this::value));
                    eat(")");
                } else x = Character.isUpperCase(t.codePointAt(0)) ? value(Ref.of(t)) : Double.parseDouble(t);
                return eat("^") ? Math.pow(x, atom()) : x;
            }
        }.sum();
    }

    public static void main(String[] args) {
        Spreadsheet sheet = new Spreadsheet();
        for (String line : "A1=.1;A2=0.2;A3=A1+A2;A4=SUM(A1:A3);B1=2^-3^2;B2=AVG(A1:B1)*-(4%3);B3=1/0;B4=COUNT(A1:B3);C1=C2;C2=C1;C3=MAX(Z1:Z2);C4=1+;D1=$;D2=Ax;D3=2^.5*10^7".split(";"))
            sheet.cells.put(Ref.of(line.substring(0, 2)), line.substring(line.indexOf('=') + 1));
        for (Ref ref : sheet.cells.keySet()) {
            String shown;
            try { double v = sheet.value(ref); shown = v == Math.rint(v) && !Double.isInfinite(v) ? Long.toString((long) v) : v + String.format(" %10.4g", v); }
            catch (RuntimeException e) { shown = e.toString(); }
            System.out.println(ref + "\t" + shown);
        }
    }
}
