// Its argument chooses what it does in the working folder.
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.*;

import java.io.*;
import java.nio.file.*;
import java.util.*;

class Disk {
    interface Step { void run() throws IOException; }

    public static void main(String[] args) throws IOException {
        switch (args[0]) {
            case "modes" -> modes();
            case "names" -> names();
            case "devices" -> devices(Path.of(args[1]));
            case "descriptors" -> descriptors();
            case "full" -> full();
            case "large" -> large();
            default -> System.out.println(args[0]);
        }
    }

    static void modes() throws IOException {
        Path here = Path.of("");
        Files.move(Files.createTempFile(here, "a", "b"), Path.of("temp-file"));
        Files.move(Files.createTempDirectory(here, "a"), Path.of("temp-folder"));
        Files.move(File.createTempFile("abc", "d", new File(".")).toPath(), Path.of("temp-io"));
        System.out.print(Files.readString(Files.copy(Path.of("/dev/stdin"), Path.of("piped"))));
        for (String name : List.of("secret", "shared", "folder")) {
            Files.copy(Path.of(name), Path.of(name + "-copy"));
            Path twin = Files.copy(Path.of(name), Path.of(name + "-twin"), COPY_ATTRIBUTES);
            System.out.println(twin.toFile().lastModified());
        }
    }

    static void names() throws IOException {
        for (Path path : Files.walk(Path.of("in")).sorted().toList()) {
            Path copy = Files.copy(path, Path.of("out").resolve(Path.of("in").relativize(path)).normalize());
            System.out.println(copy + " " + copy.hashCode() + " " + Files.exists(path.toRealPath()) + " "
                    + path.toFile().exists() + " " + copy.endsWith(path.getFileName()));
        }
    }

    static void devices(Path far) throws IOException {
        attempt(() -> Files.move(Path.of("file"), far.resolve("file"), ATOMIC_MOVE));
        for (String name : List.of("file", "link", "pipe", "empty", "full")) {
            attempt(() -> Files.move(Path.of(name), far.resolve(name), REPLACE_EXISTING));
            System.out.println(Files.exists(Path.of(name), NOFOLLOW_LINKS));
        }
    }

    static void descriptors() throws IOException {
        List<InputStream> open = new ArrayList<>();
        while (open.size() < 500) open.add(new FileInputStream("/dev/null"));
        System.out.println(open.size());
    }

    /** Standard output cannot be written, and standard input cannot be read. */
    static void full() throws IOException {
        System.err.println(System.out.checkError());
        System.out.println("lost");
        System.err.println(System.out.checkError() + " " + System.err.checkError());
        PrintStream file = new PrintStream("/dev/full");
        for (PrintWriter out : List.of(new PrintWriter(System.out), new PrintWriter(file),
                new PrintWriter(new PrintWriter("/dev/full")))) {
            out.print("lost");
            System.err.println(out.checkError());
        }
        System.err.println(new PrintStream(file).checkError());
        System.setOut(System.err);
        attempt(() -> new FileOutputStream(FileDescriptor.out).write(1));
        attempt(() -> Files.writeString(Path.of("/dev/full"), "lost"));
        attempt(() -> System.in.read());
    }

    /** No file may grow past a few kilobytes. */
    static void large() {
        attempt(() -> Files.write(Path.of("new"), new byte[1 << 20]));
        attempt(() -> Files.copy(Path.of("large"), Path.of("copy")));
        System.out.println(Files.exists(Path.of("copy")));
    }

    static void attempt(Step step) {
        try {
            step.run();
        } catch (IOException e) {
            String reason = e instanceof FileSystemException failure ? failure.getReason() : e.getMessage();
            System.out.println(e.getClass().getSimpleName() + ": " + reason);
        }
    }
}
