//! What the path of an executable names already, and so what may be done to it.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{fs, io, iter};

use jl5_lang::printable;

use super::BuildError;

/// Linux follows no more links than this.
const MAX_LINKS: usize = 40;

/// Refuses a path that leads to one of the sources, or that is named like a source, as after `-o *.java`.
pub fn spare_sources(path: &Path, sources: &[PathBuf]) -> Result<(), BuildError> {
    let identity = |path: &Path| fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|it| (it.dev(), it.ino()));
    let same = identity(path).and_then(|output| sources.iter().find(|source| identity(source) == Some(output)));
    let reason = match same {
        Some(source) => format!("it is the source file {}", printable(&source.to_string_lossy())),
        None if path.extension().is_some_and(|end| end == "jl5" || end == "java") => {
            "that is the name of a source file".to_owned()
        }
        None => return Ok(()),
    };
    let cause = io::Error::new(io::ErrorKind::InvalidInput, format!("{reason}; give the executable another name"));
    Err(BuildError::Write { path: path.to_owned(), cause })
}

/// Whether it is a device, a pipe or an open descriptor such as `/dev/stdout`, which is written to, never replaced.
pub(super) fn is_stream(path: &Path) -> bool {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let is_descriptor = |step: PathBuf| {
        step.parent().and_then(|folder| fs::canonicalize(folder).ok()).is_some_and(|folder| folder.starts_with("/proc"))
    };
    fs::metadata(path).is_ok_and(|existing| !existing.is_file())
        || iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).any(is_descriptor)
}
