//! Read-only views of types, classes and methods.
//!
//! A view is a small handle that borrows from one compilation. Using views of two compilations in one
//! question panics.

mod derivation;
mod symbols;
mod ty;

pub use derivation::{Derivation, Step, Truth};
pub use symbols::{Class, Method, TypeParameter};
pub use ty::{Type, TypeKind};

use crate::{Diagnostic, Format, Position, Span, on_deep_stack};
use jl5_typeck::Program;
use jl5_typeck::calculus::{TypeId, Types, WORK_BUDGET};
use std::cell::RefCell;
use std::fmt;
use std::ops::DerefMut;

/// Lends out a program. Even a read-only question interns types and loads library classes.
pub(crate) trait Lender {
    fn lend(&self, work: &mut dyn FnMut(&mut Program));
}

impl<P: DerefMut<Target = Program>> Lender for RefCell<P> {
    fn lend(&self, work: &mut dyn FnMut(&mut Program)) {
        work(&mut self.borrow_mut());
    }
}

/// Finds and combines the types of one compilation, and reads its sources.
#[derive(Clone, Copy)]
pub struct Queries<'a>(&'a dyn Lender);

/// A place in a source file. It prints as `FILE:LINE:COLUMN`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Location {
    /// The name that reports show.
    pub file: String,
    /// The line and the column.
    pub position: Position,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", jl5_lang::printable(&self.file), self.position.line, self.position.column)
    }
}

/// A text that is not what it was given as. It prints as the reports that say why.
#[derive(Clone, Debug)]
pub struct TextError {
    diagnostics: Vec<Diagnostic>,
    reports: String,
}

impl TextError {
    pub(crate) fn new(diagnostics: Vec<Diagnostic>, sources: &crate::Sources) -> Self {
        let reports = diagnostics.iter().map(|one| one.render(sources, Format::Short)).collect();
        TextError { diagnostics, reports }
    }

    /// The errors.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for TextError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.reports.trim_end())
    }
}

impl std::error::Error for TextError {}

impl<'a> Queries<'a> {
    pub(crate) fn new(lender: &'a dyn Lender) -> Self {
        Queries(lender)
    }

    /// Reads a type, such as `List<? super Cat | Dog>`, with the package and imports of the first file.
    pub fn parse(self, text: &str) -> Result<Type<'a>, TextError> {
        let read = |program: &mut Program| program.read_type(text).map_err(|all| TextError::new(all, &program.sources));
        self.with(read).map(|id| self.ty(id))
    }

    /// The class that `name` means in the first file, or that has this qualified name.
    pub fn class(self, name: &str) -> Option<Class<'a>> {
        match self.parse(name).ok()?.kind() {
            TypeKind::Class(class, _) => Some(class),
            _ => None,
        }
    }

    /// The shortest spelling of `A | B | …`. In this and the next two, a primitive stands for its
    /// wrapper and a wildcard for its upper bound.
    pub fn union(self, members: &[Type<'a>]) -> Type<'a> {
        self.combine(members, Types::least_union)
    }

    /// The shortest spelling of `A & B & …`.
    pub fn intersection(self, parts: &[Type<'a>]) -> Type<'a> {
        self.combine(parts, Types::meet)
    }

    /// The least common supertype that is not a union.
    pub fn join(self, types: &[Type<'a>]) -> Type<'a> {
        self.combine(types, Types::join_all)
    }

    /// Where `span` starts.
    pub fn location(self, span: Span) -> Location {
        self.with(|program| Location {
            file: program.sources.file(span.file).name().to_owned(),
            position: program.sources.position(span),
        })
    }

    /// The source text that `span` covers.
    pub fn text(self, span: Span) -> String {
        self.with(|program| program.sources.text(span).to_owned())
    }

    /// Asks one question, on a budget of its own. `work` must not use a view.
    pub(crate) fn with<T>(self, work: impl FnOnce(&mut Program) -> T) -> T {
        let (mut work, mut answer) = (Some(work), None);
        on_deep_stack(|| {
            self.0.lend(&mut |program| {
                let was_within_budget = !program.types.is_exhausted();
                program.renew_budget();
                answer = work.take().map(|work| work(program));
                if was_within_budget {
                    program.types.refuel(WORK_BUDGET);
                }
            });
        });
        answer.expect("a lender runs the work")
    }

    pub(crate) fn ty(self, id: TypeId) -> Type<'a> {
        Type { queries: self, id }
    }

    pub(crate) fn id_of(self, ty: Type<'_>) -> TypeId {
        assert!(self.is(ty.queries), "the type `{ty}` belongs to another compilation");
        ty.id
    }

    fn is(self, other: Queries<'_>) -> bool {
        std::ptr::addr_eq(self.0, other.0)
    }

    fn combine(self, types: &[Type<'a>], combine: fn(&mut Types, &[TypeId]) -> TypeId) -> Type<'a> {
        let ids: Vec<TypeId> = types.iter().map(|&ty| self.id_of(ty)).collect();
        self.ty(self.with(|program| {
            let mut as_reference = |&ty: &TypeId| {
                let upper = program.types.unrolled_upper(ty);
                program.boxed(upper)
            };
            let references: Vec<TypeId> = ids.iter().map(&mut as_reference).collect();
            if references.contains(&TypeId::VOID) { TypeId::ERROR } else { combine(&mut program.types, &references) }
        }))
    }
}
