import java.util.*;
import java.util.function.*;

public class TextEditor {
    interface Command { Command apply(StringBuilder text); }
    record Insert(int at, CharSequence what) implements Command { public Command apply(StringBuilder t) { t.insert(at, what); return new Delete(at, at + what.length()); } }
    record Delete(int from, int to) implements Command { public Command apply(StringBuilder t) { var undo = new Insert(from, t.subSequence(from, to)); t.delete(from, to); return undo; } }
    record Macro(List<Command> steps) implements Command {
        Macro { steps = List.copyOf(steps); }
        Macro(Command... steps) { this(Arrays.asList(steps)); }
        public Command apply(StringBuilder t) { var undo = new LinkedList<Command>(); steps.forEach(s -> undo.push(s.apply(t))); return new Macro(undo); }
    }
    record Rope(CharSequence left, CharSequence right) implements CharSequence {
        public int length() { return left.length() + right.length(); }
        public char charAt(int i) { return i < left.length() ? left.charAt(i) : right.charAt(i - left.length()); }
        public CharSequence subSequence(int a, int b) { return toString().substring(a, b); }
        public String toString() { return new StringBuilder(length()).append(this, 0, length()).toString(); }
    }

    final StringBuilder text = new StringBuilder();
    final Deque<Command> undo = new ArrayDeque<>(), redo = new ArrayDeque<>();
    void run(Command c) { undo.push(c.apply(text)); redo.clear(); }
    void move(Deque<Command> from, Deque<Command> to) { to.push(from.pop().apply(text)); }

    public static void main(String[] args) {
        TextEditor e = new TextEditor();
        Rope rope = new Rope("wide ", new Rope("wörld", " 世界"));
        Command reverse = new Command() { public Command apply(StringBuilder t) { t.reverse(); return this; } public String toString() { return "reverse"; } };
        Runnable[] session = {() -> e.run(new Insert(0, "hello ")), () -> e.run(new Insert(6, rope)), () -> e.run(new Macro(new Delete(0, 1), new Insert(0, "J"), reverse)),
            () -> e.move(e.undo, e.redo), () -> e.move(e.redo, e.undo), () -> e.move(e.redo, e.undo), () -> e.run(new Delete(4, 99)), () -> e.run(new Insert(-1, "")), () -> e.text.setCharAt(99, ' '),
            () -> e.text.replace(0, 3, "").append(new char[] {'!', '?'}, 1, 1).append(0.1f).insert(0, true).setLength(12), e.text::trimToSize};
        for (Runnable step : session) {
            try { step.run(); System.out.println(e.text + " " + e.text.indexOf("l", 3) + " " + e.text.lastIndexOf("w") + " " + e.undo.peek()); } catch (RuntimeException x) { System.out.println(x); }
        }
        System.out.println("wide wörld 世界".contentEquals(rope) + " " + CharSequence.compare(rope, "wide") + rope.chars().sum() + String.join("|", rope, rope.right) + java.util.regex.Pattern.matches(".*\\p{IsHan}+", rope) + rope.isEmpty());
    }
}
