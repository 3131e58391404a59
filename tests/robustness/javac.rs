//! `jl5c`, called as build tools call javac.

use crate::command::{Ended, Folder};
use std::fs;

fn jl5c(folder: &Folder, line: &str) -> Ended {
    folder.execute(&["sh", "-c", &format!(r#"unset CLASSPATH; "$0" {line}"#), env!("CARGO_BIN_EXE_jl5c")])
}

fn holds(folder: &Folder, class: &str, text: &str) -> bool {
    String::from_utf8_lossy(&fs::read(folder.path(class)).unwrap()).contains(text)
}

#[test]
fn takes_the_lines_of_maven_and_gradle() {
    let folder = Folder::new("jl5c_tools");
    folder
        .write("my src/p/A.java", b"package p; class A { String f(B which) { return \"\xe9\"; } }")
        .write("my src/p/B.jl5", "package p; class B { }");
    let maven = r#""-d" "maven" "-classpath" "maven:none.jar:" "-sourcepath" "my src:generated:" "my src/p/A.java"
        "-s" "generated" "-g" "-nowarn" "-parameters" "--release" "21" "-encoding" "ISO-8859-1" "-Xlint:all,-serial""#;
    jl5c(folder.write("arguments", maven), "-J-Xmx1g @arguments").printed("");
    assert!(["é", "LocalVariableTable", "MethodParameters"].iter().all(|text| holds(&folder, "maven/p/A.class", text)));
    assert_eq!(fs::read(folder.path("maven/p/B.class")).unwrap()[7], 65);

    folder.write("C.java", "package p; class C { int f(B which) { return 1; } }");
    let gradle =
        "-source 17 -target 17 -d gradle -h headers -g:none -sourcepath '' -proc:none -XDuseUnsharedTable=true";
    jl5c(&folder, &format!("{gradle} -classpath maven C.java")).printed("");
    assert!(!holds(&folder, "gradle/p/C.class", "LineNumberTable"));
    folder.shell("ls gradle/p").printed("C.class\n");
}

#[test]
fn without_options_classes_lie_beside_their_sources() {
    let folder = Folder::new("jl5c_plain");
    folder.write("A.java", "class A { p.B b; }").write("p/B.java", "package p; public class B { }");
    jl5c(&folder, "-implicit:none A.java && ls *.class p").printed("A.class\n\np:\nB.java\n");
    jl5c(&folder, "A.java && ls p").printed("B.class\nB.java\n");
}

#[test]
fn errors_have_javacs_form() {
    let folder = Folder::new("jl5c_errors");
    let ended = jl5c(folder.write("A.java", "class A {\n\tint size = \"é\";\n}"), "-d out A.java");
    let lines: Vec<&str> = ended.errors.lines().collect();
    assert!(lines[0].starts_with("A.java:2: error: [E0301] "), "{ended:?}");
    assert_eq!(lines[1..3], [" int size = \"é\";", "            ^"]);
    assert!(lines[3..lines.len() - 1].iter().all(|line| line.starts_with("  ")));
    assert_eq!((ended.status, lines[lines.len() - 1], folder.path("out").exists()), (1, "1 error", false));
}

#[test]
fn only_a_warning_that_javac_would_print_is_fatal() {
    let folder = Folder::new("jl5c_warnings");
    folder.write("A.java", "class A { java.util.List<String> all = new java.util.ArrayList(); }");
    jl5c(&folder, "-Werror A.java").printed("");
    jl5c(&folder, "-Werror -Xlint:all,-unchecked A.java").printed("");
    jl5c(&folder, "-Xlint:unchecked A.java").failed(0, &["A.java:1: warning: [W0001]", "1 warning"]);
    jl5c(&folder, "-Werror -Xlint A.java").failed(1, &["warnings found and -Werror specified"]);
    jl5c(&folder, "-Werror -nowarn -source 1.8 -target 1.8 A.java").failed(0, &["need Java 17 or later"]);
}

#[test]
fn processors_and_unknown_options_are_refused() {
    let folder = Folder::new("jl5c_refusals");
    folder.write("A.java", "class A { }").write("lib/META-INF/services/javax.annotation.processing.Processor", "P");
    for options in ["-processor P", "-proc:only", "-processorpath lib", "-cp lib"] {
        jl5c(&folder, &format!("{options} A.java")).failed(2, &["cannot run annotation processors", "-proc:none"]);
    }
    jl5c(&folder, "-cp lib -proc:none A.java").printed("");
    for (line, text) in [
        ("", "no source files"),
        ("-bogus A.java", "invalid flag: -bogus"),
        ("A.java -d", "-d requires an argument"),
        ("--release=26 A.java", "--release 26 is not supported"),
        ("@none", "cannot read none"),
        ("None.java", "cannot read None.java"),
    ] {
        jl5c(&folder, line).failed(2, &[text]);
    }
    assert!(jl5c(&folder, "-version").output.starts_with("javac 25 (jl5c "));
}
