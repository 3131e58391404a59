//! The declaration in `module-info.java`.

use super::Ident;
use crate::Span;

#[derive(Clone, Debug)]
pub struct Module {
    pub is_open: bool,
    pub name: Vec<Ident>,
    pub directives: Vec<Directive>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Directive {
    pub kind: DirectiveKind,
    /// A module, a package or a service.
    pub subject: Vec<Ident>,
    /// The modules after `to`, or the classes after `with`.
    pub others: Vec<Vec<Ident>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DirectiveKind {
    Requires { is_transitive: bool, is_static: bool },
    Exports,
    Opens,
    Uses,
    Provides,
}
