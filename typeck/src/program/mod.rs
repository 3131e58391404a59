//! A program under analysis. It has bodies checked, keeps their results, and has their faults worded.

mod annotations;
mod prompt;
mod questions;
mod trial;

pub use prompt::CheckedSnippet;
pub use questions::{Inspection, read_type};

use crate::calculus::{ClassId, System};
use crate::check::{self, Batch, Findings, Focus, Oversight};
use crate::declare::{SourcePath, SourceSearch};
use crate::env::{Env, UnitId};
use crate::limits::MAX_REPORTS;
use crate::report::{self, Draft, Evidence};
use crate::symbols::{FieldId, MethodId};
use crate::syntax::Syntax;
use crate::tree::{Body, Constant, Initializers};
use crate::{CallRecord, Declarations, Library, LibraryFile, Strategy, annotation, flow, rules};
use jl5_lang::{Diagnostic, Sources, ast};
use rustc_hash::FxHashSet;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;
use std::sync::Arc;
use trial::Trials;

/// Declarations, and the bodies that have been checked against them. Questions about the former go to
/// [`Declarations`], which it dereferences to.
pub struct Program {
    decls: Declarations,
    oversight: Oversight,
    /// The results of all checks that were kept.
    found: Findings,
    files: Vec<ast::File>,
    /// The index and unit of each file whose `package` line has annotations.
    annotated_files: Vec<(usize, UnitId)>,
    /// The files that no call of `check_files` has seen.
    unchecked_units: Vec<UnitId>,
    /// How many of the user's top-level classes those calls have seen.
    checked_classes: usize,
    /// Worded and tried, but not yet taken.
    diagnostics: Vec<Diagnostic>,
    offers_fixes: bool,
}

impl Deref for Program {
    type Target = Declarations;

    fn deref(&self) -> &Declarations {
        &self.decls
    }
}

impl DerefMut for Program {
    fn deref_mut(&mut self) -> &mut Declarations {
        &mut self.decls
    }
}

impl AsMut<Declarations> for Program {
    fn as_mut(&mut self) -> &mut Declarations {
        &mut self.decls
    }
}

impl Program {
    /// `sources` holds the user's files; library files join it as they are loaded.
    /// Without a `system`, each file has that of its kind.
    pub fn new(sources: Sources, library: Library, system: impl Into<Option<System>>) -> Program {
        Program::of(Declarations::new(sources, library, system.into()))
    }

    fn of(decls: Declarations) -> Program {
        let (oversight, found, files, annotated_files, unchecked_units, diagnostics) = Default::default();
        Program {
            decls,
            oversight,
            found,
            files,
            annotated_files,
            unchecked_units,
            checked_classes: 0,
            diagnostics,
            offers_fixes: true,
        }
    }

    /// Has `strategy` asked first about each generic call in the user's files.
    pub fn set_strategy(&mut self, strategy: Box<dyn Strategy>) {
        self.oversight.strategy = Some(strategy);
    }

    /// Hands the strategy back, for a check that starts again.
    pub fn take_strategy(&mut self) -> Option<Box<dyn Strategy>> {
        self.oversight.strategy.take()
    }

    /// Has the next [`Program::check_files`] ask `path` for the classes that no file declares, and follow the names
    /// in what it finds. If it finds any, its results are void: make a new program that has those files too.
    pub fn set_source_path(&mut self, path: Rc<dyn SourcePath>) {
        self.decls.search = SourceSearch::open(path);
    }

    /// From now on, keeps a record of each call in the user's files.
    pub fn record_calls(&mut self) {
        self.oversight.is_recording = true;
    }

    /// Leaves out all help that changes code, and with it the trials.
    pub fn skip_fixes(&mut self) {
        self.offers_fixes = false;
    }

    /// Declares the classes of one of the user's files. The tree may be one that the parser has recovered.
    pub fn add_file(&mut self, file: &ast::File) {
        // Modules are not enforced, so the file of one says nothing.
        if file.module.is_none()
            && let Some(unit) = self.decls.add_file(file)
        {
            self.unchecked_units.push(unit);
            self.annotated_files.extend((!file.annotations.is_empty()).then_some((self.files.len(), unit)));
        }
        self.files.push(file.clone());
    }

    /// Checks all files added since the last call.
    pub fn check_files(&mut self) {
        loop {
            self.check_files_within(Focus::All);
            self.unchecked_units = self.decls.search.take_unchecked();
            if self.unchecked_units.is_empty() {
                break;
            }
        }
        self.decls.search = self.decls.search.closed();
    }

    /// Checks every class of the library as if the user had written it, which a run never needs.
    pub fn check_library(&mut self) {
        for LibraryFile { package, class, .. } in self.decls.library().to_vec() {
            let Some(class) = self.decls.find_class(package, class) else { continue };
            for class in self.decls.with_nested(class) {
                self.keep(|batch| batch.check_classes(&[class], Focus::All));
                rules::check_class(&mut self.decls, class);
                flow::check_class(&mut self.decls, &self.found.code, class);
            }
        }
    }

    /// Checks all code of one top-level class of the library. Gives it and every class within it.
    pub fn check_library_class(&mut self, top_level: ClassId) -> Vec<ClassId> {
        let mut all = self.decls.with_nested(top_level);
        for &class in &all {
            self.initializers(class);
            let members = self.decls.members(class);
            members.constructors.iter().chain(&members.methods).for_each(|&method| drop(self.body(method)));
        }
        all.extend(self.found.local_classes.iter().filter(|&&class| self.decls.outermost(class) == top_level));
        all
    }

    /// The method's code. Nothing if it is abstract or native, or if erasure supplies it.
    pub fn body(&mut self, method: MethodId) -> Option<Arc<Body>> {
        self.found.code.body(method).or_else(|| {
            self.keep(|batch| batch.check_method(method));
            self.found.code.body(method)
        })
    }

    pub fn initializers(&mut self, class: ClassId) -> Arc<Initializers> {
        self.found.code.initializers(class).unwrap_or_else(|| {
            self.keep(|batch| batch.check_initializers(class));
            self.found.code.initializers(class).unwrap_or_default()
        })
    }

    /// The value of a constant field.
    pub fn field_constant(&mut self, field: FieldId) -> Option<Constant> {
        check::field_constant(&mut self.decls, field)
    }

    /// All classes of the user's files in source order, local and anonymous ones too.
    pub fn all_user_classes(&mut self) -> Vec<ClassId> {
        let mut all = self.decls.named_user_classes();
        all.extend(self.found.local_classes.iter().filter(|&&class| !self.decls.class(class).is_library));
        all.sort_by_key(|&class| self.decls.class(class).span());
        all
    }

    /// The errors and warnings so far, in source order. Each fix among them has passed a trial.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        let drafts = self.word_faults();
        let mut trials = Trials::new(&self.decls, &drafts);
        let finish = |draft: Draft| match self.offers_fixes {
            true => trials.finish(draft.tidied(&self.decls.sources), |trial| self.try_in_files(trial)),
            false => draft.finish(|_| false),
        };
        let mut diagnostics: Vec<Diagnostic> = drafts.into_iter().map(finish).collect();
        diagnostics.splice(..0, self.diagnostics.drain(..));
        let is_cut_off =
            self.decls.has_given_up() || diagnostics.iter().filter(|it| it.is_error()).count() >= MAX_REPORTS;
        if let Some(last) = diagnostics.pop_if(|_| is_cut_off) {
            diagnostics.push(last.note("jl5 stops reporting here, and the program may have more faults"));
        }
        self.decls.renew_limits();
        diagnostics
    }

    /// The records so far, ordered by where the calls' names stand.
    pub fn take_calls(&mut self) -> Vec<CallRecord> {
        let mut records = std::mem::take(&mut self.found.calls);
        // A refused call is recorded again when it is discarded.
        let mut seen = FxHashSet::default();
        records.retain(|record| seen.insert((record.span, record.name_span, record.method)));
        records.sort_by_key(|record| record.name_span);
        records.into_iter().map(|record| self.word_record(record)).collect()
    }

    fn check_files_within(&mut self, focus: Focus) {
        for unit in std::mem::take(&mut self.unchecked_units) {
            self.decls.check_imports(unit);
            if let Some(&(index, _)) = self.annotated_files.iter().find(|&&(_, annotated)| annotated == unit) {
                annotation::check_package(&mut self.decls, &self.files[index], &Env::new(unit, false));
            }
        }
        let top_level = self.decls.user_classes()[self.checked_classes..].to_vec();
        self.checked_classes += top_level.len();
        let all: Vec<ClassId> = top_level.into_iter().flat_map(|class| self.decls.with_nested(class)).collect();
        let earlier = self.found.local_classes.len();
        self.keep(|batch| batch.check_classes(&all, focus));
        if !self.decls.has_given_up() {
            annotation::check_classes(&mut self.decls, &[&all, &self.found.local_classes[earlier..]].concat());
            all.iter().for_each(|&class| flow::check_class(&mut self.decls, &self.found.code, class));
        }
    }

    /// Runs checks, and makes their results part of the program.
    fn keep(&mut self, work: impl FnOnce(&mut Batch<'_>)) {
        let mut found = Findings::default();
        work(&mut Batch::new(&mut self.decls, &mut self.oversight, &mut found));
        self.adopt(found);
    }

    fn adopt(&mut self, mut found: Findings) {
        // Initialisers are checked first, but Java numbers classes in the order of the members that hold them.
        found.local_classes.sort_by_cached_key(|&class| self.decls.naming_order(class));
        found.local_classes.iter().for_each(|&class| self.decls.adopt(class));
        self.found.append(found);
    }

    fn word_faults(&mut self) -> Vec<Draft> {
        let evidence = Evidence { provenance: &self.found.provenance, syntax: Syntax::Files(&self.files) };
        report::word_faults(&mut self.decls, evidence)
    }

    fn word_record(&mut self, record: CallRecord<crate::fault::Refusal>) -> CallRecord {
        let evidence = Evidence { provenance: &self.found.provenance, syntax: Syntax::Files(&self.files) };
        let span = record.span;
        record.worded(|refusal| report::word_refusal(&mut self.decls, evidence, span, refusal))
    }
}
