import java.util.*;
import java.util.function.*;

public class StackMachine {
    enum Op implements Consumer<StackMachine> {
        PUSH(1) { public void accept(StackMachine m) { m.stack[m.sp++] = m.code[m.pc++]; } },
        LOAD(1) { public void accept(StackMachine m) { m.stack[m.sp++] = m.vars[m.code[m.pc++]]; } },
        STORE(1) { public void accept(StackMachine m) { m.vars[m.code[m.pc++]] = m.stack[--m.sp]; } },
        JZ(1) { public void accept(StackMachine m) { m.pc = m.stack[--m.sp] == 0 ? m.code[m.pc] & 0xFF : m.pc + 1; } },
        JMP(1) { public void accept(StackMachine m) { m.pc = Byte.toUnsignedInt(m.code[m.pc]); } },
        PRINT(0) { public void accept(StackMachine m) { System.out.format("%d 0x%<08X %s%n", m.stack[--m.sp], name()); } },
        ADD(Integer::sum), SUB((a, b) -> a - b), MUL((a, b) -> a * b), MOD((a, b) -> a % b);

        private static final Map<String, Op> BY_NAME = new HashMap<>();
        static { for (Op op : values()) BY_NAME.put(op.toString().toLowerCase(), op); }

        final int operands;
        private IntBinaryOperator f;
        Op(int operands) { this.operands = operands; }
        Op(IntBinaryOperator f) { this(0); this.f = f; }
        public void accept(StackMachine m) { m.stack[m.sp - 2] = f.applyAsInt(m.stack[m.sp - 2], m.stack[--m.sp]); }
    }

    final int[] stack = new int[4], vars = new int[4];
    final byte[] code;
    int sp, pc;

    StackMachine(String source) {
        var bytes = new java.io.ByteArrayOutputStream();
        Map<String, Integer> labels = new Hashtable<>();
        for (int pass = 0; pass < 2; pass++) {
            bytes.reset();
            for (StringTokenizer t = new StringTokenizer(source, " ;\n"); t.hasMoreTokens(); ) {
                String word = t.nextToken();
                if (word.endsWith(":")) { labels.put(word.substring(0, word.length() - 1), bytes.size()); continue; }
                Op op = Op.BY_NAME.containsKey(word) ? Op.BY_NAME.get(word) : Op.valueOf(word);
                bytes.write(op.ordinal());
                if (op.operands > 0) {
                    String arg = t.nextToken();
                    bytes.write(Character.isLetter(arg.charAt(0)) ? labels.getOrDefault(arg, 0) : Integer.decode(arg));
                }
            }
        }
        code = bytes.toByteArray();
    }

    public static void main(String[] args) {
        for (String source : new String[] {
            "push 1; store 0; push 0x0F; store 1; top: load 1; jz end; load 0; load 1; mul; store 0; load 1; push 1; sub; store 1; jmp top; end: load 0; print",
            "push -7; push 3; mod; print", "push 1; push 0; mod", "add", "l: push 1; jmp l", "jump 3", "push", "push 09"}) {
            try {
                var m = new StackMachine(source);
                System.out.println(HexFormat.ofDelimiter(" ").withUpperCase().formatHex(m.code) + " " + Base64.getEncoder().encodeToString(m.code));
                while (m.pc < m.code.length) Op.values()[m.code[m.pc++]].accept(m);
            } catch (RuntimeException e) {
                System.out.println(e);
            }
        }
        System.out.println(Op.PUSH.getClass() + " " + Op.PUSH.getDeclaringClass() + " " + Op.ADD.compareTo(Op.JZ) + EnumSet.range(Op.JZ, Op.ADD));
    }
}
