import java.io.*;
import java.lang.reflect.*;
import java.nio.charset.StandardCharsets;
import java.util.*;

/**
 * Runs one program after another. Each comes as its main class, the name and bytes of every class, and an empty
 * name. The answer is what it printed and threw. Each of these pieces follows its length.
 */
class Runner extends ClassLoader {
    private final Map<String, byte[]> classes = new HashMap<>();

    public static void main(String[] args) throws IOException {
        DataInputStream in = new DataInputStream(new BufferedInputStream(System.in));
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(System.out));
        try {
            while (true) {
                byte[] printed = new Runner().run(in);
                out.writeInt(printed.length);
                out.write(printed);
                out.flush();
            }
        } catch (EOFException noMorePrograms) {
            return;
        }
    }

    private static String name(DataInputStream in) throws IOException {
        return new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8).replace('/', '.');
    }

    private byte[] run(DataInputStream in) throws IOException {
        String main = name(in);
        for (String name = name(in); !name.isEmpty(); name = name(in)) classes.put(name, in.readNBytes(in.readInt()));
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        try {
            // This links each class, so that the verifier also sees those that the run never needs.
            for (String name : classes.keySet()) loadClass(name).getDeclaredMethods();
            Method method = loadClass(main).getMethod("main", String[].class);
            method.setAccessible(true);
            method.invoke(null, (Object) new String[0]);
        } catch (ReflectiveOperationException | LinkageError error) {
            error.printStackTrace(System.out);
        }
        return printed.toByteArray();
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        byte[] bytes = classes.get(name);
        if (bytes == null) throw new ClassNotFoundException(name);
        return defineClass(name, bytes, 0, bytes.length);
    }
}
