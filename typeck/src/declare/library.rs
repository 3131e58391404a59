//! Finds top-level classes by name: the user's, then those of the [`Library`].
//!
//! Invariant: a library file is parsed when its class is first named, and a method's body only when it
//! is checked. Nothing about a library class is worked out before something asks for it.

use super::Declarations;
use crate::calculus::{ClassId, Name};
use crate::description::{ClassFinder, split_name};
use crate::library::{LibraryFile, Module};
use jl5_lang::{Bodies, Origin, ast};
use std::sync::Arc;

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

    /// The release of Java whose classes are shown, if only one's are.
    pub fn release(&self) -> Option<u8> {
        self.library.release
    }

    /// It serves the names that have not been looked up yet.
    pub fn set_class_path(&mut self, class_path: Option<Arc<dyn ClassFinder>>) {
        self.library.class_path = class_path;
    }

    /// Like [`Declarations::find_class`], but leaves the class's header unresolved.
    pub(crate) fn load_class(&mut self, package: &str, name: &str) -> Option<ClassId> {
        if let Some(&class) = self.packages.get(package).and_then(|classes| classes.get(name)) {
            return Some(class);
        }
        if let Some(class) = self.load_from_source_path(package, name) {
            return Some(class);
        }

        let Ok(index) = self.library().binary_search_by(|file| (file.package, file.class).cmp(&(package, name))) else {
            let finders = self.finders_for(package);
            return finders.into_iter().flatten().find_map(|finder| self.load_described(&finder, package, name));
        };
        let file = self.parse_library_file(index);
        self.declare_file(&file, Origin::Library).1.first().copied()
    }

    /// Who is asked for the classes of `package`. As in Java, a class path adds none to a package of the JDK.
    fn finders_for(&self, package: &str) -> [Option<Arc<dyn ClassFinder>>; 2] {
        let library = &self.library;
        match library.module_of(package) {
            Some(module) if module.name == Module::BASE => [Some(library.base.clone()), None],
            Some(_) if !self.lacks_jdk_for(package) => [library.jdk.clone(), None],
            _ if package.starts_with("java.") => [None, None],
            _ => [None, library.class_path.clone()],
        }
    }

    /// The module that has the package, if no JDK is there to supply it.
    pub(crate) fn missing_module(&self, package: &str) -> Option<&'static str> {
        let module = self.library.module_of(package)?;
        (module.name != Module::BASE && self.lacks_jdk_for(package)).then_some(module.name)
    }

    fn lacks_jdk_for(&self, package: &str) -> bool {
        self.library.jdk.as_ref().is_none_or(|jdk| !jdk.has_package(&package.replace('.', "/")))
    }

    /// Whether some class lies in this package, or in one below it.
    pub(crate) fn has_package(&self, package: &str) -> bool {
        let holds =
            |full: &str| full.strip_prefix(package).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        let first = self.library().partition_point(|file| file.package < package);
        self.library().get(first).is_some_and(|file| holds(file.package))
            || self.packages.keys().any(|full| holds(full))
            || self.search.has_package(package)
            || (self.library.modules.iter().flat_map(|module| module.exports).any(|full| holds(full))
                && self.missing_module(package).is_none())
            || self.is_on_class_path(package)
    }

    pub(super) fn is_on_class_path(&self, package: &str) -> bool {
        self.library.class_path.as_ref().is_some_and(|path| path.has_package(&package.replace('.', "/")))
    }

    /// The top-level classes of `package` that have been declared so far.
    pub(crate) fn class_names_in(&self, package: &str) -> impl Iterator<Item = &Name> {
        self.packages.get(package).into_iter().flat_map(|classes| classes.keys())
    }

    /// The package and name of each top-level class of `java.base` and of the class path.
    pub(crate) fn described_names(&self) -> impl Iterator<Item = (&str, &str)> {
        let list = || {
            let finders = std::iter::once(&self.library.base).chain(&self.library.class_path);
            let names = finders.flat_map(|finder| finder.names()).filter(|name| !name.contains('$'));
            let split = |name: Name| (split_name(&name).0.replace('/', ".").into(), split_name(&name).1.into());
            names.map(split).collect()
        };
        self.described_names.get_or_init(list).iter().map(|(package, class)| (&**package, &**class))
    }

    /// The named packages that have a class of this name, loaded or not, in alphabetical order.
    pub(crate) fn packages_with(&self, name: &str) -> Vec<Name> {
        let in_library = self.library().iter().filter(|file| file.class == name).map(|file| file.package.into());
        let declared = self.packages.iter().filter(|(_, classes)| classes.contains_key(name));
        let described = self.described_names().filter(|&(_, class)| class == name).map(|(package, _)| package.into());
        let mut packages: Vec<Name> = in_library.chain(declared.map(|(package, _)| package.clone())).collect();
        packages.extend(described);
        packages.retain(|package| !package.is_empty());
        packages.sort();
        packages.dedup();
        packages
    }

    fn parse_library_file(&mut self, index: usize) -> Arc<ast::File> {
        if let Some(file) = self.parsed_files.get(&index) {
            return file.clone();
        }
        let LibraryFile { package, class, text } = self.library.files[index];
        let id = self.sources.add(format!("{}/{class}.jl5", package.replace('.', "/")), text, Origin::Library);
        let (file, diagnostics) = jl5_lang::parse_file(id, text, Bodies::Skip);
        diagnostics.into_iter().for_each(|diagnostic| self.report(diagnostic));
        self.parsed_files.entry(index).or_insert(Arc::new(file)).clone()
    }
}
