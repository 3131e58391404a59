//! Which entry of the class path supplies a class.

use super::build::*;
use super::{jar_of, reports, scratch};
use jl5::{ClassPath, Compiler};
use std::process::Command;

/// `lib.Which`, with one static field of this name.
fn which(field: &str) -> File {
    Class::new(PUBLIC, "lib/Which").field(PUBLIC | STATIC, field, "I").file()
}

#[test]
fn the_first_entry_wins_and_a_manifest_adds_more() {
    let folder = scratch();
    write(&folder.join("jars/a.jar"), &[manifest("Class-Path: b.jar ../more%20jars/c.j\r\n ar gone.jar")]);
    write(&folder.join("jars/b.jar"), &[manifest("Class-Path: a.jar")]);
    write(&folder.join("more jars/c.jar"), &[which("third")]);
    write(&folder.join("classes"), &[which("last")]);
    let class_path = ClassPath::open(["jars/*", "absent", "classes"].map(|name| folder.join(name))).unwrap();
    let names: Vec<_> = class_path.paths().map(|path| path.file_name().unwrap()).collect();
    assert_eq!(names, ["a.jar", "b.jar", "c.jar", "classes"]);
    assert_eq!(reports(&class_path, "int which = Which.third;"), "");
    let checked = Compiler::new().class_path(class_path).source("Main.jl5", "class Main { Absent absent; }").check();
    assert!(checked.diagnostics()[0].notes.concat().ends_with("absent is on the class path, but does not exist"));
}

#[test]
fn a_multi_release_jar_gives_the_newest_version_that_the_release_sees() {
    let versioned = |release, (name, bytes): File| (format!("META-INF/versions/{release}/{name}"), bytes);
    for (mark, release, field) in
        [("true", 8, "base"), ("true", 17, "eleven"), ("true", 25, "later"), ("no", 25, "base")]
    {
        let manifest = manifest(&format!("Multi-Release: {mark}"));
        let class_path =
            jar_of(&[manifest, which("base"), versioned(11, which("eleven")), versioned(21, which("later"))]);
        let text = format!("class Main {{ int which = lib.Which.{field}; }}");
        let checked = Compiler::new().class_path(class_path).release(release).source("Main.java", text).check();
        assert!(!checked.has_errors(), "{mark} {release}");
    }
}

#[test]
fn every_command_takes_a_class_path() {
    let folder = scratch();
    let limits = Class::new(PUBLIC, "lib/Limits").field(PUBLIC | STATIC | FINAL, "MOST", "I").value(7);
    write(&folder.join("lib.jar"), &[limits.file()]);
    let text = "class Main { public static void main(String[] a) { System.out.println(lib.Limits.MOST + a[0]); } }";
    std::fs::write(folder.join("Main.java"), text).unwrap();
    let jl5 = |line: &str| {
        let output =
            Command::new(env!("CARGO_BIN_EXE_jl5")).args(line.split(' ')).current_dir(&folder).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
    };
    assert_eq!(jl5("run -cp absent:lib.jar Main.java -- -cp"), (0, "7-cp\n".to_owned()));
    std::fs::write(folder.join("inputs.txt"), "lib.Limits.MOST * 6").unwrap();
    assert!(jl5("repl -cp lib.jar inputs.txt").1.contains("42"));
    for line in
        ["check --class-path *", "check -classpath lib.jar", "compare --classpath=lib.jar", "migrate -cp lib.jar"]
    {
        assert_eq!(jl5(&format!("{line} Main.java")).0, 0, "{line}");
    }
    assert_eq!((jl5("check Main.java").0, jl5("check -cp Main.java Main.java").0), (1, 2));
}
