//! Lists the library's source files, so that `lib.rs` can embed them.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = env::current_dir()?.join("classes");
    println!("cargo::rerun-if-changed=classes");
    let mut files = Vec::new();
    collect(&root, "", &mut files)?;
    files.sort();
    let mut table = String::from("&[\n");
    for (package, class, path) in files {
        let _ = writeln!(table, "File {{ package: {package:?}, class: {class:?}, text: include_str!({path:?}) }},");
    }
    table.push(']');
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    fs::write(Path::new(&out).join("files.rs"), table)
}

fn collect(folder: &Path, package: &str, files: &mut Vec<(String, String, PathBuf)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if path.is_dir() {
            collect(&path, format!("{package}.{stem}").trim_start_matches('.'), files)?;
        } else if path.extension().is_some_and(|extension| extension == "jl5") {
            files.push((package.to_owned(), stem, path));
        }
    }
    Ok(())
}
