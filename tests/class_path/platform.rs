//! The built-in signatures of `java.base`, and the modules of an installed JDK.

use super::scratch;
use jl5::{CompileError, Compiler, Format};
use std::process::Command;

fn reports(release: Option<u8>, members: &str) -> String {
    let text = format!("import java.util.*; import java.util.concurrent.*; abstract class Main {{ {members} }}");
    release.into_iter().fold(Compiler::new(), Compiler::release).source("Main.java", text).check().render(Format::Short)
}

#[test]
fn java_base_is_known_without_native_code() {
    let members = "
        java.time.LocalDate tomorrow = java.time.LocalDate.now().plusDays(1);
        java.lang.constant.Constable constant = \"text\";
        byte small = java.lang.reflect.Modifier.STATIC;
        Object method() throws Exception { wait(); return getClass().getMethod(\"method\"); }
        int order(java.time.temporal.ChronoField field) { return switch (field) { case YEAR -> 1; default -> 0; }; }
        class Lock extends java.util.concurrent.locks.AbstractQueuedSynchronizer { Object signal = new ConditionObject(); }
        java.lang.invoke.MethodHandles.Lookup lookup = java.lang.invoke.MethodHandles.lookup();
        Future<Integer> later(ExecutorService pool) { return pool.submit(() -> 1); }";
    assert_eq!(reports(None, members), "");
    assert!(reports(None, "LocalDate today;").contains("there is no class `LocalDate` here"));
    assert!(reports(None, "jdk.internal.misc.Unsafe unsafe;").contains("error[E0101]"));
}

#[test]
fn a_release_hides_what_came_after_it() {
    for (since, members) in [
        (9, "Object list = List.of();"),
        (9, "java.nio.ByteBuffer flipped(java.nio.ByteBuffer buffer) { return buffer.flip(); }"),
        (11, "boolean isEmpty = Optional.empty().isEmpty();"),
        (19, "AutoCloseable pool = Executors.newCachedThreadPool();"),
        (21, "Object first = new ArrayList<>().getFirst();"),
        (21, "SequencedCollection<String> items;"),
        (24, "Object gathered = java.util.stream.Stream.of().gather(null);"),
    ] {
        assert_eq!(reports(Some(since), members) + &reports(None, members), "");
        assert!(reports(Some(since - 1), members).contains("error["), "{members}");
    }
    let timeless =
        "enum Side { LEFT } Collection<String> items = new ArrayList<>(); Number n = Optional.of(1).orElse(2.5);";
    assert_eq!(reports(Some(8), timeless), "");
    let mut checked = Compiler::new().release(17).source("Main.jl5", "void main() { }").check();
    assert_eq!(checked.compile(None).err(), Some(CompileError::ForJvm));
}

#[test]
fn a_default_that_came_after_java_8_yields() {
    let both = |method| {
        format!("interface Own<T> {{ {method}; }} interface Both<T> extends Own<T>, java.util.stream.Stream<T> {{ }}")
    };
    assert_eq!(reports(None, &(both("List<T> toList()") + "Object use(Both<String> it) { return it.toList(); }")), "");
    let old = "interface Own { void remove(); } interface Both extends Own, Iterator<String> { }";
    assert!(reports(None, old).contains("error[E0507]"));
}

const USES_MODULES: &str = "import java.sql.*; import module java.logging;
    class Main {
        Logger logger;
        java.awt.Component window = new javax.swing.JFrame(\"title\").getContentPane();
        int count(Connection connection) throws SQLException { return connection.createStatement().executeUpdate(\"\"); }
    }";

#[test]
fn without_a_jdk_the_report_names_the_module() {
    let folder = scratch();
    std::fs::write(folder.join("Main.java"), USES_MODULES).unwrap();
    super::build::write(&folder, &[("lib/modules".to_owned(), vec![0; 64])]);
    let mut command = Command::new(env!("CARGO_BIN_EXE_jl5"));
    let output = command.arg("check").arg(&folder).env_clear().env("JAVA_HOME", &folder).output().unwrap();
    let report = String::from_utf8(output.stderr).unwrap();
    for text in ["module `java.sql`", "module `java.logging`", "module `java.desktop`", "name it in `JAVA_HOME`"] {
        assert!(report.contains(text), "{report}");
    }
    assert!(!report.contains("E0101"), "{report}");
}

#[test]
fn a_jdk_supplies_its_other_modules() {
    if super::jdk::has_java() {
        assert_eq!(Compiler::new().source("Main.java", USES_MODULES).check().render(Format::Short), "");
    }
}
