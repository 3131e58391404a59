//! All the classes that a program can use without declaring them.

use crate::description::ClassFinder;
use std::sync::Arc;

/// Where a name that the program lacks is looked for, in the order of the fields.
#[derive(Clone)]
pub struct Library {
    /// The classes that have code for the native target. Sorted by package, then class.
    pub files: Arc<[LibraryFile]>,
    /// What `java.base` has beyond each class in `files`.
    pub gaps: Option<Arc<dyn ClassFinder>>,
    /// The signatures of `java.base`.
    pub base: Arc<dyn ClassFinder>,
    pub modules: &'static [Module],
    /// The other modules of an installed JDK.
    pub jdk: Option<Arc<dyn ClassFinder>>,
    pub class_path: Option<Arc<dyn ClassFinder>>,
    /// The release that `base` shows, if it shows only one.
    pub release: Option<u8>,
}

/// The source of one top-level library class.
#[derive(Clone, Copy, Debug)]
pub struct LibraryFile {
    pub package: &'static str,
    pub class: &'static str,
    pub text: &'static str,
}

/// A module of the JDK.
#[derive(Debug)]
pub struct Module {
    pub name: &'static str,
    /// The modules that come with it.
    pub requires: &'static [&'static str],
    /// Sorted.
    pub exports: &'static [&'static str],
}

impl Module {
    pub const BASE: &str = "java.base";

    pub fn exports(&self, package: &str) -> bool {
        self.exports.binary_search(&package).is_ok()
    }
}

impl Library {
    /// The module that exports the package.
    pub(crate) fn module_of(&self, package: &str) -> Option<&'static Module> {
        self.modules.iter().find(|module| package.contains('.') && module.exports(package))
    }

    /// The packages that `import module` brings in. Nothing if there is no such module.
    pub(crate) fn packages_of(&self, module: &str) -> Option<Vec<&'static str>> {
        let module = self.modules.iter().find(|other| other.name == module)?;
        let required = module.requires.iter().filter_map(|name| self.packages_of(name)).flatten();
        Some(module.exports.iter().copied().chain(required).collect())
    }
}
