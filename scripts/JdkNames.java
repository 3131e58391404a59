// Lists the JDK's public names, so that jl5 can tell a part of Java that it lacks from a misspelling.
// Run it with JDK 25, from the root of the repository, whenever the library gains a package:
//
//     java scripts/JdkNames.java > typeck/src/report/jdk-names.txt
//
// A line is a package and its classes, or a class and its members; those are listed for the packages
// that jl5's library has. A method or constructor (`new`) has a digit after a slash for each number of
// parameters that it can have. Members that come from a class of the library are listed there.

import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.lang.reflect.*;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;

class JdkNames {
    static final Path LIBRARY = Path.of("stdlib/classes");
    static final Map<String, Set<String>> lines = new TreeMap<>();

    public static void main(String[] args) throws Exception {
        for (ModuleReference module : ModuleFinder.ofSystem().findAll()) {
            Set<String> exported = module.descriptor().exports().stream()
                    .filter(export -> !export.isQualified() && export.source().startsWith("java"))
                    .map(export -> export.source())
                    .collect(Collectors.toSet());
            try (var reader = module.open()) {
                for (String file : reader.list().filter(file -> file.matches("[\\w/]+/\\w+\\.class")).toList()) {
                    String name = file.replace(".class", "").replace('/', '.');
                    if (exported.contains(name.substring(0, name.lastIndexOf('.')))) {
                        addClass(Class.forName(name, false, ClassLoader.getSystemClassLoader()));
                    }
                }
            }
        }
        lines.forEach((key, names) -> System.out.println(key + " " + String.join(" ", names)));
    }

    static void addClass(Class<?> type) {
        if (Modifier.isPublic(type.getModifiers())) {
            add(type.getPackageName(), type.getSimpleName());
            if (Files.isDirectory(LIBRARY.resolve(type.getPackageName().replace('.', '/')))) addMembers(type);
        }
    }

    static void addMembers(Class<?> type) {
        for (Class<?> nested : type.getDeclaredClasses()) {
            if (Modifier.isPublic(nested.getModifiers())) {
                add(type.getName(), nested.getSimpleName());
                addMembers(nested);
            }
        }
        for (Field field : type.getFields()) {
            if (belongsTo(field, type)) add(type.getName(), field.getName());
        }
        Map<String, Set<Integer>> counts = new TreeMap<>();
        for (Executable[] group : List.<Executable[]>of(type.getMethods(), type.getConstructors())) {
            for (Executable member : group) {
                if (belongsTo(member, type) && member.getParameterCount() < 10) {
                    String name = member instanceof Method ? member.getName() : "new";
                    counts.computeIfAbsent(name, key -> new TreeSet<>()).add(member.getParameterCount());
                }
            }
        }
        counts.forEach((name, all) ->
                add(type.getName(), name + "/" + all.stream().map(String::valueOf).collect(Collectors.joining())));
    }

    static boolean belongsTo(Member member, Class<?> type) {
        return member.getDeclaringClass() == type || !isInLibrary(member.getDeclaringClass());
    }

    static boolean isInLibrary(Class<?> type) {
        return Files.exists(LIBRARY.resolve(type.getNestHost().getName().replace('.', '/') + ".jl5"));
    }

    static void add(String key, String name) {
        lines.computeIfAbsent(key, absent -> new TreeSet<>()).add(name);
    }
}
