//! Packs class files into a jar.
//!
//! Invariant: the bytes depend on the classes and the manifest alone, not on the time, the platform or any order.

use crate::ClassFile;
use std::io::{self, Cursor, Write};
use std::path::{Component, Path, PathBuf};
use zip::write::SimpleFileOptions;
use zip::{DateTime, System, ZipWriter};

/// `class_path` holds links from [`link`].
pub(crate) fn pack(classes: &[ClassFile], main_class: Option<&str>, class_path: &[String]) -> io::Result<Vec<u8>> {
    let mut manifest = header("Manifest-Version", "1.0");
    manifest.extend(main_class.map(|name| header("Main-Class", name)));
    manifest.extend((!class_path.is_empty()).then(|| header("Class-Path", &class_path.join(" "))));
    manifest += "\r\n";
    let mut classes: Vec<&ClassFile> = classes.iter().collect();
    classes.sort_by_key(|class| &class.name);
    let options = SimpleFileOptions::default().last_modified_time(DateTime::DEFAULT).system(System::Unix);
    let mut jar = ZipWriter::new(Cursor::new(Vec::new()));
    // Readers of a stream look for the manifest only at its start.
    jar.start_file("META-INF/MANIFEST.MF", options)?;
    jar.write_all(manifest.as_bytes())?;
    // Frameworks that scan a package ask for its folder.
    let mut folders = std::collections::HashSet::new();
    for ClassFile { name, bytes, .. } in classes {
        for folder in name.match_indices('/').map(|(end, _)| &name[..end]).filter(|&folder| folders.insert(folder)) {
            jar.add_directory(folder, options)?;
        }
        jar.start_file(format!("{name}.class"), options)?;
        jar.write_all(bytes)?;
    }
    Ok(jar.finish()?.into_inner())
}

/// A line of a manifest holds at most 72 bytes, and goes on after a line break and a space.
fn header(name: &str, value: &str) -> String {
    const WIDTH: usize = 70;
    let line = format!("{name}: {value}");
    let (mut pieces, mut rest) = (Vec::new(), line.as_str());
    while !rest.is_empty() {
        let piece;
        (piece, rest) = rest.split_at(rest.floor_char_boundary(WIDTH));
        pieces.push(piece);
    }
    pieces.join("\r\n ") + "\r\n"
}

/// The URL by which a jar in `folder` names a jar or a folder of classes. It is relative, so both can move together.
pub(crate) fn link(folder: &Path, entry: &Path) -> io::Result<String> {
    let (folder, entry) = (folder.canonicalize()?, entry.canonicalize()?);
    let shared = folder.components().zip(entry.components()).take_while(|(one, other)| one == other).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    // Two drives of Windows share nothing.
    let way: PathBuf = if shared == 0 { entry.clone() } else { up.chain(entry.components().skip(shared)).collect() };
    let mut url = String::from(if shared == 0 { "file:/" } else { "./" });
    for byte in way.to_string_lossy().trim_start_matches(r"\\?\").bytes() {
        match char::from(byte) {
            separator if std::path::is_separator(separator) => url.push('/'),
            plain if plain.is_ascii_alphanumeric() || "-._:".contains(plain) => url.push(plain),
            _ => url += &format!("%{byte:02X}"),
        }
    }
    Ok(if entry.is_dir() && !url.ends_with('/') { url + "/" } else { url })
}
