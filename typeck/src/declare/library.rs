//! Finds top-level classes by package and name, and loads those of the library.
//!
//! Invariant: nothing about a library class is worked out before something asks for it.

use super::Declarations;
use crate::calculus::{ClassId, Name};
use jl5_lang::{Bodies, Origin, ast};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The source of one top-level library class.
#[derive(Clone, Copy, Debug)]
pub struct LibraryFile {
    pub package: &'static str,
    pub class: &'static str,
    pub text: &'static str,
}

#[derive(Clone)]
pub(super) struct Library {
    /// Sorted by package, then class.
    files: Arc<[LibraryFile]>,
    /// By index. Their spans are those of the sources that the library was loaded into.
    parsed: FxHashMap<usize, Arc<ast::File>>,
}

impl Library {
    pub fn new(mut files: Vec<LibraryFile>) -> Library {
        files.sort_by_key(|file| (file.package, file.class));
        Library { files: files.into(), parsed: FxHashMap::default() }
    }
}

impl Declarations {
    /// A top-level class, of the user's or of the library.
    pub fn find_class(&mut self, package: &str, name: &str) -> Option<ClassId> {
        let class = self.load_class(package, name)?;
        self.complete(class);
        Some(class)
    }

    pub fn library(&self) -> &[LibraryFile] {
        &self.library.files
    }

    /// Like [`Declarations::find_class`], but leaves the class's header unresolved.
    pub(crate) fn load_class(&mut self, package: &str, name: &str) -> Option<ClassId> {
        if let Some(&class) = self.packages.get(package).and_then(|classes| classes.get(name)) {
            return Some(class);
        }
        if let Some(class) = self.load_from_source_path(package, name) {
            return Some(class);
        }
        let index = self.library().binary_search_by(|file| (file.package, file.class).cmp(&(package, name))).ok()?;
        let file = self.parse_library_file(index);
        self.declare_file(&file, Origin::Library).1.first().copied()
    }

    /// Whether some class lies in this package, or in one below it.
    pub(crate) fn has_package(&self, package: &str) -> bool {
        let holds =
            |full: &str| full.strip_prefix(package).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        let first = self.library().partition_point(|file| file.package < package);
        self.library().get(first).is_some_and(|file| holds(file.package))
            || self.packages.keys().any(|full| holds(full))
            || self.search.has_package(package)
    }

    /// The top-level classes of `package` that have been declared so far.
    pub(crate) fn class_names_in(&self, package: &str) -> impl Iterator<Item = &Name> {
        self.packages.get(package).into_iter().flat_map(|classes| classes.keys())
    }

    /// The named packages that have a class of this name, loaded or not, in alphabetical order.
    pub(crate) fn packages_with(&self, name: &str) -> Vec<Name> {
        let in_library = self.library().iter().filter(|file| file.class == name).map(|file| file.package.into());
        let declared =
            self.packages.iter().filter(|(package, classes)| !package.is_empty() && classes.contains_key(name));
        let mut packages: Vec<Name> = in_library.chain(declared.map(|(package, _)| package.clone())).collect();
        packages.sort();
        packages.dedup();
        packages
    }

    fn parse_library_file(&mut self, index: usize) -> Arc<ast::File> {
        if let Some(file) = self.library.parsed.get(&index) {
            return file.clone();
        }
        let LibraryFile { package, class, text } = self.library.files[index];
        let id = self.sources.add(format!("{}/{class}.jl5", package.replace('.', "/")), text, Origin::Library);
        let (file, diagnostics) = jl5_lang::parse_file(id, text, Bodies::Skip);
        diagnostics.into_iter().for_each(|diagnostic| self.report(diagnostic));
        self.library.parsed.entry(index).or_insert(Arc::new(file)).clone()
    }
}
