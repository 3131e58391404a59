// Writes the signatures of java.base and the list of the JDK's modules, which jl5 has built in.
// stdlib/signatures/README.md gives the format. Run it with JDK 25, from the root of the repository:
//
//     java scripts/JdkSignatures.java
//
// The running JDK supplies its own classes, and its ct.sym those of each release since 8.

import static java.lang.classfile.ClassFile.*;

import java.io.IOException;
import java.lang.classfile.*;
import java.lang.classfile.attribute.*;
import java.lang.classfile.constantpool.ClassEntry;
import java.lang.module.*;
import java.net.URI;
import java.nio.file.*;
import java.util.*;
import java.util.function.*;
import java.util.regex.*;
import java.util.stream.*;

class JdkSignatures {
    static final Path FOLDER = Path.of("stdlib/signatures");
    static final int OLDEST = 8, NEWEST = Runtime.version().feature();
    static final Pattern MENTION = Pattern.compile("L(\\w+/[\\w/$]+)[;<]");

    /** The classes of java.base in each release, by internal name. */
    static final NavigableMap<Integer, Map<String, ClassModel>> releases = new TreeMap<>();
    static final Set<String> exported = new HashSet<>();
    static final Map<ClassModel, List<String>> keys = new IdentityHashMap<>();

    public static void main(String[] args) throws IOException {
        Files.write(FOLDER.resolve("modules.txt"), modules());
        readReleases();
        Set<String> api = releases.values().stream().flatMap(classes -> classes.keySet().stream())
                .filter(JdkSignatures::isApi).collect(Collectors.toSet());
        Set<String> withMembers = closure(api, name -> versions(name).stream().flatMap(JdkSignatures::supertypes));
        Set<String> listed = closure(withMembers, name -> mentioned(name, describe(name, withMembers.contains(name), api)));
        List<String> all = new ArrayList<>();
        listed.forEach(name -> all.addAll(describe(name, withMembers.contains(name), listed)));
        Files.write(FOLDER.resolve("java.base.txt"), all);
    }

    static List<String> modules() {
        List<String> lines = new ArrayList<>();
        for (ModuleDescriptor module : ModuleFinder.ofSystem().findAll().stream().map(ModuleReference::descriptor).sorted().toList()) {
            if (module.name().startsWith("jdk.incubator.")) continue;
            lines.add("module " + module.name());
            module.requires().stream().filter(it -> it.modifiers().contains(ModuleDescriptor.Requires.Modifier.TRANSITIVE))
                    .map(it -> " requires " + it.name()).sorted().forEach(lines::add);
            for (String name : module.exports().stream().filter(it -> !it.isQualified()).map(it -> it.source()).sorted().toList()) {
                lines.add(" exports " + name);
                if (module.name().equals("java.base")) exported.add(name.replace('.', '/'));
            }
        }
        return lines;
    }

    static void readReleases() throws IOException {
        try (var symbols = FileSystems.newFileSystem(Path.of(System.getProperty("java.home"), "lib", "ct.sym"));
                var folders = Files.list(symbols.getPath("/"))) {
            // A folder is named by the releases that share its files, each as a digit in base 36.
            for (Path folder : folders.toList()) {
                int[] sharing = folder.getFileName().toString().chars().map(digit -> Character.digit(digit, 36))
                        .filter(release -> release >= OLDEST && release < NEWEST).toArray();
                read(folder.resolve("java.base"), sharing);
            }
        }
        read(Path.of(URI.create("jrt:/java.base")), NEWEST);
        // What is a preview in one release was not finished before it either, even if the mark is missing there.
        Set<String> previews = new HashSet<>();
        for (Map<String, ClassModel> classes : releases.descendingMap().values()) {
            classes.values().stream().filter(JdkSignatures::isPreview).map(JdkSignatures::name).forEach(previews::add);
            classes.keySet().removeIf(name -> previews.contains(name) || previews.contains(name.split("\\$")[0]));
        }
    }

    static void read(Path folder, int... sharing) throws IOException {
        if (sharing.length == 0 || !Files.isDirectory(folder)) return;
        try (var files = Files.walk(folder)) {
            for (Path file : files.filter(file -> file.toString().matches(".*\\.(class|sig)")).toList()) {
                ClassModel model = ClassFile.of().parse(file);
                for (int release : sharing) releases.computeIfAbsent(release, absent -> new HashMap<>()).put(name(model), model);
            }
        }
    }

    static SortedSet<String> closure(Set<String> start, Function<String, Stream<String>> next) {
        SortedSet<String> all = new TreeSet<>(Comparator.comparing(JdkSignatures::packageOf).thenComparing(Comparator.naturalOrder()));
        for (Deque<String> unseen = new ArrayDeque<>(start); !unseen.isEmpty(); ) {
            String name = unseen.pop();
            if (newest(name) != null && all.add(name)) next.apply(name).forEach(unseen::add);
        }
        return all;
    }

    static Stream<String> mentioned(String name, List<String> lines) {
        Stream<String> named = lines.stream().flatMap(line -> MENTION.matcher(line).results().map(match -> match.group(1)));
        return Stream.of(named, permitted(newest(name)), outer(newest(name)).stream()).flatMap(names -> names);
    }

    // What each release has

    /** The class in `release`, unless it is missing there or only a preview. */
    static ClassModel find(String name, int release) {
        return releases.get(release).get(name);
    }

    static List<ClassModel> versions(String name) {
        return releases.descendingKeySet().stream().map(release -> find(name, release)).filter(Objects::nonNull).toList();
    }

    static ClassModel newest(String name) {
        return versions(name).stream().findFirst().orElse(null);
    }

    static boolean isApi(String name) {
        ClassModel model = newest(name);
        return model != null && exported.contains(packageOf(name)) && isVisible(flags(model))
                && outer(model).map(JdkSignatures::isApi).orElse(true);
    }

    /** Whether the class declares or inherits a member with this key in `release`. */
    static boolean has(String name, String key, int release) {
        ClassModel model = find(name, release);
        return model != null && (keys.computeIfAbsent(model, it -> members(it).map(Member::key).toList()).contains(key)
                || (!key.startsWith("<init>") && supertypes(model).anyMatch(parent -> has(parent, key, release))));
    }

    /** `since` if the thing came after `start`, and `until` if it went before `end`. */
    static String lifetime(IntPredicate exists, int start, int end) {
        var known = IntStream.rangeClosed(OLDEST, NEWEST).filter(exists).summaryStatistics();
        return (known.getMin() > start ? " since=" + known.getMin() : "") + (known.getMax() < end ? " until=" + known.getMax() : "");
    }

    // Lines

    static List<String> describe(String name, boolean withMembers, Set<String> listed) {
        ClassModel model = newest(name);
        List<String> lines = new ArrayList<>(List.of(header(model)));
        if (isApi(name)) lines.addAll(earlierHeaders(name));
        permitted(model).sorted().forEach(child -> lines.add(" permits " + child));
        model.findAttribute(Attributes.record()).stream().flatMap(record -> record.components().stream()).forEach(component ->
                lines.add(" component " + component.name() + " " + signature(component, component.descriptor().stringValue())));
        versions(name).stream().flatMap(JdkSignatures::innerClasses)
                .filter(inner -> inner.outerClass().filter(outer -> outer.asInternalName().equals(name)).isPresent())
                .filter(inner -> listed.contains(inner.innerClass().asInternalName()))
                .map(inner -> " member " + inner.innerName().orElseThrow()).distinct().sorted().forEach(lines::add);
        if (!withMembers) return lines;

        var life = releases.keySet().stream().filter(release -> find(name, release) != null).mapToInt(it -> it).summaryStatistics();
        List<String> fields = new ArrayList<>(), methods = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        // The older releases leave out different parts of the classes that are not API.
        (isApi(name) ? versions(name).stream() : Stream.of(model)).flatMap(JdkSignatures::members).filter(member -> seen.add(member.key())).forEach(member -> {
            IntPredicate exists = release -> has(name, member.key(), release);
            // One that was only moved up is still inherited.
            if (member.owner() != model && exists.test(life.getMax())) return;
            String lifetime = isApi(name) ? lifetime(exists, life.getMin(), life.getMax()) : "";
            if (member.element() instanceof FieldModel field) fields.add(field(field) + lifetime);
            if (member.element() instanceof MethodModel method) methods.add(method(model, method) + lifetime);
        });
        // The order of an enum's constants gives their ordinals.
        if (!kind(model).equals("enum")) Collections.sort(fields);
        Collections.sort(methods);
        return Stream.of(lines, fields, methods).flatMap(List::stream).toList();
    }

    /** A line for each release that changed the supertypes, oldest first. */
    static List<String> earlierHeaders(String name) {
        List<String> lines = new ArrayList<>();
        for (int release = OLDEST + 1; release <= NEWEST; release++) {
            ClassModel old = find(name, release - 1), current = find(name, release);
            if (old == null || current == null || classSignature(old).equals(classSignature(current))) continue;
            lines.add(" before " + release + " " + classSignature(old));
        }
        return lines;
    }

    static String classSignature(ClassModel model) {
        String plain = supertypes(model).map(parent -> "L" + parent + ";").collect(Collectors.joining());
        String signature = signature(model, plain);
        for (String parent : supertypes(model).filter(parent -> newest(parent) == null).toList()) {
            signature = signature.replace("L" + parent + ";", "");
        }
        return signature.isEmpty() ? "-" : signature;
    }

    static String header(ClassModel model) {
        String name = name(model);
        int flags = flags(model) & (ACC_PUBLIC | ACC_PROTECTED | ACC_PRIVATE | ACC_STATIC | ACC_FINAL | ACC_ABSTRACT);
        if (!exported.contains(packageOf(name))) flags &= ~(ACC_PUBLIC | ACC_PROTECTED);
        return kind(model) + " " + name + " " + classSignature(model) + modifiers(flags)
                + word(model.findAttribute(Attributes.permittedSubclasses()).isPresent(), "sealed")
                + metaAnnotation(model, "Target", "targets") + metaAnnotation(model, "Retention", "retention")
                + metaAnnotation(model, "Repeatable", "container") + metaAnnotation(model, "Inherited", "inherited")
                + metaAnnotation(model, "Documented", "documented")
                + (isApi(name) ? lifetime(release -> find(name, release) != null, OLDEST, NEWEST) : "");
    }

    static String field(FieldModel field) {
        int flags = field.flags().flagsMask();
        String value = field.findAttribute(Attributes.constantValue()).map(it -> " value=" + escape(it.constant().constantValue())).orElse("");
        return " field " + field.fieldName() + " " + signature(field, field.fieldType().stringValue())
                + modifiers(flags & (ACC_PUBLIC | ACC_PROTECTED | ACC_STATIC | ACC_FINAL)) + word((flags & ACC_ENUM) != 0, "enum") + value;
    }

    static String method(ClassModel owner, MethodModel method) {
        int flags = method.flags().flagsMask();
        String descriptor = method.methodType().stringValue(), name = method.methodName().stringValue();
        boolean takesOuter = name.equals("<init>") && outer(owner).isPresent() && (flags(owner) & ACC_STATIC) == 0;
        String signature = signature(method, takesOuter ? descriptor.replaceFirst("L[^;]*;", "") : descriptor);
        if (!signature.contains("^")) {
            signature += method.findAttribute(Attributes.exceptions()).stream().flatMap(it -> it.exceptions().stream())
                    .map(thrown -> "^L" + thrown.asInternalName() + ";").collect(Collectors.joining());
        }
        return " method " + name + " " + signature + modifiers(flags & (ACC_PUBLIC | ACC_PROTECTED | ACC_STATIC | ACC_FINAL | ACC_ABSTRACT))
                + word((flags(owner) & ACC_INTERFACE) != 0 && (flags & (ACC_STATIC | ACC_ABSTRACT)) == 0, "default")
                + word((flags & ACC_VARARGS) != 0, "varargs")
                + word(annotation(method, "java/lang/SafeVarargs").isPresent(), "safe")
                + word(annotation(method, "java/lang/invoke/MethodHandle$PolymorphicSignature").isPresent(), "polymorphic")
                + word(method.findAttribute(Attributes.annotationDefault()).isPresent(), "optional");
    }

    static String metaAnnotation(ClassModel model, String name, String word) {
        return annotation(model, "java/lang/annotation/" + name)
                .map(it -> " " + word + (it.elements().isEmpty() ? "" : "=" + show(it.elements().getFirst().value()))).orElse("");
    }

    static String show(AnnotationValue value) {
        return switch (value) {
            case AnnotationValue.OfArray array -> array.values().stream().map(JdkSignatures::show).collect(Collectors.joining(","));
            case AnnotationValue.OfEnum constant -> constant.constantName().stringValue();
            case AnnotationValue.OfClass type -> type.className().stringValue();
            default -> throw new IllegalArgumentException("unexpected value " + value);
        };
    }

    static String escape(Object value) {
        return value.toString().chars().mapToObj(it -> it > ' ' && it <= '~' && it != '\\' ? Character.toString(it) : "\\%04x".formatted(it))
                .collect(Collectors.joining());
    }

    static String modifiers(int flags) {
        return word(flags != 0, java.lang.reflect.Modifier.toString(flags));
    }

    static String word(boolean applies, String word) {
        return applies ? " " + word : "";
    }

    // Parts of a class file

    record Member(AttributedElement element, String key, ClassModel owner) {}

    static Stream<Member> members(ClassModel model) {
        Stream<Member> fields = model.fields().stream().filter(field -> isVisible(field.flags().flagsMask()))
                .map(field -> new Member(field, field.fieldName().stringValue(), model));
        Stream<Member> methods = model.methods().stream().filter(method -> isVisible(method.flags().flagsMask()))
                .map(method -> new Member(method, method.methodName() + method.methodType().stringValue(), model));
        return Stream.concat(fields, methods).filter(member -> !isPreview(member.element()));
    }

    static boolean isVisible(int flags) {
        return (flags & (ACC_PUBLIC | ACC_PROTECTED)) != 0 && (flags & ACC_SYNTHETIC) == 0;
    }

    static boolean isPreview(AttributedElement element) {
        return annotations(element).anyMatch(it -> it.className().stringValue().contains("PreviewFeature"));
    }

    static Optional<Annotation> annotation(AttributedElement element, String name) {
        return annotations(element).filter(it -> it.className().equalsString("L" + name + ";")).findFirst();
    }

    static Stream<Annotation> annotations(AttributedElement element) {
        return Stream.concat(
                element.findAttribute(Attributes.runtimeVisibleAnnotations()).stream().flatMap(it -> it.annotations().stream()),
                element.findAttribute(Attributes.runtimeInvisibleAnnotations()).stream().flatMap(it -> it.annotations().stream()));
    }

    static String signature(AttributedElement element, String otherwise) {
        return element.findAttribute(Attributes.signature()).map(it -> it.signature().stringValue()).orElse(otherwise);
    }

    static String kind(ClassModel model) {
        int flags = flags(model);
        if ((flags & ACC_ANNOTATION) != 0) return "annotation";
        if ((flags & ACC_INTERFACE) != 0) return "interface";
        if ((flags & ACC_ENUM) != 0) return "enum";
        return model.findAttribute(Attributes.record()).isPresent() ? "record" : "class";
    }

    static int flags(ClassModel model) {
        return asInner(model).map(InnerClassInfo::flagsMask).orElse(model.flags().flagsMask());
    }

    static Stream<String> supertypes(ClassModel model) {
        return Stream.concat(model.superclass().stream(), model.interfaces().stream()).map(ClassEntry::asInternalName);
    }

    /** Without the bodies of an enum's constants. */
    static Stream<String> permitted(ClassModel model) {
        return model.findAttribute(Attributes.permittedSubclasses()).stream().flatMap(it -> it.permittedSubclasses().stream())
                .map(ClassEntry::asInternalName).filter(child -> newest(child) != null && !kind(model).equals("enum"));
    }

    static Optional<String> outer(ClassModel model) {
        return asInner(model).flatMap(InnerClassInfo::outerClass).map(ClassEntry::asInternalName);
    }

    static Optional<InnerClassInfo> asInner(ClassModel model) {
        return innerClasses(model).filter(inner -> inner.innerClass().asInternalName().equals(name(model))).findFirst();
    }

    static Stream<InnerClassInfo> innerClasses(ClassModel model) {
        return model.findAttribute(Attributes.innerClasses()).stream().flatMap(it -> it.classes().stream());
    }

    static String name(ClassModel model) {
        return model.thisClass().asInternalName();
    }

    static String packageOf(String name) {
        return name.substring(0, Math.max(0, name.lastIndexOf('/')));
    }
}
