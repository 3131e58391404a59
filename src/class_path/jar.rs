//! One jar. Opening it reads only its directory and its manifest.

use super::manifest::Manifest;
use super::{Found, read_limited};
use jl5_lang::ast::Name;
use std::collections::{BTreeSet, HashSet};
use std::fs::File;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use zip::ZipArchive;

/// A jar whose entries together claim more than this is refused.
const MAX_UNPACKED_BYTES: u128 = 4 << 30;

/// Holds a folder of classes for each release.
const VERSIONS: &str = "META-INF/versions/";

type Archive = ZipArchive<BufReader<File>>;

pub(super) struct Jar {
    path: PathBuf,
    archive: Mutex<Archive>,
    /// Those that a multi-release jar has a folder for.
    releases: BTreeSet<u8>,
    /// Each package that has a class, and those above it.
    packages: OnceLock<HashSet<String>>,
}

impl Jar {
    /// Also gives the further jars and folders that the manifest names.
    pub fn open(path: &Path) -> io::Result<(Jar, Vec<PathBuf>)> {
        if !path.is_file() {
            return Err(io::Error::other("it is neither a jar nor a folder"));
        }
        let mut archive = ZipArchive::new(BufReader::new(File::open(path)?))
            .map_err(|cause| io::Error::other(format!("it is no jar, or a damaged one ({cause})")))?;
        if archive.decompressed_size().is_some_and(|size| size > MAX_UNPACKED_BYTES) {
            return Err(io::Error::other(format!(
                "it unpacks to more than the limit of {} GiB",
                MAX_UNPACKED_BYTES >> 30
            )));
        }
        let manifest = unpack(&mut archive, Manifest::ENTRY).transpose();
        let manifest = manifest.map_err(|cause| io::Error::other(format!("in {}: {cause}", Manifest::ENTRY)))?;
        let folder = path.parent().unwrap_or(path);
        let Manifest { class_path, is_multi_release } =
            manifest.map(|bytes| Manifest::parse(&bytes, folder)).unwrap_or_default();
        let names = archive.file_names().take_while(|_| is_multi_release).flatten();
        let releases = names.filter_map(|name| Some(split_release(&name)?.0)).collect();
        Ok((
            Jar { path: path.to_owned(), archive: Mutex::new(archive), releases, packages: OnceLock::new() },
            class_path,
        ))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The newest version of the file that `release` sees.
    pub fn read(&self, file: &str, release: u8) -> Option<Found> {
        let versions = self.releases.range(..=release).rev().map(|release| format!("{VERSIONS}{release}/{file}"));
        versions.chain([file.to_owned()]).find_map(|entry| {
            let bytes = unpack(&mut self.archive(), &entry)?;
            Some(Found { place: format!("{}({entry})", self.path.display()), bytes })
        })
    }

    pub fn has_package(&self, package: &str) -> bool {
        let list = || {
            let mut packages = HashSet::new();
            for class in self.classes() {
                for (end, _) in class.rmatch_indices('/') {
                    if !packages.insert(class[..end].to_owned()) {
                        break;
                    }
                }
            }
            packages
        };
        self.packages.get_or_init(list).contains(package)
    }

    pub fn classes(&self) -> Vec<Name> {
        let class = |name: &str| {
            let versioned = split_release(name).filter(|(release, _)| self.releases.contains(release));
            versioned.map_or(name, |(_, file)| file).strip_suffix(".class").map(Name::from)
        };
        self.archive().file_names().flatten().filter_map(|name| class(&name)).collect()
    }

    fn archive(&self) -> MutexGuard<'_, Archive> {
        self.archive.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn unpack(archive: &mut Archive, entry: &str) -> Option<io::Result<Vec<u8>>> {
    let index = archive.index_for_name(entry)?;
    Some(archive.by_index(index).map_err(io::Error::other).and_then(|file| {
        let size = file.size();
        read_limited(file, size)
    }))
}

fn split_release(entry: &str) -> Option<(u8, &str)> {
    let (release, file) = entry.strip_prefix(VERSIONS)?.split_once('/')?;
    Some((release.parse().ok()?, file))
}
