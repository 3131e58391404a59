import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;

public class ConfigFiles {
    public static void main(String[] args) throws IOException {
        Path root = Files.createDirectories(Paths.get("work", "conf.d"));
        Files.writeString(root.resolve("app.properties"), """
            # comment
            ! another
            name = Demo \\
                   App
            port:8080
            path\\ with\\ spaces=c:\\\\tmp\\u0041
            empty
            """);
        Properties defaults = new Properties();
        defaults.setProperty("host", "localhost");
        Properties config = new Properties(defaults);
        try (Reader in = Files.newBufferedReader(root.resolve("app.properties"))) { config.load(in); }
        new TreeSet<>(config.stringPropertyNames()).forEach(k -> System.out.println(k + " -> [" + config.getProperty(k) + "]"));
        System.out.println(config.size() + " " + config.get("host") + " " + config.getProperty("missing", "n/a") + " " + config);
        StringWriter saved = new StringWriter();
        config.store(saved, "saved");
        saved.toString().lines().filter(l -> !l.matches("#\\w{3} .*")).sorted().forEach(System.out::println);
    }
}
