//! Finds the file of a class that the program names, as `java Main.java` and `javac -sourcepath` do.
//!
//! Invariant: a file joins the program only if it declares the class that it is named after, or is too broken to tell.

use super::{EXTENSIONS, identity, is_source, read_bytes, shown};
use crate::{Code, Diagnostic, Encoding, Sources};
use jl5_lang::{Bodies, ast};
use jl5_typeck::SourcePath;
use std::cell::RefCell;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub(crate) struct Search {
    roots: Vec<PathBuf>,
    /// The files that the program has already, with links resolved.
    known: HashSet<PathBuf>,
    encoding: Option<Encoding>,
    found: RefCell<Vec<PathBuf>>,
    strays: RefCell<Vec<Stray>>,
}

/// A file that has the name of a class, but not the class.
struct Stray {
    path: PathBuf,
    package: String,
    class: String,
}

enum Content {
    Class(ast::File),
    /// Its faults are reported once it is read as a part of the program.
    Broken,
    Other,
}

/// The folder in which the package of `file` starts. A script has none, nor has a file outside its package's folder.
pub(super) fn root_of(file: &Path, package: &[ast::Ident]) -> Option<PathBuf> {
    let folder = file.parent().filter(|_| is_source(file))?;
    let tail: PathBuf = package.iter().map(|part| part.name.as_str()).collect();
    if folder.ends_with(&tail) {
        return folder.ancestors().nth(package.len()).map(Path::to_owned);
    }
    let is_within = identity(&folder.join(".")).ends_with(&tail);
    is_within.then(|| package.iter().fold(folder.to_owned(), |inner, _| inner.join("..")))
}

impl Search {
    pub(super) fn new(roots: Vec<PathBuf>, known: HashSet<PathBuf>, encoding: Option<Encoding>) -> Search {
        Search { roots, known, encoding, found: RefCell::default(), strays: RefCell::default() }
    }

    /// The files that belong to the program too, sorted so that the order of checking leaves no trace.
    pub fn take_found(&self) -> Vec<PathBuf> {
        let mut found = self.found.take();
        found.sort();
        found
    }

    /// Tells each report of an unknown name about the file that seems to have it.
    pub fn explain(&self, diagnostics: &mut [Diagnostic], sources: &Sources) {
        let strays = self.strays.borrow();
        for diagnostic in diagnostics.iter_mut().filter(|it| matches!(it.code, Code::UnknownType)) {
            let name = sources.text(diagnostic.primary.span).rsplit('.').next();
            let Some(Stray { path, package, class }) = strays.iter().find(|it| name == Some(&it.class)) else {
                continue;
            };
            let place = if package.is_empty() { "the unnamed package".into() } else { format!("package `{package}`") };
            diagnostic.notes.push(format!("{} declares no class `{class}` in {place}", shown(path)));
        }
    }

    fn folders(&self, package: &str) -> impl Iterator<Item = PathBuf> {
        let tail: PathBuf = package.split_terminator('.').collect();
        self.roots.iter().map(move |root| root.join(&tail))
    }

    fn examine(&self, path: &Path, package: &str, class: &str, sources: &mut Sources) -> Content {
        let Ok(bytes) = read_bytes(path) else { return Content::Broken };
        let (id, decoded) = sources.add_bytes(path.to_string_lossy(), &bytes, self.encoding);
        let text = sources.file(id).text();
        let (file, faults) = jl5_lang::parse_file(id, text, Bodies::Parse);
        let is_in_package = file.package.iter().map(|part| part.name.as_str()).eq(package.split_terminator('.'));
        if is_in_package && !file.is_compact && file.classes.iter().any(|declared| declared.name.name == class) {
            return Content::Class(file);
        }
        let is_broken = decoded.is_err() || faults.iter().any(Diagnostic::is_error);
        let has_name =
            text.is_empty() || text.split(|it: char| !it.is_alphanumeric() && it != '_').any(|it| it == class);
        // A qualifier such as `java` is looked up as a class too, and is no reason to read `java.jl5`.
        if is_broken && has_name && !class.starts_with(char::is_lowercase) { Content::Broken } else { Content::Other }
    }
}

impl SourcePath for Search {
    fn find(&self, package: &str, class: &str, sources: &mut Sources) -> Option<ast::File> {
        let files = |folder: PathBuf| EXTENSIONS.map(|extension| folder.join(format!("{class}.{extension}")));
        for path in self.folders(package).flat_map(files) {
            if !path.is_file() || self.known.contains(&identity(&path)) {
                continue;
            }
            let file = match self.examine(&path, package, class, sources) {
                Content::Class(file) => Some(file),
                Content::Broken => None,
                Content::Other => {
                    self.strays.borrow_mut().push(Stray { path, package: package.into(), class: class.into() });
                    continue;
                }
            };
            self.found.borrow_mut().push(path);
            return file;
        }
        None
    }

    fn has_package(&self, package: &str) -> bool {
        self.folders(package).any(|folder| folder.is_dir())
    }
}
