//! The parts of the case harness: reading a case, running a process, and judging the result.

pub mod case;
pub mod jdk;
pub mod marker;
pub mod process;
pub mod trial;

use std::fs;
use std::path::{Path, PathBuf};

/// What a folder holds, sorted so that trials keep their order.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let listing = fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<_> = listing.map(|entry| entry.expect("a readable folder").path()).collect();
    paths.sort();
    paths
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
