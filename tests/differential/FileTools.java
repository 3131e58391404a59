import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;

public class FileTools {
    static long size(File file) { return file.isDirectory() ? Arrays.stream(Objects.requireNonNull(file.listFiles())).mapToLong(FileTools::size).sum() : file.length(); }

    public static void main(String[] args) throws IOException {
        Path root = Path.of("notes");
        Files.createDirectories(root.resolve("2024/jan"));
        Files.write(root.resolve("todo.txt"), List.of("buy milk", "write code", ""));
        Files.writeString(root.resolve("todo.txt"), "sleep\n", StandardOpenOption.APPEND);
        try (PrintWriter out = new PrintWriter(new FileWriter(new File(root.toFile(), "2024/jan/a.csv"), true))) {
            for (int i = 1; i <= 3; i++) out.printf("%d;%.1f;item %c%n", i, i * 1.5, 'a' + i);
        }
        Files.copy(root.resolve("todo.txt"), root.resolve("2024").resolve("old.txt"), StandardCopyOption.REPLACE_EXISTING);
        try (Stream<Path> paths = Files.walk(root)) {
            paths.filter(Files::isRegularFile).sorted().forEach(p -> {
                try (var lines = Files.lines(p)) {
                    System.out.println(root.relativize(p) + " " + p.getNameCount() + " " + p.getFileName() + " " + lines.count() + " " + Files.size(p));
                } catch (IOException e) { throw new UncheckedIOException(e); }
            });
        }
        try (Scanner in = new Scanner(new File("notes/2024/jan/a.csv")).useDelimiter("[;\\n]")) {
            while (in.hasNextInt()) System.out.println(in.nextInt() * in.nextDouble() + in.next());
        }
        try (LineNumberReader in = new LineNumberReader(new FileReader("notes/todo.txt"))) {
            for (String line; (line = in.readLine()) != null; ) System.out.println(in.getLineNumber() + ": " + line);
        }
        System.out.println(size(root.toFile()) + " " + Arrays.toString(root.toFile().list((dir, name) -> name.endsWith(".txt"))));
        try (DirectoryStream<Path> dir = Files.newDirectoryStream(root, "*.{txt,md}")) { for (Path p : dir) System.out.println(p); }
        System.out.println(Path.of("/a/b/../c/./d").normalize() + " " + Path.of("a/b").resolveSibling("z").startsWith("a"));
        try { new FileInputStream("missing.bin"); } catch (FileNotFoundException e) { System.out.println(e); }
        try { Files.delete(root); } catch (DirectoryNotEmptyException e) { System.out.println(e); }
        Files.walk(root).sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        System.out.println(Files.exists(root));
        Files.readAllLines(root.resolve("todo.txt"));
    }
}
