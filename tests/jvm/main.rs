//! The class files that jl5 writes, as the JVM, reflection, javac and jl5 itself see them.
//!
//! The outputs in `programs/` are those of javac 17 with `-g -parameters`, and java 17.

mod extended;
#[path = "../harness/jdk.rs"]
mod jdk;
mod limits;
#[path = "../harness/process.rs"]
mod process;

use jl5::{ClassOptions, Classes, CompileError, Compiler, Format, Main};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/jvm");

fn for_jvm() -> Compiler {
    Compiler::new().release(17)
}

/// Gives the reports of a program that is refused.
fn compile(compiler: Compiler, change: impl FnOnce(&mut ClassOptions)) -> Result<Classes, String> {
    let (mut checked, mut options) = (compiler.check(), ClassOptions::default());
    options.main = Main::IfAny;
    change(&mut options);
    checked.compile_classes(&options).map_err(|_| checked.render(Format::Short))
}

fn compile_text(text: &str) -> Result<Classes, String> {
    compile(for_jvm().source("Main.jl5", text), |_| {})
}

/// Writes the classes into an empty folder of this name.
fn save(name: &str, classes: &Classes) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("jvm").join(name);
    fs::remove_dir_all(&folder).ok();
    classes.write_folder(&folder).unwrap();
    folder
}

/// Runs a tool of the JDK in `folder`. Gives its output, or what it says when it fails.
fn tool(folder: &Path, words: &[&str]) -> Result<String, String> {
    let done = process::finish(Command::new(words[0]).args(&words[1..]).current_dir(folder), b"")?;
    let [output, errors] = [done.stdout, done.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    if done.status.success() { Ok(output) } else { Err(errors) }
}

fn run(name: &str, classes: &Classes) -> String {
    tool(&save(name, classes), &["java", "-cp", ".", classes.main_class.as_deref().unwrap()]).unwrap()
}

fn prints_as_with_javac(name: &str) {
    let path = Path::new(HERE).join("programs").join(name);
    let classes = compile(for_jvm().path(path.with_extension("java")).unwrap(), |it| it.parameters = true).unwrap();
    if jdk::has_java() {
        assert_eq!(run(name, &classes), fs::read_to_string(path.with_extension("out")).unwrap());
    }
}

#[test]
fn reflection_sees_what_javac_would_write() {
    prints_as_with_javac("reflection");
}

#[test]
fn lambdas_are_serializable() {
    prints_as_with_javac("serial_lambdas");
}

#[test]
fn monitors_and_method_handles_are_real() {
    prints_as_with_javac("monitors_and_handles");
}

#[test]
fn the_bytes_of_a_class_depend_on_its_source_alone() {
    let text = fs::read_to_string(format!("{HERE}/programs/reflection.java")).unwrap();
    let bytes = |compiler: Compiler| {
        let mut files = compile(compiler.source("Main.java", &text), |_| {}).unwrap().files;
        files.retain(|file| file.name.starts_with("Main"));
        files.into_iter().map(|file| (file.name, file.bytes)).collect::<Vec<_>>()
    };
    let other = "class Other { java.util.Map.Entry<Main.Open, Main.Level> entry; Runnable work = () -> { }; }";
    assert!(bytes(for_jvm()) == bytes(for_jvm().source("Other.java", other)));
}

#[test]
fn options_choose_the_version_and_the_tables() {
    let text = "class A { int twice(int number) { return 2 * number; } }";
    let bytes = |change: fn(&mut ClassOptions)| {
        compile(for_jvm().source("A.java", text), change).unwrap().files.remove(0).bytes
    };
    let tables = |bytes: Vec<u8>| {
        let has = |name: &str| bytes.windows(name.len()).any(|window| window == name.as_bytes());
        (bytes[7], ["SourceFile", "LineNumberTable", "LocalVariableTable", "MethodParameters"].map(has))
    };
    assert_eq!(tables(bytes(|_| {})), (61, [true, true, true, false]));
    assert_eq!(
        tables(bytes(|it| (it.release, it.variables, it.parameters) = (25, false, true))),
        (69, [true, true, false, true])
    );
    assert_eq!(tables(bytes(|it| (it.source_file, it.lines) = (false, false))), (61, [false, false, true, false]));
    let unlinked = Compiler::new().source("A.java", text).check().compile_classes(&ClassOptions::default());
    assert_eq!(unlinked.err(), Some(CompileError::NoRelease));
}

#[test]
fn a_package_keeps_its_annotations() {
    let main = "package p; class Main { public static void main(String[] args) {
        System.out.print(Main.class.getPackage().getAnnotation(Deprecated.class).since()); } }";
    let compiler = for_jvm().source("p/package-info.java", r#"@Deprecated(since = "9") package p;"#);
    let classes = compile(compiler.source("p/Main.java", main), |_| {}).unwrap();
    if jdk::has_java() {
        assert_eq!(run("package_info", &classes), "9");
    }
}

#[test]
fn a_switch_survives_a_change_of_its_enum() {
    let main = r#"class Main { public static void main(String[] args) { for (Suit suit : Suit.values()) try {
        System.out.print(switch (suit) { case RED -> "r"; case BLACK -> "b"; });
    } catch (IncompatibleClassChangeError e) { System.out.print("!"); } } }"#;
    let with = |suit: &str| compile(for_jvm().source("Main.java", main).source("Suit.java", suit), |_| {}).unwrap();
    let mut classes = with("enum Suit { RED, BLACK }");
    classes.files[1] = compile_text("enum Suit { BLACK, GREEN, RED }").unwrap().files.remove(0);
    if jdk::has_java() {
        assert_eq!(run("changed_enum", &classes), "b!r");
    }
}
