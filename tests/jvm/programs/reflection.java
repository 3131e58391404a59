// What reflection sees of each kind of declaration.
import java.io.Serializable;
import java.lang.annotation.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.function.*;

class Main {
    @Retention(RetentionPolicy.RUNTIME) @Repeatable(Tags.class)
    @interface Tag {
        String value() default "none";
        int[] sizes() default {1, 2};
        Class<?> type() default void.class;
        Level level() default Level.LOW;
        Use use() default @Use(letter = 'q');
    }
    @Retention(RetentionPolicy.RUNTIME) @interface Tags { Tag[] value(); }
    @Retention(RetentionPolicy.RUNTIME) @Target({ElementType.TYPE_USE, ElementType.TYPE_PARAMETER})
    @interface Use { char letter() default 'u'; }
    @interface Unseen { }

    enum Level {
        @Tag("first") LOW { int rank() { return 0; } }, HIGH(5) { int rank() { return 1; } };
        Level() { this(0); }
        Level(int weight) { }
        abstract int rank();
    }
    sealed interface Shape permits Dot, Pair, Open { }
    record Dot() implements Shape { }
    record Pair<@Use T extends Comparable<T> & Serializable>(@Tag("left") T left, @Use List<? super @Use T>... rest) implements Shape {
        Pair { }
    }
    static non-sealed class Open implements Shape { }

    @Tag("a") @Tag(value = "b", sizes = {}, type = int[].class, level = Level.HIGH) @Unseen @Deprecated
    protected abstract static class Base<A, B extends Number> extends ArrayList<A> implements Supplier<B> {
        public static final long LIMIT = 1L << 40;
        protected transient volatile Map<A, B[]>[] table;
        public abstract Integer size(A a);
        public synchronized <X extends Exception> B get(@Tag final A a, long... more) throws X, @Use Error { return null; }
        public B get() { return null; }
        private native void elsewhere();
        class Inner<C> {
            Inner(C c) { }
            Base<A, B>.Inner<String> other;
            void never() { class Never { } }
        }
    }
    static class Hidden { public String name() { return ""; } public Integer get() { return 1; } }
    public static class Shown extends Hidden implements Supplier<Integer>, Comparable<Shown> {
        @Tag public int compareTo(Shown other) { return 0; }
    }
    interface Named extends Supplier<String> { String get(); }

    

    List<Class<?>> locals(int seed) {
        class Local { Local(long own) { } int sum() { return seed; } }
        record Near(int x) { }
        Supplier<Object> inLambda = () -> new Local(seed) { };
        return List.of(Local.class, Near.class, inLambda.get().getClass(), inField.getClass());
    }

    Object inField = new Object() { };

    static String names(Class<?>[] classes) {
        return classes == null ? "-" : Arrays.stream(classes).map(Class::getName).sorted().toList().toString();
    }

    static String shown(Annotation annotation) {
        if (annotation instanceof Tags tags) return "Tags" + shown(tags.value());
        if (annotation instanceof Use use) return "Use " + use.letter();
        if (!(annotation instanceof Tag tag)) return annotation.annotationType().getName();
        return "Tag" + List.of(tag.value(), Arrays.toString(tag.sizes()), tag.type(), tag.level(), tag.use().letter());
    }

    static String shown(Annotation[] annotations) {
        return annotations.length == 0 ? "" : " " + Arrays.stream(annotations).map(Main::shown).toList();
    }

    static String describe(Executable method) {
        String text = method.toGenericString() + " " + Integer.toHexString(method.getModifiers()) + shown(method.getAnnotations());
        for (Parameter parameter : method.getParameters()) {
            text += " " + parameter.getName() + "/" + Integer.toHexString(parameter.getModifiers()) + shown(parameter.getAnnotations());
        }
        for (AnnotatedType thrown : method.getAnnotatedExceptionTypes()) text += shown(thrown.getAnnotations());
        return text;
    }

    static void show(Class<?> type) {
        System.out.println(type.getName() + " " + Integer.toHexString(type.getModifiers()) + shown(type.getAnnotations()));
        System.out.println("  in " + type.getEnclosingClass() + ", " + type.getEnclosingMethod() + ", " + type.getNestHost());
        System.out.println("  is " + type.getGenericSuperclass() + Arrays.toString(type.getGenericInterfaces()));
        System.out.println("  has " + names(type.getDeclaredClasses()) + ", permits " + names(type.getPermittedSubclasses()));
        List<String> lines = new ArrayList<>();
        for (TypeVariable<?> variable : type.getTypeParameters()) {
            lines.add(variable + Arrays.toString(variable.getBounds()) + shown(variable.getAnnotations()));
        }
        for (RecordComponent part : type.isRecord() ? type.getRecordComponents() : new RecordComponent[0]) {
            lines.add("component " + part.getName() + " " + part.getAnnotatedType() + shown(part.getAnnotations()));
        }
        for (Field field : type.getDeclaredFields()) {
            lines.add(field.toGenericString() + " " + Integer.toHexString(field.getModifiers()) + shown(field.getAnnotations()));
        }
        for (Executable constructor : type.getDeclaredConstructors()) lines.add(describe(constructor));
        for (Executable method : type.getDeclaredMethods()) lines.add(describe(method));
        lines.stream().sorted().forEach(line -> System.out.println("    " + line));
    }

    public static void main(String[] args) throws Exception {
        List<Class<?>> types = new ArrayList<>(List.of(Tag.class, Level.class, Level.LOW.getClass(), Shape.class, Pair.class));
        types.addAll(List.of(Base.class, Base.Inner.class, Shown.class, Named.class));
        types.addAll(new Main().locals(1));
        types.add(Class.forName("Main$Base$Inner$1Never"));
        types.forEach(Main::show);
        System.out.println(names(Main.class.getNestMembers()));
    }
}
