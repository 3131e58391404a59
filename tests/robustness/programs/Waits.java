// Prints, says through the file `ready` that it has, and then never ends. Its argument chooses how.
import java.io.*;

class Waits {
    public static void main(String[] args) throws IOException {
        File ready = new File("ready");
        ready.deleteOnExit();
        // A flood is more than the pipe holds, and less than is held back.
        System.out.print(("x".repeat(99) + "\n").repeat(args[0].equals("flood") ? 300 : 1) + "end");
        ready.createNewFile();
        switch (args[0]) {
            case "open" -> new FileInputStream("pipe");
            case "flood" -> System.out.flush();
            case "endless" -> { while (true) System.out.print("end"); }
            default -> { }
        }
        while (true) { }
    }
}
