//! Finds classes in jars, in folders and in an installed JDK.
//!
//! Invariant: a class file is read when its class is first named, and at most once in a check.

mod class_file;
mod folder;
mod jar;
mod jdk;
mod manifest;

use crate::{Code, Diagnostic, ReadError, printable};
use jar::Jar;
use jl5_lang::ast::Name;
use jl5_typeck::Library;
use jl5_typeck::description::{ClassDescription, ClassFinder, LAST_RELEASE, Unreadable};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{fmt, fs, io};

/// No class file or manifest is read past this size. The largest in real jars have a few MiB.
const MAX_FILE_BYTES: u64 = 16 << 20;

/// Jars and folders of classes that a program may use. Its copies share the open jars.
///
/// ```no_run
/// let path = jl5::ClassPath::open(["lib/*", "build/classes"])?;
/// let checked = jl5::Compiler::new().class_path(path).path("src")?.check();
/// # Ok::<(), jl5::ReadError>(())
/// ```
#[derive(Clone, Default)]
pub struct ClassPath {
    entries: Vec<Arc<Entry>>,
    /// Those that were left out because they do not exist.
    missing: Vec<PathBuf>,
}

enum Entry {
    Folder(PathBuf),
    Jar(Jar),
}

/// The bytes of a class file, or why there are none, and where they are from.
struct Found {
    place: String,
    bytes: io::Result<Vec<u8>>,
}

impl ClassPath {
    /// Opens each jar, and those that its manifest names. `DIR/*` stands for the jars in a folder.
    /// As in Java, the first entry that has a class wins, and one that does not exist is left out.
    pub fn open(entries: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<ClassPath, ReadError> {
        let (mut class_path, mut seen) = (ClassPath::default(), HashSet::new());
        for entry in entries {
            let entry = or_current(entry.as_ref());
            let folder = entry.parent().filter(|_| entry.ends_with("*")).map(or_current);
            match folder {
                _ if !folder.unwrap_or(entry).exists() => class_path.missing.push(entry.to_owned()),
                Some(folder) => class_path.add(folder::jars_in(folder).map_err(ReadError::at(folder))?, &mut seen)?,
                None => class_path.add(vec![entry.to_owned()], &mut seen)?,
            }
        }
        Ok(class_path)
    }

    /// The jars and folders, in the order in which they are searched.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.entries.iter().map(|entry| match &**entry {
            Entry::Folder(path) => path,
            Entry::Jar(jar) => jar.path(),
        })
    }

    /// Names the entries that do not exist in the first report on a class that was not found.
    pub(crate) fn explain(&self, diagnostics: &mut [Diagnostic]) {
        if let Some(first) = diagnostics.iter_mut().find(|it| it.code == Code::UnknownType) {
            let shown = self.missing.iter().map(|path| printable(&path.to_string_lossy()).to_string());
            first.notes.extend(shown.map(|path| format!("{path} is on the class path, but does not exist")));
        }
    }

    /// All that a program can use: the library, the JDK's other modules, and these classes.
    pub(crate) fn library(&self, release: Option<u8>) -> Library {
        let classes = Classes { entries: self.entries.clone(), release: release.unwrap_or(LAST_RELEASE) };
        Library {
            jdk: Some(Arc::new(Remembering::new(jdk::Modules::default()))),
            class_path: (!self.entries.is_empty()).then(|| Arc::new(Remembering::new(classes)) as _),
            ..release.map_or_else(jl5_stdlib::library, jl5_stdlib::library_of_release)
        }
    }

    /// `seen` ends cycles among manifests.
    fn add(&mut self, mut paths: Vec<PathBuf>, seen: &mut HashSet<PathBuf>) -> Result<(), ReadError> {
        paths.reverse();
        while let Some(path) = paths.pop() {
            if !fs::canonicalize(&path).is_ok_and(|identity| seen.insert(identity)) {
                continue;
            }
            let entry = if path.is_dir() {
                Entry::Folder(path)
            } else {
                let (jar, companions) = Jar::open(&path).map_err(ReadError::at(&path))?;
                paths.extend(companions.into_iter().rev());
                Entry::Jar(jar)
            };
            self.entries.push(Arc::new(entry));
        }
        Ok(())
    }
}

impl fmt::Debug for ClassPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.paths()).finish()
    }
}

fn or_current(path: &Path) -> &Path {
    if path.as_os_str().is_empty() { Path::new(".") } else { path }
}

/// Reads all of a file that claims to have `size` bytes.
fn read_limited(file: impl io::Read, size: u64) -> io::Result<Vec<u8>> {
    if size > MAX_FILE_BYTES {
        return Err(io::Error::other(format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)));
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    io::Read::read_to_end(&mut file.take(size + 1), &mut bytes)?;
    if bytes.len() as u64 > size { Err(io::Error::other("it is larger than it claims to be")) } else { Ok(bytes) }
}

/// A class path as one release sees it.
struct Classes {
    entries: Vec<Arc<Entry>>,
    release: u8,
}

impl ClassFinder for Classes {
    fn find(&self, name: &str) -> Option<Result<Arc<ClassDescription>, Unreadable>> {
        // Names come from class files too, and must not lead out of a folder.
        if name.split('/').any(|part| part.is_empty() || part.contains(['.', '\\', ':'])) {
            return None;
        }
        let file = format!("{name}.class");
        let Found { place, bytes } = self.entries.iter().find_map(|entry| match &**entry {
            Entry::Folder(root) => folder::read(root, &file),
            Entry::Jar(jar) => jar.read(&file, self.release),
        })?;
        let bytes = bytes.map_err(|cause| cause.to_string());
        let described = bytes.and_then(|bytes| {
            let described = class_file::check_version(&bytes).and_then(|()| class_file::describe(&bytes, name, &place));
            described.map_err(|fault| fault.to_string())
        });
        described
            .map(|class| class.map(Arc::new))
            .map_err(|cause| Unreadable { place: place.into(), cause })
            .transpose()
    }

    fn has_package(&self, package: &str) -> bool {
        self.entries.iter().any(|entry| match &**entry {
            Entry::Folder(root) => root.join(package).is_dir(),
            Entry::Jar(jar) => jar.has_package(package),
        })
    }

    fn names(&self) -> Vec<Name> {
        let names = self.entries.iter().flat_map(|entry| match &**entry {
            Entry::Folder(root) => folder::classes_in(root),
            Entry::Jar(jar) => jar.classes(),
        });
        names.filter(|name| !name.contains('-')).collect()
    }
}

type Answer = Option<Result<Arc<ClassDescription>, Unreadable>>;

/// Keeps a finder's answers, since each trial of a fix asks again.
struct Remembering<F> {
    finder: F,
    answers: Mutex<HashMap<Name, Answer>>,
}

impl<F> Remembering<F> {
    fn new(finder: F) -> Self {
        Remembering { finder, answers: Mutex::default() }
    }
}

impl<F: ClassFinder> ClassFinder for Remembering<F> {
    fn find(&self, name: &str) -> Answer {
        let mut answers = self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        answers.entry(name.into()).or_insert_with(|| self.finder.find(name)).clone()
    }

    fn has_package(&self, package: &str) -> bool {
        self.finder.has_package(package)
    }

    fn names(&self) -> Vec<Name> {
        self.finder.names()
    }
}
