//! The grammar, as chumsky parsers over tokens. `docs/grammar.md` explains its layout.
//!
//! Invariant: a rule that has read a token is committed, so each token is parsed once. Alternatives that
//! start alike are told apart by looking ahead, with `when`.

mod class;
mod control;
mod creation;
mod expr;
mod file;
mod lambda;
mod local;
mod member;
mod method;
mod modifiers;
mod module;
mod pattern;
mod primary;
mod rules;
mod snippet;
mod stmt;
mod support;
mod switch;
mod types;
mod variable;

use crate::lexer::{self, Text};
use crate::limits::{MAX_FILE_BYTES, MAX_SYNTAX_ERRORS, file_too_large};
use crate::{Bodies, Diagnostic, Span};
use rules::Grammar;
use support::{Rule, State};

/// What every file of rules uses.
mod prelude {
    pub use super::rules::{Annotations, Blocks, Terms};
    pub use super::support::*;
    pub use crate::ast::*;
    pub use crate::lexer::Kind;
    pub use crate::mend::Propose;
    pub use crate::{Code, Diagnostic, Edit, Span};
    pub use chumsky::prelude::{IterParser, Parser, any, choice, empty, group, recursive, select, via_parser};
    pub use std::sync::Arc;
}

thread_local! {
    /// Built once, since each library method is parsed by itself.
    static GRAMMAR: Grammar = Grammar::new();
}

/// Picks the rule to parse with.
pub type Entry<T> = fn(&Grammar) -> &Rule<T>;

pub struct Outcome<T> {
    /// `None` if the rule could not recover, or a limit was passed.
    pub tree: Option<T>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the only fault is that the text ends too early, or it ends within braces.
    pub is_cut_short: bool,
}

/// Parses all of `raw`, which is the text at `origin`, with one rule.
pub fn run<T>(raw: &str, origin: Span, bodies: Bodies, rule: Entry<T>) -> Outcome<T> {
    let mut outcome = Outcome { tree: None, diagnostics: Vec::new(), is_cut_short: false };
    if raw.len() > MAX_FILE_BYTES {
        outcome.diagnostics.push(file_too_large(Span { end: origin.start, ..origin }));
        return outcome;
    }
    let text = Text::new(raw, origin, &mut outcome.diagnostics);
    if let Some(lexed) = lexer::lex(&text, bodies, &mut outcome.diagnostics) {
        let (input, mut state) = State::new(text, lexed, outcome.diagnostics);
        let tree = GRAMMAR.with(|grammar| support::parse(rule(grammar), input, &mut state));
        outcome = state.finish(tree);
    }
    outcome.diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span.start);
    outcome.diagnostics.truncate(MAX_SYNTAX_ERRORS);
    if let Some(last) = outcome.diagnostics.get_mut(MAX_SYNTAX_ERRORS - 1) {
        last.notes.push(format!("after {MAX_SYNTAX_ERRORS} syntax errors, the rest of the file was not read"));
    }
    outcome
}
