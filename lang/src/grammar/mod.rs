//! The grammar, as chumsky parsers over tokens.
//!
//! Invariant: no rule backtracks. A rule picks its alternative by looking ahead, so parsing takes
//! linear time, and a rule that fails has already reported why. Rules are plain functions that
//! `custom` turns into parsers, so there is no parser object to build, share or free.

mod class;
mod combinators;
mod control;
mod creation;
mod errors;
mod expr;
mod file;
mod lambda;
mod lookahead;
mod member;
mod modifiers;
mod primary;
mod recovery;
mod snippet;
mod state;
mod stmt;
mod switch;
mod types;
mod variable;

pub use combinators::{Input, Parsed};
pub use file::file;
pub use snippet::snippet;
pub use stmt::block;
pub use types::{constraint, ty};

use crate::lexer::{self, Text};
use crate::limits::{MAX_FILE_BYTES, file_too_large};
use crate::{Bodies, Diagnostic, Span};
use prelude::*;

/// What every file of rules uses.
mod prelude {
    pub use super::combinators::*;
    pub use super::state::State;
    pub use crate::ast::*;
    pub use crate::lexer::Kind;
    pub use crate::{Code, Diagnostic, Span};
    pub use chumsky::Parser;
    pub use chumsky::primitive::{custom, group};
    pub use std::sync::Arc;
}

pub struct Outcome<T> {
    /// `None` if the rule could not recover, or a limit was passed.
    pub tree: Option<T>,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the only fault is that the text ends too early, or it ends within braces.
    pub is_cut_short: bool,
}

/// Parses all of `raw`, which is the text at `origin`, with one rule.
pub fn run<T>(raw: &str, origin: Span, bodies: Bodies, rule: fn(&mut Input) -> Parsed<T>) -> Outcome<T> {
    let mut outcome = Outcome { tree: None, diagnostics: Vec::new(), is_cut_short: false };
    if raw.len() > MAX_FILE_BYTES {
        outcome.diagnostics.push(file_too_large(Span { end: origin.start, ..origin }));
        return outcome;
    }
    let text = Text::new(raw, origin, &mut outcome.diagnostics);
    if let Some(lexed) = lexer::lex(&text, bodies, &mut outcome.diagnostics) {
        let mut state = State::new(&text, &lexed, outcome.diagnostics);
        let whole = custom(rule).then_ignore(expect(Kind::End));
        let tree = whole.parse_with_state(&lexed.tokens[..lexed.tokens.len() - 1], &mut state).into_output();
        outcome = Outcome {
            tree: tree.filter(|_| !state.has_stopped),
            is_cut_short: lexed.lacks_brace || (state.diagnostics.len() == 1 && (lexed.is_cut_short || state.ran_out)),
            diagnostics: state.diagnostics,
        };
    }
    outcome.diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span.start);
    errors::note_if_capped(&mut outcome.diagnostics);
    outcome
}
