import java.io.*;
import java.nio.charset.*;
import java.nio.file.*;
import java.util.*;

public class EverydayIo {
    public static void main(String[] args) throws IOException {
        File file = new File("scores.txt");
        System.out.println(file.exists() + " " + file.createNewFile() + " " + file.getName() + " " + file.getParent() + " " + file.canRead() + file.isAbsolute());
        try (BufferedWriter out = new BufferedWriter(new FileWriter(file, StandardCharsets.ISO_8859_1))) { out.write("Zoë 12"); out.newLine(); out.append("Bob 7\r\n"); }
        try (PrintStream out = new PrintStream(new FileOutputStream(file, true))) { out.println(new char[] {'A', 'l'}); out.print(1.5f); out.printf("%n"); }
        try { Files.readAllLines(file.toPath()); } catch (CharacterCodingException e) { System.out.println(e); }
        try (var lines = Files.lines(file.toPath())) { System.out.println(lines.count()); } catch (UncheckedIOException e) { System.out.println(e); }
        try (var in = Files.newBufferedReader(file.toPath())) { System.out.println(in.readLine()); } catch (MalformedInputException e) { System.out.println(e); }
        System.out.println(Files.readAllLines(file.toPath(), Charset.forName("latin1")) + new String(Files.readAllBytes(file.toPath())).substring(0, 4));
        try (Scanner in = new Scanner(file.toPath(), "ISO-8859-1")) { while (in.hasNextLine()) System.out.println(new Scanner(in.nextLine()).tokens().toList()); }
        System.setIn(new ByteArrayInputStream("3 4\nrest".getBytes()));
        Scanner in = new Scanner(System.in);
        System.out.println(in.nextLong() * in.nextByte() + "[" + in.nextLine() + "]" + in.findInLine("e.") + in.hasNext());
        BufferedReader reader = new BufferedReader(new StringReader("abc\ndef"));
        reader.mark(10);
        char[] buffer = new char[5];
        System.out.println(reader.read(buffer) + String.valueOf(buffer, 0, 3) + reader.skip(9) + reader.read());
        reader.reset();
        reader.transferTo(new OutputStreamWriter(System.out) {{ write("unflushed"); }});
        reader.close();
        try { reader.readLine(); } catch (IOException e) { System.out.println(e.getMessage()); }
        try (InputStream both = new SequenceInputStream(new ByteArrayInputStream("one ".getBytes()), new ByteArrayInputStream("two\n".getBytes()))) { both.transferTo(System.out); }
        Path moved = Files.move(file.toPath(), Path.of("old.txt"));
        System.out.println(file.delete() + " " + Files.deleteIfExists(moved) + Path.of("a", "b.tar.gz").subpath(1, 2).toString().replaceFirst("\\.[^.]+$", ""));
        new PrintWriter(new File("no/such/folder.txt")).close();
    }
}
