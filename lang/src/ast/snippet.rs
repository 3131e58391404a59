//! What is typed at an interactive prompt.

use super::{Class, Expr, Import, Method, Stmt};
use std::sync::Arc;

/// Declarations and statements in any order, and perhaps a value to show.
#[derive(Clone, Debug, Default)]
pub struct Snippet {
    pub items: Vec<SnippetItem>,
    /// The expression that ends the snippet, with or without a semicolon. It may be a call of a `void` method.
    pub result: Option<Expr>,
}

#[derive(Clone, Debug)]
pub enum SnippetItem {
    Import(Import),
    Class(Arc<Class>),
    Method(Arc<Method>),
    /// Also a declaration of variables.
    Stmt(Stmt),
}
