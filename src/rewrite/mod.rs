//! Gives source files new text, all of them or none.
//!
//! Invariant: no file is touched until every one has been checked and staged, and a later failure undoes the rest.

mod staged;

use crate::{InputFile, Sources, printable};

use staged::Staged;
use std::path::PathBuf;
use std::{fmt, io};

/// New text for files that [`crate::Compiler::path`] has read.
///
/// Each file keeps its encoding, owner, permissions, extended attributes, and the links that lead to it.
#[must_use]
pub struct Rewrite<'a> {
    sources: &'a Sources,
    changes: Vec<(&'a InputFile, &'a str)>,
}

/// Why a [`Rewrite`] failed.
#[derive(Debug)]
#[non_exhaustive]
pub struct WriteError {
    /// The file that could not be written, as reports name it.
    pub name: String,
    /// Why not.
    pub cause: io::Error,
    /// Holds the old text of each file that could not be put back. If there is none, nothing has changed.
    pub backups: Vec<PathBuf>,
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot write {}: {}", printable(&self.name), self.cause)?;
        if self.backups.is_empty() {
            return f.write_str("; no file was changed");
        }
        self.backups.iter().try_for_each(|backup| {
            write!(f, "; a file could not be put back from {}", printable(&backup.to_string_lossy()))
        })
    }
}

impl std::error::Error for WriteError {}

impl<'a> Rewrite<'a> {
    /// No change yet to the files of [`crate::Checked::sources`].
    pub fn new(sources: &'a Sources) -> Self {
        Self { sources, changes: Vec::new() }
    }

    /// Sets the text of one of [`crate::Checked::inputs`]. If it is the old text, the file is left alone.
    pub fn file(mut self, input: &'a InputFile, text: &'a str) -> Self {
        self.changes.retain(|(earlier, _)| earlier.file != input.file);
        if self.sources.file(input.file).text() != text {
            self.changes.push((input, text));
        }
        self
    }

    /// Writes the files, unless one is read-only or has changed since it was read.
    ///
    /// With the native back end, SIGHUP, SIGINT and SIGTERM do not interrupt this thread meanwhile.
    pub fn commit(self) -> Result<(), WriteError> {
        #[cfg(native)]
        let _signals = jl5_runtime::HeldSignals::hold();
        let failure = |input: &InputFile, cause, backups| WriteError {
            name: self.sources.file(input.file).name().to_owned(),
            cause,
            backups,
        };
        let stage = |&(input, text)| self.stage(input, text).map_err(|cause| failure(input, cause, Vec::new()));
        let mut files = self.changes.iter().map(stage).collect::<Result<Vec<_>, _>>()?;
        for (index, (input, _)) in self.changes.iter().enumerate() {
            if let Err(cause) = files[index].apply() {
                return Err(failure(input, cause, files.into_iter().filter_map(|file| file.undo().err()).collect()));
            }
        }
        Ok(())
    }

    fn stage(&self, input: &InputFile, text: &str) -> io::Result<Staged> {
        let encoding = input.encoding.ok_or_else(|| io::Error::other("its encoding is not known"))?;
        let encode = |text| encoding.encode(text).map_err(io::Error::other);
        Staged::new(&input.path, encode(self.sources.file(input.file).text())?, encode(text)?)
    }
}
