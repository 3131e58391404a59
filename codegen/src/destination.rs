//! Where a build writes: what the path names already, and so what may be done to it.
//!
//! Invariant: a file appears whole or not at all, and never in the place of a source.

use std::fs::{self, DirBuilder, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fmt, iter};

use jl5_lang::printable;

/// Linux follows no more links than this.
const MAX_LINKS: usize = 40;

/// Why no executable, jar or folder of classes was written.
#[derive(Debug)]
#[non_exhaustive]
pub enum BuildError {
    /// The C compiler that links, `cc` or what `CC` names, could not be started.
    #[non_exhaustive]
    LinkerMissing {
        /// The command.
        linker: String,
        /// Why not.
        cause: io::Error,
    },
    /// The linker ended with an error.
    #[non_exhaustive]
    LinkerFailed {
        /// The command.
        linker: String,
        /// What it printed.
        output: String,
    },
    /// A file could not be written.
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// Why not.
        cause: io::Error,
    },
    /// The `executables` feature is off.
    NoRuntime,
    /// No code could be generated, for this reason.
    Compile(String),
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LinkerMissing { linker, cause } => write!(
                f,
                "cannot run the linker `{linker}`: {cause}; install a C compiler such as gcc or clang, or name one in CC"
            ),
            Self::LinkerFailed { linker, output } => write!(f, "the linker `{linker}` failed:\n{}", output.trim_end()),
            Self::Write { path, cause } => write!(f, "cannot write {}: {cause}", path.display()),
            Self::NoRuntime => f.write_str("this jl5 was built without its `executables` feature"),
            Self::Compile(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for BuildError {}

/// Makes the error for a failed write to `path`.
pub fn unwritable(path: &Path) -> impl Fn(io::Error) -> BuildError {
    |cause| BuildError::Write { path: path.to_owned(), cause }
}

pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if is_stream(path) {
        return fs::write(path, bytes);
    }
    #[cfg(native)]
    let _signals = jl5_runtime::HeldSignals::hold();
    let scratch = Scratch::beside(path)?;
    let staged = scratch.path().join("output");
    File::create(&staged).and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_all()))?;
    fs::rename(staged, path)
}

/// Refuses a path that leads to one of the sources, or that is named like a source, as after `-o *.java`.
pub fn spare_sources(path: &Path, sources: &[PathBuf]) -> Result<(), BuildError> {
    let same =
        identity(path).and_then(|output| sources.iter().find(|source| identity(source).as_ref() == Some(&output)));
    let reason = match same {
        Some(source) => format!("it is the source file {}", printable(&source.to_string_lossy())),
        None if path.extension().is_some_and(|end| end == "jl5" || end == "java") => {
            "that is the name of a source file".to_owned()
        }
        None => return Ok(()),
    };
    let cause = io::Error::new(io::ErrorKind::InvalidInput, format!("{reason}; give the output another name"));
    Err(BuildError::Write { path: path.to_owned(), cause })
}

/// Whether it is a device, a pipe or an open descriptor such as `/dev/stdout`, which is written to, never replaced.
pub fn is_stream(path: &Path) -> bool {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let is_descriptor = |step: PathBuf| {
        step.parent().and_then(|folder| fs::canonicalize(folder).ok()).is_some_and(|folder| folder.starts_with("/proc"))
    };
    fs::metadata(path).is_ok_and(|existing| !existing.is_file())
        || iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).any(is_descriptor)
}

/// The same for all names of one file.
fn identity(path: &Path) -> Option<impl PartialEq + use<>> {
    #[cfg(unix)]
    use std::os::unix::fs::MetadataExt;
    let found = fs::metadata(path).ok().filter(fs::Metadata::is_file);
    cfg_select! {
        unix => found.map(|file| (file.dev(), file.ino())),
        _ => found.and_then(|_| fs::canonicalize(path).ok()),
    }
}

/// A new folder for its owner alone, which is removed with this value.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn temporary() -> Result<Self, BuildError> {
        let folder = env::temp_dir();
        Self::beside(&folder.join("program")).map_err(unwritable(&folder))
    }

    /// On the file system of `sibling`, so that a result can be renamed into place.
    pub(crate) fn beside(sibling: &Path) -> io::Result<Self> {
        let (sibling, builder) = (std::path::absolute(sibling)?, &mut DirBuilder::new());
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(builder, 0o700);
        let mut attempt = 0u32;
        loop {
            let folder = sibling.with_file_name(format!(".jl5-build-{}-{attempt}", std::process::id()));
            match builder.create(&folder) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
                result => return result.map(|()| Self(folder)),
            }
        }
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}
