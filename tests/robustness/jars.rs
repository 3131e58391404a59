//! `run` and `build` for the JVM.

use crate::command::{Folder, in_main};
use crate::jdk::has_java;
use std::fs;

const GREETER: &str = r#"package app; class Main { public static void main(String[] args) {
    assert args.length == 0 : "has arguments";
    System.out.print(jl5.util.PersistentList.of(args).size() + " é " + java.time.Year.of(2000).isLeap());
    System.exit(args.length);
} }"#;

fn entries(folder: &Folder, jar: &str) -> Vec<String> {
    let mut jar = zip::ZipArchive::new(fs::File::open(folder.path(jar)).unwrap()).unwrap();
    (0..jar.len()).map(|index| String::from_utf8_lossy(jar.by_index(index).unwrap().name_raw()).into()).collect()
}

#[test]
fn a_jar_is_the_same_each_time_and_holds_what_it_uses_of_jl5() {
    let folder = Folder::new("jar_bytes");
    folder.write("app/Main.jl5", GREETER).write("Plain.jl5", "class Plain { }");
    folder.shell("jl5 build --target jvm app -o a.jar; cd app; jl5 build --target jvm . -o ../b.jar").printed("");
    assert_eq!(fs::read(folder.path("a.jar")).unwrap(), fs::read(folder.path("b.jar")).unwrap());
    let names = entries(&folder, "a.jar");
    assert_eq!(names[..3], ["META-INF/MANIFEST.MF", "app/", "app/Main.class"]);
    assert!(names.contains(&"jl5/util/PersistentList.class".to_owned()));
    folder.jl5(&["build", "--target", "jvm", "Plain.jl5", "-o", "plain.jar"]).printed("");
    assert_eq!(entries(&folder, "plain.jar"), ["META-INF/MANIFEST.MF", "Plain.class"]);
}

#[test]
fn a_folder_gets_classes_of_the_release() {
    let folder = Folder::new("class_folder");
    folder.write("A.java", "package p; class A { }");
    folder.jl5(&["build", "--target", "jvm", "--release", "21", "A.java", "-o", "new/classes"]).printed("");
    assert_eq!(fs::read(folder.path("new/classes/p/A.class")).unwrap()[6..8], [0, 65]);
}

#[test]
fn wrong_flags_and_outputs_are_refused() {
    let folder = Folder::new("jvm_usage");
    folder.write("Main.java", in_main("")).write("file", "kept");
    for (line, text) in [
        ("run --release 17 Main.java", "`--release` needs `--target jvm`"),
        ("run --target jvm --release 16 Main.java", "Java 17 to 25"),
        ("run --target jvm --emit clif Main.java", "`--emit` needs `--target native`"),
        ("build --target jvm Main.java -o Main.java", "it is the source file"),
        ("build --target jvm Main.java -o file", "cannot write file"),
        ("build --target jvm Main.java -o none/a.jar", "cannot write none/a.jar"),
    ] {
        folder.shell(&format!("jl5 {line}")).failed(2, &[text]);
    }
    folder
        .shell("unset JAVA_HOME; PATH=/none; jl5 run --target jvm Main.java")
        .failed(2, &["needs `java`", "JAVA_HOME"]);
    folder.shell("ls -A; cat file").printed("Main.java\nfile\nkept");
}

#[test]
fn run_hands_on_arguments_flags_and_status_and_leaves_nothing() {
    if !has_java() {
        return;
    }
    let folder = Folder::for_java("jvm_run");
    folder.write("app/Main.jl5", GREETER);
    let ended = folder.shell("mkdir tmp; export TMPDIR=$PWD/tmp LC_ALL=C; jl5 run --target jvm app -- -version @x 3");
    assert_eq!((ended.status, ended.output.as_str()), (3, "3 é true"), "{ended:?}");
    folder.shell("ls -A tmp").printed("");
    folder.shell("jl5 run --target jvm -e --max-heap 32m app -- 1").failed(1, &["AssertionError: has arguments"]);
}

#[test]
fn a_signal_reaches_the_program_and_leaves_nothing() {
    if !has_java() {
        return;
    }
    let folder = Folder::for_java("jvm_signal");
    let hook = r#"Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.print("hook ")));"#;
    folder.write("Main.java", in_main(&format!(r#"{hook} new java.io.File("ready").mkdir(); while (true) {{ }}"#)));
    let script = r#"mkdir tmp; TMPDIR=$PWD/tmp "$0" run --target jvm Main.java &
        while [ ! -e ready ] && kill -0 $!; do sleep 0.05; done; kill $!; wait $! || echo $?; ls -A tmp"#;
    folder.shell(script).printed("hook 143\n");
}

#[test]
fn a_runnable_jar_finds_its_class_path() {
    if !has_java() {
        return;
    }
    let folder = Folder::for_java("jar_links");
    let long = "a name with spaces, é, and more characters than one line of a manifest can hold";
    folder.write("lib/Lib.jl5", "public class Lib { public static <S super String> S text() { return \"linked\"; } }");
    folder.write("app/Main.jl5", "void main() { System.out.print(Lib.<Object>text()); }");
    let script = format!(
        "mkdir -p all/bin; jl5 build --target jvm lib -o 'all/{long}.jar'
        jl5 run --target jvm --class-path 'all/{long}.jar' app
        jl5 build --target jvm --class-path 'all/{long}.jar' app -o all/bin/app.jar
        mv all moved; LC_ALL=C.UTF-8 java -jar moved/bin/app.jar"
    );
    folder.shell(&format!("export LC_ALL=C.UTF-8; {script}")).printed("linkedlinked");
}
