//! Classes that come from jars, folders and the JDK.

mod build;
mod damage;
mod declarations;
#[path = "../harness/jdk.rs"]
mod jdk;
mod platform;
mod search;

use build::File;
use jl5::{ClassPath, Compiler, Format};
use std::path::{Path, PathBuf};

/// An empty folder of the running test's own.
fn scratch() -> PathBuf {
    let test = std::thread::current().name().unwrap().replace("::", "-");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("class-path").join(test);
    std::fs::remove_dir_all(&folder).ok();
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

fn jar_of(files: &[File]) -> ClassPath {
    let jar = scratch().join("lib.jar");
    build::write(&jar, files);
    ClassPath::open([jar]).unwrap()
}

/// The short reports on a class with these members, in a file that imports all of `lib`.
fn reports(class_path: &ClassPath, members: &str) -> String {
    let compiler = Compiler::new().class_path(class_path.clone());
    compiler.source("Main.jl5", format!("import lib.*; class Main {{ {members} }}")).check().render(Format::Short)
}

/// Each program has one report, which has the given text.
#[track_caller]
fn assert_refused(class_path: &ClassPath, cases: &[(&str, &str)]) {
    for (members, text) in cases {
        let found = reports(class_path, members);
        assert!(found.starts_with("Main.jl5:1:") && found.lines().count() == 1, "{members}\n{found}");
        assert!(found.contains(text), "{members}\n{found}");
    }
}
