//! Lists the library's source files and indexes its signatures, so that nothing is parsed at start-up.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=classes");
    println!("cargo::rerun-if-changed=signatures");
    let root = env::current_dir()?;
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?);
    fs::write(out.join("files.rs"), file_table(&root.join("classes"))?)?;
    fs::write(out.join("base.rs"), index(&root.join("signatures/java.base.txt"))?)?;
    fs::write(out.join("gaps.rs"), index(&root.join("signatures/gaps.txt"))?)?;
    fs::write(out.join("modules.rs"), module_table(&fs::read_to_string(root.join("signatures/modules.txt"))?))
}

fn file_table(root: &Path) -> io::Result<String> {
    let mut files = Vec::new();
    collect(root, "", &mut files)?;
    files.sort();
    let mut table = String::from("&[\n");
    for (package, class, path) in files {
        let _ = writeln!(table, "File {{ package: {package:?}, class: {class:?}, text: include_str!({path:?}) }},");
    }
    Ok(table + "]")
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

/// An `Index` of the classes in a file of signatures.
fn index(path: &Path) -> io::Result<String> {
    let text = fs::read_to_string(path)?;
    let (mut classes, mut offset) = (Vec::<(&str, usize, usize)>::new(), 0);
    for line in text.split_inclusive('\n') {
        match (line.starts_with(' '), classes.last_mut()) {
            (true, Some((_, _, end))) => *end += line.len(),
            _ => classes.push((line.split(' ').nth(1).unwrap_or_default(), offset, offset + line.len())),
        }
        offset += line.len();
    }
    classes.sort();
    let (mut names, mut entries) = (String::new(), String::new());
    for (name, start, end) in classes {
        let _ = writeln!(
            entries,
            "Entry {{ name: {}..{}, lines: {start}..{end} }},",
            names.len(),
            names.len() + name.len()
        );
        names += name;
    }
    Ok(format!("Index {{ text: include_str!({path:?}), names: {names:?}, entries: &[{entries}] }}"))
}

fn module_table(text: &str) -> String {
    let mut table = String::from("&[\n");
    for module in format!("\n{text}").split("\nmodule ").skip(1) {
        let name = module.lines().next().unwrap_or_default();
        let [requires, exports] = [" requires ", " exports "].map(|word| {
            let mut names: Vec<&str> = module.lines().filter_map(|line| line.strip_prefix(word)).collect();
            names.sort();
            names
        });
        let _ = writeln!(table, "Module {{ name: {name:?}, requires: &{requires:?}, exports: &{exports:?} }},");
    }
    table + "]"
}
