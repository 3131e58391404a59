//! Classes whose files the host finds when a name first leads to them.
//!
//! Invariant: a check that has found a file is good only for finding more. The file came in the middle of some
//! body, perhaps in a trial whose faults were dropped, so the host checks again with all files from the start.

use super::Declarations;
use crate::calculus::{ClassId, Name};
use crate::env::UnitId;
use jl5_lang::{Sources, ast};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// The host's view of the folders that hold more of the program.
pub trait SourcePath {
    /// Parses the file of this top-level class, and adds its text to `sources`.
    fn find(&self, package: &str, class: &str, sources: &mut Sources) -> Option<ast::File>;

    /// Whether some root has a folder for this package.
    fn has_package(&self, package: &str) -> bool;
}

#[derive(Default)]
pub(crate) struct SourceSearch {
    path: Option<Rc<dyn SourcePath>>,
    /// Only while files are checked, so that no report, trial or plugin changes what the program is.
    is_open: bool,
    asked: FxHashSet<(Name, Name)>,
    /// The files that were found and still await their check.
    unchecked: Vec<UnitId>,
}

impl SourceSearch {
    pub fn open(path: Rc<dyn SourcePath>) -> SourceSearch {
        SourceSearch { path: Some(path), is_open: true, ..SourceSearch::default() }
    }

    /// One that knows the same packages, but finds no file.
    pub fn closed(&self) -> SourceSearch {
        SourceSearch { path: self.path.clone(), ..SourceSearch::default() }
    }

    pub fn take_unchecked(&mut self) -> Vec<UnitId> {
        std::mem::take(&mut self.unchecked)
    }

    pub fn has_package(&self, package: &str) -> bool {
        self.path.as_ref().is_some_and(|path| path.has_package(package))
    }
}

impl Declarations {
    pub(super) fn load_from_source_path(&mut self, package: &str, name: &str) -> Option<ClassId> {
        let search = &mut self.search;
        let is_reserved = package.split('.').next() == Some("java");
        if !search.is_open || is_reserved || !search.asked.insert((package.into(), name.into())) {
            return None;
        }
        let file = search.path.as_ref()?.find(package, name, &mut self.sources)?;
        let unit = self.add_file(&file);
        self.search.unchecked.extend(unit);
        self.packages.get(package)?.get(name).copied()
    }
}
