//! The classes, members and signatures of a program, and what names mean among them.
//!
//! Symbols are made a step at a time and only on demand: a class is declared, then linked to its parents,
//! then given its bounds and supertypes; its members and their types come later.
//!
//! Invariant: no body is checked here, and symbols are only ever added. The calculus is asked nothing while a
//! header is half resolved; checks that need it wait in [`Deferred`].

mod access;
mod annotated;
mod boxing;
mod budget;
mod classes;
mod constraints;
mod deferred;
mod describe;
mod described;
mod downcast;
mod fields;
mod functional;
mod header;
mod host;
mod imports;
mod inherit;
mod known;
mod launch;
mod library;
mod locals;
mod members;
mod overlap;
mod prompt_scope;
mod query;
mod recent;
mod signatures;
mod source_path;
mod sums;
pub mod symbols;
mod systems;
mod type_names;
mod widened;
mod written;

pub(crate) use annotated::Annotated;
pub use constraints::Constraints;
pub(crate) use downcast::FalseDowncast;
pub(crate) use fields::FieldLookup;
pub(crate) use functional::FunctionType;
pub(crate) use host::drop_placement;
pub(crate) use imports::needs_jdk;
pub(crate) use inherit::{Candidate, MemberSignature};
pub use known::Known;
pub use launch::Launch;
pub use prompt_scope::{Definition, PromptScope};
pub(crate) use signatures::suppresses_unchecked;
pub use source_path::SourcePath;
pub(crate) use source_path::SourceSearch;
pub(crate) use type_names::{TypeName, dotted};

use crate::annotation::Usage;
use crate::calculus::{ClassId, Name, System, Types, VarId};
use crate::env::{Env, UnitId};
use crate::fault::{Fault, Log, Worded};
use crate::library::Library;
use crate::limits::MAX_EXHAUSTIONS;
use deferred::{Deferred, Obligation};
use jl5_lang::{Sources, Span, ast};

use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, OnceLock};
use symbols::{Class, Field, FieldId, Local, LocalId, Method, MethodId};

type ParsedFiles = FxHashMap<usize, Arc<ast::File>>;

/// One file's view of the world.
pub(crate) struct Unit {
    pub package: Name,
    pub imports: Arc<[ast::Import]>,
    pub is_library: bool,
    /// Whether it is a `.java` file.
    pub is_java: bool,
    /// The classes that simple names have turned out to mean here.
    found: FxHashMap<Name, Option<ClassId>>,
    /// The indices of the imports that have an error.
    refused: Vec<usize>,
}

/// The user's classes, and as much of the library as they have needed.
pub struct Declarations {
    pub types: Types,
    pub sources: Sources,
    /// The one system for all the user's files, if there is one. The library always uses the default.
    system: Option<System>,
    library: Library,
    pub(crate) search: SourceSearch,
    /// By index among the library's files. Their spans are those of `sources`.
    parsed_files: ParsedFiles,
    /// What the names in descriptions have turned out to mean.
    described_classes: FxHashMap<Name, ClassId>,
    /// Listed for the first report that looks for a close name, and shared with its trials.
    described_names: Arc<OnceLock<Vec<(Name, Name)>>>,
    units: Vec<Unit>,
    packages: FxHashMap<Name, FxHashMap<Name, ClassId>>,
    user_classes: Vec<ClassId>,
    classes: Vec<Class>,
    /// Holds those of a class once [`Declarations::nested_classes`] has been asked about it.
    member_classes: FxHashMap<(ClassId, Name), ClassId>,
    /// The names that a class neither declares nor inherits.
    absent_member_classes: FxHashSet<(ClassId, Name)>,
    methods: Vec<Method>,
    fields: Vec<Field>,
    locals: Vec<Local>,
    /// Where each type parameter is declared, and where each capture was made.
    var_spans: FxHashMap<VarId, Span>,
    wildcards: Vec<written::WrittenWildcard>,
    known: FxHashMap<Known, ClassId>,
    local_class_counts: FxHashMap<(ClassId, Name), u32>,
    inherited: FxHashMap<(ClassId, Name, usize), Arc<[MethodId]>>,
    functional_methods: FxHashMap<ClassId, Arc<[MethodId]>>,
    usages: FxHashMap<ClassId, Arc<Usage<ClassId>>>,
    annotated: Vec<(Annotated, Env)>,
    deferred: Deferred,
    /// How often the work budget has run out.
    exhaustions: u32,
    jump_count: u32,
    /// The log of whoever is asking; see [`Declarations::with_log`].
    log: Log,
}

impl AsMut<Declarations> for Declarations {
    fn as_mut(&mut self) -> &mut Declarations {
        self
    }
}

impl Declarations {
    /// `sources` holds the user's files; library files join it as they are loaded.
    pub(crate) fn new(sources: Sources, library: Library, system: Option<System>) -> Declarations {
        Declarations::with_library(sources, library, ParsedFiles::default(), system)
    }

    /// A start with no user's class, which shares the library files that these have parsed.
    /// `sources` is a copy of their sources, in which the user's files may have other texts.
    pub(crate) fn afresh(&self, sources: Sources) -> Declarations {
        Declarations {
            search: self.search.closed(),
            described_names: self.described_names.clone(),
            ..Declarations::with_library(sources, self.library.clone(), self.parsed_files.clone(), self.system)
        }
    }

    fn with_library(
        sources: Sources,
        library: Library,
        parsed_files: ParsedFiles,
        system: Option<System>,
    ) -> Declarations {
        let mut decls = Declarations {
            types: Types::default(),
            sources,
            system,
            library,
            search: SourceSearch::default(),
            parsed_files,
            described_classes: FxHashMap::default(),
            described_names: Arc::default(),
            units: Vec::new(),
            packages: FxHashMap::default(),
            user_classes: Vec::new(),
            classes: Vec::new(),
            member_classes: FxHashMap::default(),
            absent_member_classes: FxHashSet::default(),
            methods: Vec::new(),
            fields: Vec::new(),
            locals: Vec::new(),
            var_spans: FxHashMap::default(),
            wildcards: Vec::new(),
            known: FxHashMap::default(),
            local_class_counts: FxHashMap::default(),
            inherited: FxHashMap::default(),
            functional_methods: FxHashMap::default(),
            usages: FxHashMap::default(),
            annotated: Vec::new(),
            deferred: Deferred::default(),
            exhaustions: 0,
            jump_count: 0,
            log: Log::default(),
        };
        decls.types.system = decls.system();
        // The calculus has given these three their ids already.
        let roots = [("java.lang", "Object"), ("java.lang", "Cloneable"), ("java.io", "Serializable")];
        for root in roots.map(|(package, name)| decls.load_class(package, name)) {
            decls.complete(root.expect("the library has the supertypes of arrays"));
        }
        decls
    }

    /// The system for the user's code that is not in a `.java` file.
    pub fn system(&self) -> System {
        self.system.unwrap_or_default()
    }

    /// Sets the system for the user's code that is checked from now on.
    pub fn set_system(&mut self, system: System) {
        (self.system, self.types.system) = (Some(system), system);
    }

    pub fn class(&self, class: ClassId) -> &Class {
        &self.classes[class.index()]
    }

    pub fn method(&self, method: MethodId) -> &Method {
        &self.methods[method.0 as usize]
    }

    pub fn field(&self, field: FieldId) -> &Field {
        &self.fields[field.0 as usize]
    }

    pub fn local(&self, local: LocalId) -> &Local {
        &self.locals[local.0 as usize]
    }

    pub(crate) fn unit(&self, unit: UnitId) -> &Unit {
        &self.units[unit.0 as usize]
    }

    /// The top-level classes of the user's files, in source order.
    pub fn user_classes(&self) -> &[ClassId] {
        &self.user_classes
    }

    /// Runs `work`, and gives what it has logged to the caller alone, who may keep it or drop it.
    pub(crate) fn with_log<T>(&mut self, log: Log, work: impl FnOnce(&mut Self) -> T) -> (T, Log) {
        let outer = std::mem::replace(&mut self.log, log);
        let result = work(self);
        (result, std::mem::replace(&mut self.log, outer))
    }

    pub(crate) fn log(&self) -> &Log {
        &self.log
    }

    pub(crate) fn log_mut(&mut self) -> &mut Log {
        &mut self.log
    }

    pub(crate) fn fault(&mut self, span: Span, fault: impl Into<Fault>) {
        // Once the budget is gone all answers are wrong, and `end_budget` says why.
        if self.types.is_exhausted() { self.log.add_hole() } else { self.log.add(span, fault.into(), None) }
    }

    /// Logs a fault that needs no inference or search to be put into words.
    pub(crate) fn report(&mut self, worded: impl Into<Worded>) {
        let worded = worded.into();
        self.fault(worded.diagnostic.primary.span, Fault::Worded(Box::new(worded)));
    }

    /// Whether there are so many errors that looking for more is not worth its time.
    pub(crate) fn has_given_up(&self) -> bool {
        self.log.is_full() || self.exhaustions >= MAX_EXHAUSTIONS
    }

    /// Whether any error has been found, in the user's files or in the library.
    pub fn has_errors(&self) -> bool {
        self.log.has_errors()
    }

    fn add_unit(&mut self, package: Name, imports: Arc<[ast::Import]>, origin: jl5_lang::Origin) -> UnitId {
        let is_library = origin == jl5_lang::Origin::Library;
        self.units.push(Unit {
            package,
            imports,
            is_library,
            is_java: false,
            found: FxHashMap::default(),
            refused: Vec::new(),
        });
        UnitId(self.units.len() as u32 - 1)
    }
}
