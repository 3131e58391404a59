//! Gathers sources and settings, and checks them.

use crate::inference::{Adapter, Strategy};
use crate::plugin::Pipeline;
use crate::{Checked, Diagnostic, Encoding, FileId, Plugin, Sources, System, on_deep_stack};
use jl5_lang::{Bodies, Origin};
use jl5_typeck::LibraryFile;
use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

/// The sources of one program, and how to check them.
#[derive(Default)]
pub struct Compiler {
    sources: Sources,
    /// Files that could not be decoded.
    undecoded: Vec<Diagnostic>,
    inputs: Vec<InputFile>,
    plugins: Pipeline,
    strategy: Option<Box<dyn Strategy>>,
    system: System,
    encoding: Option<Encoding>,
    skips_fixes: bool,
}

/// A file that [`Compiler::path`] has read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InputFile {
    /// Its place in [`Checked::sources`].
    pub file: FileId,
    /// Where it is, with links resolved.
    pub path: PathBuf,
    /// How it was decoded; nothing if that failed.
    pub encoding: Option<Encoding>,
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

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot read {}: {}", jl5_lang::printable(&self.path.to_string_lossy()), self.cause)
    }
}

impl std::error::Error for ReadError {}

impl Compiler {
    /// A compiler with no sources, for the default type system.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the type system for the program's own files.
    #[must_use]
    pub fn system(self, system: System) -> Self {
        Self { system, ..self }
    }

    /// Adds a plugin. [`Checked::plugin`] shows it again afterwards.
    #[must_use]
    pub fn plugin(mut self, plugin: impl Plugin) -> Self {
        self.plugins.add(Box::new(plugin));
        self
    }

    /// Sets the strategy that is asked first about each generic call in the program's own files.
    #[must_use]
    pub fn strategy(self, strategy: impl Strategy + 'static) -> Self {
        Self { strategy: Some(Box::new(strategy)), ..self }
    }

    /// Leaves out the help that changes code. Each such fix costs a further check, which is wasted on a
    /// caller that only wants the verdict.
    #[must_use]
    pub fn without_fixes(self) -> Self {
        Self { skips_fixes: true, ..self }
    }

    /// Sets the encoding of the files that [`Compiler::path`] reads from now on. The default is
    /// UTF-8, and a byte-order mark overrides either.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Adds a file from memory. Reports and stack traces call it `name`.
    #[must_use]
    pub fn source(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.sources.add(name, text.into(), Origin::User);
        self
    }

    /// Adds a file, or all `.jl5` and `.java` files in a folder and below it.
    pub fn path(mut self, path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let path = path.as_ref();
        let mut files = Vec::new();
        if path.is_dir() {
            find_sources(path, &mut files, &mut Vec::new())?;
        } else {
            files.push(path.to_owned());
        }
        if files.is_empty() {
            return Err(ReadError { path: path.to_owned(), cause: io::Error::other("it holds no .jl5 or .java file") });
        }
        files.iter().try_for_each(|file| self.read(file).map_err(|cause| ReadError { path: file.clone(), cause }))?;
        Ok(self)
    }

    /// Parses and checks the program. One with syntax errors is only parsed.
    pub fn check(mut self) -> Checked {
        on_deep_stack(|| {
            let is_undecoded = !self.undecoded.is_empty();
            let mut diagnostics = self.undecoded;
            let mut files = Vec::new();
            for (id, file) in self.sources.files().filter(|_| !is_undecoded) {
                let (file, faults) = jl5_lang::parse_file(id, file.text(), Bodies::Parse);
                files.push(file);
                diagnostics.extend(faults);
            }
            if !diagnostics.iter().any(Diagnostic::is_error) {
                diagnostics.extend(self.plugins.after_parse(&mut self.sources, &mut files));
            }
            let mut program = jl5_typeck::Program::new(self.sources, library(), self.system);
            if let Some(strategy) = self.strategy {
                program.set_strategy(Box::new(Adapter(strategy)));
            }
            if self.skips_fixes {
                program.skip_fixes();
            }
            if self.plugins.watches_calls() {
                program.record_calls();
            }
            if !diagnostics.iter().any(Diagnostic::is_error) && self.plugins.stopped_by().is_none() {
                files.iter().for_each(|file| program.add_file(file));
                program.check_files();
                diagnostics.extend(program.take_diagnostics());
                self.plugins.after_check(&mut program, &diagnostics);
            }
            self.plugins.hand_over(&program.sources, &mut diagnostics);
            Checked::new(program, diagnostics, self.inputs, self.plugins)
        })
    }

    fn read(&mut self, path: &Path) -> io::Result<()> {
        let identity = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if self.inputs.iter().any(|input| input.path == identity) {
            return Ok(());
        }
        // One byte over the limit is enough to be refused for it.
        let mut bytes = Vec::new();
        io::Read::read_to_end(
            &mut io::Read::take(fs::File::open(path)?, jl5_lang::limits::MAX_FILE_BYTES as u64 + 1),
            &mut bytes,
        )?;
        let (file, decoded) = self.sources.add_bytes(path.to_string_lossy(), &bytes, self.encoding);
        self.inputs.push(InputFile { file, path: identity, encoding: decoded.as_ref().ok().copied() });
        self.undecoded.extend(decoded.err().map(|diagnostic| *diagnostic));
        Ok(())
    }
}

pub(crate) fn library() -> Vec<LibraryFile> {
    jl5_stdlib::FILES
        .iter()
        .map(|file| LibraryFile { package: file.package, class: file.class, text: file.text })
        .collect()
}

/// `seen` holds the folders met so far, since links can form a cycle.
fn find_sources(folder: &Path, files: &mut Vec<PathBuf>, seen: &mut Vec<PathBuf>) -> Result<(), ReadError> {
    let unreadable = |cause| ReadError { path: folder.to_owned(), cause };
    let identity = fs::canonicalize(folder).map_err(unreadable)?;
    if seen.contains(&identity) {
        return Ok(());
    }
    seen.push(identity);
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut entries: Vec<PathBuf> = entries.map_err(unreadable)?;
    entries.sort();
    for entry in entries
        .into_iter()
        .filter(|entry| entry.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b".")))
    {
        if entry.is_dir() {
            find_sources(&entry, files, seen)?;
        } else if entry.extension().is_some_and(|extension| extension == "jl5" || extension == "java") {
            files.push(entry);
        }
    }
    Ok(())
}
