//! A program under analysis: the user's classes, and as much of the library as they have needed.
//!
//! Invariant: nothing about a library class is worked out before something asks for it.

use crate::calculus::{ClassId, Name, Solver, System, TypeId, Types, VarId};
use crate::check::{Frame, Origin, Oversight};
use crate::declare::Deferred;
use crate::env::{Env, UnitId};
use crate::known::Known;
use crate::limits::{MAX_EXHAUSTIONS, MAX_REPORTS};
use crate::report::Provenance;
use crate::symbols::{Access, Class, Field, FieldId, Local, LocalId, Method, MethodId};
use crate::{flow, rules};
use jl5_lang::{Bodies, Diagnostic, Sources, Span, ast};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The source of one top-level library class.
#[derive(Clone, Copy, Debug)]
pub struct LibraryFile {
    pub package: &'static str,
    pub class: &'static str,
    pub text: &'static str,
}

/// One file's view of the world.
pub(crate) struct Unit {
    pub package: Name,
    pub imports: Arc<[ast::Import]>,
    pub is_library: bool,
    /// The classes that simple names have turned out to mean here.
    pub found: FxHashMap<Name, Option<ClassId>>,
}

pub struct Program {
    pub types: Types,
    pub sources: Sources,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// Counts errors, also those that were not worth a second report.
    pub(crate) error_count: usize,
    /// What `error_count` was when the diagnostics were last taken.
    errors_taken: usize,
    pub(crate) reported: FxHashSet<(Span, jl5_lang::Code)>,
    /// How often the work budget has run out.
    pub(crate) exhaustions: u32,
    /// The system for the user's files. The library always uses the default.
    pub(crate) system: System,
    /// Sorted by package, then class.
    pub(crate) library: Vec<LibraryFile>,
    pub(crate) units: Vec<Unit>,
    pub(crate) packages: FxHashMap<Name, FxHashMap<Name, ClassId>>,
    pub(crate) classes: Vec<Class>,
    /// Holds those of a class once [`Program::nested_classes`] has been asked about it.
    pub(crate) member_classes: FxHashMap<(ClassId, Name), ClassId>,
    pub(crate) methods: Vec<Method>,
    pub(crate) fields: Vec<Field>,
    pub(crate) locals: Vec<Local>,
    /// Where each type parameter is declared, and where each capture was made.
    pub(crate) var_spans: FxHashMap<VarId, Span>,
    pub(crate) provenance: Provenance,
    pub(crate) known: FxHashMap<Known, ClassId>,
    pub(crate) local_class_counts: FxHashMap<(ClassId, Name), u32>,
    pub(crate) inherited: FxHashMap<(ClassId, Name, usize), Arc<[MethodId]>>,
    pub(crate) functional_methods: FxHashMap<ClassId, Arc<[MethodId]>>,
    pub(crate) deferred: Deferred,
    /// While a constant field is folded: the fields that it names and that have not been tried.
    pub(crate) awaited_fields: Option<Vec<FieldId>>,
    user_classes: Vec<ClassId>,
    checked_units: usize,
    checked_classes: usize,

    // The state of the body being checked.
    pub(crate) env: Env,
    pub(crate) frame: Frame,
    pub(crate) solver: Solver<Origin>,
    /// Each expression captures a type once, however many overloads look at it.
    pub(crate) captures: FxHashMap<(Span, TypeId), TypeId>,
    pub(crate) jump_count: u32,
    /// A lambda is being checked only to see whether that succeeds.
    pub(crate) is_probing: bool,
    pub(crate) oversight: Oversight,
}

impl Program {
    /// `sources` holds the user's files; library files join it as they are loaded.
    pub fn new(sources: Sources, mut library: Vec<LibraryFile>, system: System) -> Program {
        library.sort_by_key(|file| (file.package, file.class));
        let mut program = Program {
            types: Types::default(),
            sources,
            diagnostics: Vec::new(),
            error_count: 0,
            errors_taken: 0,
            reported: FxHashSet::default(),
            exhaustions: 0,
            system,
            library,
            units: Vec::new(),
            packages: FxHashMap::default(),
            classes: Vec::new(),
            member_classes: FxHashMap::default(),
            methods: Vec::new(),
            fields: Vec::new(),
            locals: Vec::new(),
            var_spans: FxHashMap::default(),
            provenance: Provenance::default(),
            known: FxHashMap::default(),
            local_class_counts: FxHashMap::default(),
            inherited: FxHashMap::default(),
            functional_methods: FxHashMap::default(),
            deferred: Deferred::default(),
            awaited_fields: None,
            user_classes: Vec::new(),
            checked_units: 0,
            checked_classes: 0,
            env: Env::new(UnitId(0), true),
            frame: Frame::default(),
            solver: Solver::default(),
            captures: FxHashMap::default(),
            jump_count: 0,
            is_probing: false,
            oversight: Oversight::default(),
        };
        program.types.system = system;
        // The calculus has given these three their ids already.
        let roots = [("java.lang", "Object"), ("java.lang", "Cloneable"), ("java.io", "Serializable")];
        for root in roots.map(|(package, name)| program.load_class(package, name)) {
            program.complete(root.expect("the library has the supertypes of arrays"));
        }
        program
    }

    /// Declares the classes of one of the user's files.
    pub fn add_file(&mut self, file: &ast::File) {
        let classes = self.declare_file(file, false);
        self.user_classes.extend(classes);
    }

    /// Checks all files added since the last call.
    pub fn check_files(&mut self) {
        let top_level = self.user_classes[self.checked_classes..].to_vec();
        self.checked_classes = self.user_classes.len();
        let units = std::mem::replace(&mut self.checked_units, self.units.len())..self.units.len();
        for unit in units.filter(|&unit| !self.units[unit].is_library).collect::<Vec<_>>() {
            self.check_imports(UnitId(unit as u32));
        }
        let all: Vec<ClassId> = top_level.into_iter().flat_map(|class| self.with_nested(class)).collect();
        self.check_classes(&all);
        if !self.has_given_up() {
            all.iter().for_each(|&class| flow::check_class(self, class));
        }
    }

    /// Checks every class of the library as if the user had written it, which a run never needs.
    pub fn check_library(&mut self) {
        for LibraryFile { package, class, .. } in self.library.clone() {
            let Some(class) = self.find_class(package, class) else { continue };
            for class in self.with_nested(class) {
                self.check_classes(&[class]);
                rules::check_class(self, class);
                flow::check_class(self, class);
            }
        }
    }

    /// Checks the declarations and bodies of these classes; everything but flow.
    pub(crate) fn check_classes(&mut self, classes: &[ClassId]) {
        self.deferring(|program| classes.iter().for_each(|&class| program.complete(class)));
        for &class in classes {
            self.resolve_members(class);
        }
        for &class in classes {
            if self.has_given_up() {
                return;
            }
            if !self.class(class).is_library {
                self.with_budget(self.class(class).span(), |program| rules::check_class(program, class));
            }
        }
        classes.iter().for_each(|&class| self.check_bodies(class));
    }

    /// The errors and warnings so far, in source order.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.sort_by_key(|diagnostic| (diagnostic.primary.span.file, diagnostic.primary.span.start));
        let mut counts = [0, 0];
        diagnostics.retain(|diagnostic| {
            let count = &mut counts[usize::from(diagnostic.is_error())];
            *count += 1;
            *count <= MAX_REPORTS
        });
        if (self.has_given_up() || counts[0] > MAX_REPORTS)
            && let Some(last) = diagnostics.pop()
        {
            diagnostics.push(last.note("jl5 stops reporting here, and the program may have more faults"));
        }
        (self.errors_taken, self.exhaustions) = (self.error_count, 0);
        diagnostics
    }

    /// Whether there are so many errors that looking for more is not worth its time.
    pub(crate) fn has_given_up(&self) -> bool {
        self.error_count >= self.errors_taken + MAX_REPORTS || self.exhaustions >= MAX_EXHAUSTIONS
    }

    /// Whether any error has been found, in the user's files or in the library.
    pub fn has_errors(&self) -> bool {
        self.error_count > 0
    }

    /// The top-level classes of the user's files, in source order.
    pub fn user_classes(&self) -> &[ClassId] {
        &self.user_classes
    }

    /// The class's own or inherited `public static void main(String[])`.
    pub fn main_method(&mut self, class: ClassId) -> Option<MethodId> {
        let string = self.known_type(Known::String);
        let params = [self.types.array(string)];
        self.inherited_methods(class, &Name::new_static("main"), 1).iter().copied().find(|&method| {
            let (flags, signature) = (self.method(method).flags, self.signature(method));
            flags.is_static()
                && flags.access() == Access::Public
                && signature.params == params
                && signature.result == TypeId::VOID
        })
    }

    /// A top-level class, of the user's or of the library.
    pub fn find_class(&mut self, package: &str, name: &str) -> Option<ClassId> {
        let class = self.load_class(package, name)?;
        self.complete(class);
        Some(class)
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

    pub fn library(&self) -> &[LibraryFile] {
        &self.library
    }

    pub(crate) fn unit(&self, unit: UnitId) -> &Unit {
        &self.units[unit.0 as usize]
    }

    /// Like [`Program::find_class`], but leaves the class's header unresolved.
    pub(crate) fn load_class(&mut self, package: &str, name: &str) -> Option<ClassId> {
        if let Some(&class) = self.packages.get(package).and_then(|classes| classes.get(name)) {
            return Some(class);
        }
        let index = self.library.binary_search_by(|file| (file.package, file.class).cmp(&(package, name))).ok()?;
        let text = self.library[index].text;
        let path = format!("{}/{name}.jl5", package.replace('.', "/"));
        let id = self.sources.add(path, text, jl5_lang::Origin::Library);
        let (file, diagnostics) = jl5_lang::parse_file(id, text, Bodies::Skip);
        diagnostics.into_iter().for_each(|diagnostic| self.report(diagnostic));
        self.declare_file(&file, true).first().copied()
    }

    /// Whether some class lies in this package, or in one below it.
    pub(crate) fn has_package(&self, package: &str) -> bool {
        let holds =
            |full: &str| full.strip_prefix(package).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        let first = self.library.partition_point(|file| file.package < package);
        self.library.get(first).is_some_and(|file| holds(file.package)) || self.packages.keys().any(|full| holds(full))
    }
}
