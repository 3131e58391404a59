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
use jl5_typeck::calculus::{TypeId, Types, WORK_BUDGET};
use jl5_typeck::{Declarations, Program};
use std::cell::RefCell;
use std::fmt;
use std::ops::DerefMut;

/// Lends out a `T`. Even a read-only question interns types and loads library classes.
pub(crate) trait Lender<T> {
    fn lend(&self, work: &mut dyn FnMut(&mut T));
}

impl<P: DerefMut<Target: AsMut<Declarations>>> Lender<Declarations> for RefCell<P> {
    fn lend(&self, work: &mut dyn FnMut(&mut Declarations)) {
        work((**self.borrow_mut()).as_mut());
    }
}

impl<P: DerefMut<Target = Program>> Lender<Program> for RefCell<P> {
    fn lend(&self, work: &mut dyn FnMut(&mut Program)) {
        work(&mut self.borrow_mut());
    }
}

/// Asks one question, on a budget of its own. `work` must not use a view.
pub(crate) fn ask<L: AsMut<Declarations>, T>(lender: &dyn Lender<L>, work: impl FnOnce(&mut L) -> T) -> T {
    let (mut work, mut answer) = (Some(work), None);
    on_deep_stack(|| {
        lender.lend(&mut |lent| {
            let was_within_budget = !lent.as_mut().types.is_exhausted();
            lent.as_mut().renew_budget();
            answer = work.take().map(|work| work(lent));
            if was_within_budget {
                lent.as_mut().types.refuel(WORK_BUDGET);
            }
        });
    });
    answer.expect("a lender runs the work")
}

/// Finds and combines the types of one compilation, and reads its sources.
#[derive(Clone, Copy)]
pub struct Queries<'a>(&'a dyn Lender<Declarations>);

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
    pub(crate) fn new(lender: &'a dyn Lender<Declarations>) -> Self {
        Queries(lender)
    }

    /// Reads a type, such as `List<? super Cat | Dog>`, with the package and imports of the first file.
    pub fn parse(self, text: &str) -> Result<Type<'a>, TextError> {
        let read = |decls: &mut Declarations| {
            jl5_typeck::read_type(decls, text).map_err(|all| TextError::new(all, &decls.sources))
        };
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
        self.with(|decls| Location {
            file: decls.sources.file(span.file).name().to_owned(),
            position: decls.sources.position(span),
        })
    }

    /// The source text that `span` covers.
    pub fn text(self, span: Span) -> String {
        self.with(|decls| decls.sources.text(span).to_owned())
    }

    pub(crate) fn with<T>(self, work: impl FnOnce(&mut Declarations) -> T) -> T {
        ask(self.0, work)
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
        self.ty(self.with(|decls| {
            let mut as_reference = |&ty: &TypeId| {
                let upper = decls.types.unrolled_upper(ty);
                decls.boxed(upper)
            };
            let references: Vec<TypeId> = ids.iter().map(&mut as_reference).collect();
            if references.contains(&TypeId::VOID) { TypeId::ERROR } else { combine(&mut decls.types, &references) }
        }))
    }
}
