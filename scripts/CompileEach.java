import com.sun.source.tree.*;
import com.sun.source.util.JavacTask;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import javax.tools.*;

/**
 * Serves `differential`: compiles each file named on standard input alone, into ARG/INDEX.
 * Prints tab-separated lines: INDEX error LINE MESSAGE, and INDEX main CLASS.
 */
public class CompileEach {
    public static void main(String[] args) throws IOException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        var files = javac.getStandardFileManager(null, Locale.ENGLISH, StandardCharsets.UTF_8);
        List<String> paths = new BufferedReader(new InputStreamReader(System.in)).lines().toList();
        for (int index = 0; index < paths.size(); index++) {
            Path classes = Files.createDirectory(Path.of(args[0], String.valueOf(index)));
            // -g names locals in NullPointerException messages; should-stop keeps flow errors coming.
            var options = List.of("-d", classes.toString(), "-cp", classes.toString(), "-g", "-proc:none",
                "-nowarn", "-Xmaxerrs", "1000", "-XDshould-stop.ifError=FLOW");
            var reports = new DiagnosticCollector<JavaFileObject>();
            var sources = files.getJavaFileObjects(paths.get(index));
            var task = (JavacTask) javac.getTask(Writer.nullWriter(), files, reports, options, null, sources);
            for (CompilationUnitTree unit : task.parse()) {
                String prefix = unit.getPackageName() == null ? "" : unit.getPackageName() + ".";
                printMains(index, prefix, unit.getTypeDecls());
            }
            if (reports.getDiagnostics().isEmpty()) task.generate();
            for (var report : reports.getDiagnostics()) {
                if (report.getKind() != Diagnostic.Kind.ERROR) continue;
                String message = report.getMessage(Locale.ENGLISH).replaceAll("\\s+", " ");
                System.out.println(index + "\terror\t" + report.getLineNumber() + "\t" + message);
            }
        }
    }

    static void printMains(int index, String prefix, List<? extends Tree> declarations) {
        for (Tree declaration : declarations) {
            if (!(declaration instanceof ClassTree type)) continue;
            for (Tree member : type.getMembers()) {
                if (member instanceof MethodTree method && method.getName().contentEquals("main")) {
                    System.out.println(index + "\tmain\t" + prefix + type.getSimpleName() + "\t");
                }
            }
            printMains(index, prefix + type.getSimpleName() + "$", type.getMembers());
        }
    }
}
