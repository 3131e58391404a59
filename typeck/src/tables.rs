//! What is known at each place of a body: types, definitions and scopes.
//!
//! Invariant: entries are made as the checker goes, so they also cover code that an error has left out of the tree.

use crate::calculus::{ClassId, TypeId, VarId};
use crate::env::{Entry, Env};
use crate::symbols::{FieldId, LocalId, MethodId};
use jl5_lang::Span;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meant {
    Local(LocalId),
    Field(FieldId),
    Method(MethodId),
    Class(ClassId),
    TypeParameter(VarId),
}

/// All places lie in one file.
#[derive(Default)]
pub struct Tables {
    types: Vec<(Span, TypeId)>,
    definitions: Vec<(Span, Meant)>,
    /// Each scope holds from its offset to the next.
    scopes: Vec<(u32, Env)>,
}

impl Tables {
    /// The type of the innermost expression that holds `span`, and that expression's place.
    pub fn type_at(&self, span: Span) -> Option<(Span, TypeId)> {
        innermost(&self.types, span)
    }

    /// What the name that holds `span` stands for.
    pub fn definition_at(&self, span: Span) -> Option<Meant> {
        innermost(&self.definitions, span).map(|(_, meant)| meant)
    }

    /// The variables, type parameters and classes that are declared around `offset`, innermost first.
    pub fn scope_at(&self, offset: u32) -> Vec<Meant> {
        let scope = self.scopes.iter().filter(|(start, _)| *start <= offset).max_by_key(|(start, _)| *start);
        let declared = |entry: &Entry| match *entry {
            Entry::Local(_, local) => Some(Meant::Local(local)),
            Entry::TypeVar(_, var) => Some(Meant::TypeParameter(var)),
            Entry::LocalClass(_, class) | Entry::Class(class) => Some(Meant::Class(class)),
            Entry::Static | Entry::Prologue | Entry::Initializing { .. } => None,
        };
        scope.into_iter().flat_map(|(_, env)| env.entries()).filter_map(declared).collect()
    }

    pub(crate) fn add_type(&mut self, span: Span, ty: TypeId) {
        self.types.push((span, ty));
    }

    pub(crate) fn add_definition(&mut self, name: Span, meant: Meant) {
        self.definitions.push((name, meant));
    }

    pub(crate) fn add_scope(&mut self, offset: u32, env: Env) {
        self.scopes.push((offset, env));
    }

    pub(crate) fn append(&mut self, mut other: Tables) {
        self.types.append(&mut other.types);
        self.definitions.append(&mut other.definitions);
        self.scopes.append(&mut other.scopes);
    }
}

/// Of entries with one span the last counts, as a method reference comes after the call that it stands for.
fn innermost<T: Copy>(table: &[(Span, T)], span: Span) -> Option<(Span, T)> {
    table
        .iter()
        .rev()
        .filter(|(place, _)| place.contains(span))
        .min_by_key(|(place, _)| place.end - place.start)
        .copied()
}
