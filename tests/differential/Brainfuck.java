import java.io.*;
import java.util.*;

public class Brainfuck {
    static final class Machine { final byte[] tape = new byte[16]; int at; final InputStream in; final PrintStream out = System.out; Machine(InputStream in) { this.in = in; } }
    @FunctionalInterface interface Code { void run(Machine m) throws IOException; Code NOTHING = m -> {}; default Code then(Code next) { return this == NOTHING ? next : m -> { run(m); next.run(m); }; } }

    static Code compile(PrimitiveIterator.OfInt source) {
        Code code = Code.NOTHING;
        scan: while (source.hasNext()) {
            int c = source.next();
            Code step;
            switch (c) {
                case '+', '-': step = m -> m.tape[m.at] += ',' - c; break;
                case '<', '>': step = m -> m.at += c - '='; break;
                case '.': step = m -> m.out.write(m.tape[m.at]); break;
                case ',': step = m -> m.tape[m.at] = (byte) Math.max(0, m.in.read()); break;
                case '[': Code body = compile(source); step = m -> { while (m.tape[m.at] != 0) body.run(m); }; break;
                case ']': break scan;
                default: continue;
            }
            code = code.then(step);
        }
        return code;
    }

    public static void main(String[] args) throws IOException {
        for (String program : List.of("++++++++[>++++++++<-]>+.+.+. letters [-]++++++++++.", ">,[>,]<[.<]++++++++++.", "-[>+<---]>.[-]++++++++++.", "+[>+]")) {
            Machine m = new Machine(new BufferedInputStream(new ByteArrayInputStream("stressed".getBytes())));
            try { compile(program.chars().iterator()).run(m); } finally { System.out.flush(); System.out.println(Arrays.toString(m.tape)); }
        }
    }
}
