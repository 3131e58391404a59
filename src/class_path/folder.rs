//! Folders on the class path.

use super::{Found, read_limited};
use jl5_lang::ast::Name;
use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// How many files are looked at for a suggestion. The folder may be a whole disk, and links may form a cycle.
const MAX_LISTED: usize = 20_000;

pub(super) fn read(root: &Path, file: &str) -> Option<Found> {
    let path = root.join(file);
    let size = fs::metadata(&path).ok().filter(fs::Metadata::is_file)?.len();
    let bytes = fs::File::open(&path).and_then(|file| read_limited(file, size));
    Some(Found { place: path.to_string_lossy().into_owned(), bytes })
}

/// In alphabetical order.
pub(super) fn jars_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("jar")));
    paths.sort();
    Ok(paths)
}

pub(super) fn classes_in(root: &Path) -> Vec<Name> {
    let (mut classes, mut packages, mut left) = (Vec::new(), VecDeque::from([String::new()]), MAX_LISTED);
    while let Some(package) = packages.pop_front().filter(|_| left > 0) {
        for entry in fs::read_dir(root.join(&package)).into_iter().flatten().flatten().take(left) {
            let Ok(name) = entry.file_name().into_string() else { continue };
            left -= 1;
            match name.strip_suffix(".class") {
                Some(class) => classes.push(format!("{package}{class}").into()),
                None if !name.contains('.') => packages.push_back(format!("{package}{name}/")),
                None => {}
            }
        }
    }
    classes
}
