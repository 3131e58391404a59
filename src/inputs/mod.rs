//! The files of a program: those that are named, those of a folder, and those that its names lead to.
//!
//! Invariant: no file is read twice, by whatever links it is reached.

mod folder;
mod gradle;
mod maven;
mod source_path;

pub(crate) use source_path::Search;

use crate::{Diagnostic, Encoding, FileId, Sources};
use jl5_lang::{Origin, ast};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

/// In the order in which a search tries them.
const EXTENSIONS: [&str; 2] = ["jl5", "java"];

/// A file that was read from disk.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InputFile {
    /// Its place in [`crate::Checked::sources`].
    pub file: FileId,
    /// Where it is, with links resolved.
    pub path: PathBuf,
    /// How it was decoded; nothing if that failed.
    pub encoding: Option<Encoding>,
    /// Whether it was read only because another file names its class; see [`crate::Compiler::source_path`].
    pub is_found: bool,
}

/// A file or folder that could not be read.
#[derive(Debug)]
#[non_exhaustive]
pub struct ReadError {
    /// What could not be read.
    pub path: PathBuf,
    /// Why not.
    pub cause: io::Error,
}

impl ReadError {
    pub(crate) fn at(path: &Path) -> impl Fn(io::Error) -> ReadError {
        |cause| ReadError { path: path.to_owned(), cause }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot read {}: {}", shown(&self.path), self.cause)
    }
}

impl std::error::Error for ReadError {}

/// What has been read so far.
#[derive(Default)]
pub(crate) struct Inputs {
    pub sources: Sources,
    pub files: Vec<InputFile>,
    /// Of the files that could not be read or decoded.
    pub faults: Vec<Diagnostic>,
    /// See [`crate::Checked::notes`].
    pub notes: Vec<String>,
    pub encoding: Option<Encoding>,
    /// Takes the place of the roots that `named` imply.
    pub source_path: Option<Vec<PathBuf>>,
    /// The files that were named one by one, under the paths that they were given.
    named: Vec<(FileId, PathBuf)>,
    identities: HashSet<PathBuf>,
}

impl Inputs {
    /// Reads a file, or the sources of a folder.
    pub fn add(&mut self, path: &Path) -> Result<(), ReadError> {
        if !path.is_dir() {
            let file = self.read(path, false).map_err(ReadError::at(path))?;
            self.named.extend(file.map(|file| (file, path.to_owned())));
            return Ok(());
        }
        let files = folder::sources(path, &mut self.notes)?;
        if files.is_empty() {
            return Err(ReadError::at(path)(io::Error::other("it holds no .jl5 or .java file")));
        }
        files.iter().try_for_each(|file| self.read(file, false).map(drop).map_err(ReadError::at(file)))
    }

    /// A search for the classes that these files name, if there is anywhere to look.
    pub fn search(&self, parsed: &[ast::File]) -> Option<Search> {
        let implied = || {
            let root = |(id, path): &(FileId, PathBuf)| {
                let file = &parsed[parsed.binary_search_by_key(id, |file| file.id).ok()?];
                source_path::root_of(path, &file.package)
            };
            self.named.iter().filter_map(root).collect()
        };
        let mut roots: Vec<PathBuf> = self.source_path.clone().unwrap_or_else(implied);
        let mut seen = HashSet::new();
        roots.retain(|root| seen.insert(root.clone()));
        (!roots.is_empty()).then(|| Search::new(roots, self.identities.clone(), self.encoding))
    }

    /// Reads a file that a search has found. One that cannot be read is a fault of the program.
    pub fn add_found(&mut self, path: &Path) {
        if let Err(error) = self.read(path, true).map_err(ReadError::at(path)) {
            let file = self.sources.add(path.to_string_lossy(), "", Origin::User);
            let start = crate::Span { file, start: 0, end: 0 };
            self.faults.push(Diagnostic::new(crate::Code::Encoding, start, error.to_string()));
        }
    }

    /// Nothing if it has been read before.
    fn read(&mut self, path: &Path, is_found: bool) -> io::Result<Option<FileId>> {
        let identity = identity(path);
        if !self.identities.insert(identity.clone()) {
            return Ok(None);
        }
        let (file, decoded) = self.sources.add_bytes(path.to_string_lossy(), &read_bytes(path)?, self.encoding);
        self.files.push(InputFile { file, path: identity, encoding: decoded.as_ref().ok().copied(), is_found });
        self.faults.extend(decoded.err().map(|diagnostic| *diagnostic));
        Ok(Some(file))
    }
}

fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    // One byte over the limit is enough to be refused for it.
    let mut file = io::Read::take(fs::File::open(path)?, jl5_lang::limits::MAX_FILE_BYTES as u64 + 1);
    let mut bytes = Vec::new();
    io::Read::read_to_end(&mut file, &mut bytes)?;
    Ok(bytes)
}

/// The text of a build file, if there is one.
fn read_text(path: &Path) -> Result<Option<String>, ReadError> {
    let bytes = path.is_file().then(|| read_bytes(path)).transpose().map_err(ReadError::at(path))?;
    Ok(bytes.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()))
}

pub(crate) fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension == *known))
}

pub(crate) fn shown(path: &Path) -> String {
    jl5_lang::printable(&path.to_string_lossy()).to_string()
}
