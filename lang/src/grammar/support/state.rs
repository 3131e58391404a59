//! What the rules share: the tokens, the reports so far, and the counts that limits apply to.

use super::expected::Failure;
use super::input::{Input, Tokens};
use crate::ast::{Ident, Name};
use crate::grammar::Outcome;
use crate::lexer::{Kind, Lexed, Text, Token, is_ignorable};
use crate::limits::{MAX_DEPTH, MAX_SYNTAX_ERRORS};
use crate::{Diagnostic, Span};
use chumsky::input::{Checkpoint, Cursor};
use chumsky::inspector::Inspector;
use std::ops::Range;
use std::rc::Rc;

pub struct State {
    pub text: Text,
    pub(super) tokens: Rc<Tokens>,
    diagnostics: Vec<Diagnostic>,
    pub(super) progress: Progress,
    /// Unexpected tokens that start before this offset follow from the last one, and go unreported.
    pub(super) quiet_until: u32,
    /// Whether the text ends within a token, or an error was reported at its end.
    pub ran_out: bool,
    /// Whether some `{` has no `}`.
    pub lacks_brace: bool,
    /// Whether some `}` has no `{`.
    pub has_extra_brace: bool,
    /// Whether an error that unbalanced braces explain has been reported.
    pub has_reported_brace: bool,
    /// The index of the token that stands where the latest missing name should.
    pub(super) gap: Option<usize>,
    /// How many nested rules are in progress.
    pub(super) depth: usize,
    /// The height of the tallest tree that the innermost of them has built.
    pub(super) height: usize,
    /// How many tokens were copied for declarations of several names.
    pub repeated_tokens: usize,
    /// In a snippet, the last semicolon is optional.
    pub in_snippet: bool,
    /// The index of the token after the latest unary minus.
    pub negated: Option<usize>,
}

/// The input is closed unless this is `Reading`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    Reading,
    /// A failure at the token with this index has been reported, and awaits recovery.
    Failed(usize),
    /// A limit was passed.
    Stopped,
}

impl State {
    pub fn new(text: Text, lexed: Lexed, diagnostics: Vec<Diagnostic>) -> (Input, Self) {
        let tokens = Rc::new(Tokens::new(lexed.tokens));
        let state = Self {
            text,
            tokens: tokens.clone(),
            diagnostics,
            progress: Progress::Reading,
            quiet_until: 0,
            ran_out: lexed.is_cut_short,
            lacks_brace: lexed.lacks_brace,
            has_extra_brace: lexed.has_extra_brace,
            has_reported_brace: false,
            gap: None,
            depth: 0,
            height: 0,
            repeated_tokens: 0,
            in_snippet: false,
            negated: None,
        };
        (Input(tokens), state)
    }

    pub fn finish<T>(self, tree: Option<T>) -> Outcome<T> {
        Outcome {
            tree: tree.filter(|_| self.progress != Progress::Stopped),
            is_cut_short: self.lacks_brace || self.diagnostics.len() == 1 && self.ran_out,
            diagnostics: self.diagnostics,
        }
    }

    #[inline]
    pub fn token(&self, index: usize) -> Token {
        self.tokens.list[index]
    }

    #[inline]
    pub fn kind(&self, index: usize) -> Kind {
        self.tokens.list.get(index).map_or(Kind::End, |token| token.kind)
    }

    /// The index just past the group that the token at `index` opens.
    #[inline]
    pub fn past_group(&self, index: usize) -> Option<usize> {
        self.tokens.list.get(index).filter(|token| token.closer != 0).map(|token| token.closer as usize + 1)
    }

    #[inline]
    pub fn spelling(&self, index: usize) -> &str {
        let token = self.token(index);
        &self.text.as_str()[token.start as usize..token.end as usize]
    }

    pub fn ident(&self, index: usize) -> Ident {
        let written = self.spelling(index);
        let is_plain = written.bytes().all(|byte| byte.is_ascii_graphic());
        let name = if is_plain { Name::new(written) } else { written.replace(is_ignorable, "").into() };
        Ident { name, span: self.span(index) }
    }

    #[inline]
    pub fn span(&self, index: usize) -> Span {
        let token = self.token(index);
        self.text.span(token.start, token.end)
    }

    /// The text of these tokens. If there are none, the place where they would start.
    pub fn span_of(&self, tokens: Range<usize>) -> Span {
        let start = self.token(tokens.start).start;
        self.text.span(start, if tokens.is_empty() { start } else { self.token(tokens.end - 1).end })
    }

    /// Whether nothing stands between the token at `index` and the one before.
    pub fn is_joined(&self, index: usize) -> bool {
        self.tokens.list.get(index).is_some_and(|token| token.start == self.token(index - 1).end)
    }

    /// Whether the token at `index` is the first on its line. The end of the text counts as one.
    pub fn starts_line(&self, index: usize) -> bool {
        index == 0
            || self.kind(index) == Kind::End
            || self.text.as_str()[self.token(index - 1).end as usize..self.token(index).start as usize]
                .contains(['\n', '\r'])
    }

    /// Reports a fault that does not disturb parsing.
    #[cold]
    pub fn report(&mut self, diagnostic: Diagnostic) {
        if self.progress != Progress::Stopped {
            self.diagnostics.push(diagnostic);
        }
        if self.diagnostics.len() >= MAX_SYNTAX_ERRORS {
            self.close(Progress::Stopped);
        }
    }

    /// Reports a passed limit, which ends parsing.
    #[cold]
    pub fn stop(&mut self, diagnostic: Diagnostic) {
        self.report(diagnostic);
        self.close(Progress::Stopped);
    }

    /// Closes the input. The first reason stands, but for a limit.
    pub(super) fn close(&mut self, reason: Progress) {
        if self.progress == Progress::Reading || reason == Progress::Stopped {
            self.progress = reason;
        }
        self.tokens.close();
    }

    /// Opens the input at the token where a rule failed, and gives its index.
    pub(super) fn reopen(&mut self) -> Option<usize> {
        // No failure goes unreported, even if its label was lost on the way.
        if let Some(at) = self.tokens.furthest() {
            self.give_up(Failure::at(at));
        }
        let Progress::Failed(at) = self.progress else { return None };
        self.progress = Progress::Reading;
        self.tokens.reopen(at);
        Some(at)
    }

    /// The height of the tallest tree that the innermost nested rule has built.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Notes that the innermost nested rule has built a tree of this height, which ends before the token at `at`.
    #[inline]
    pub fn grow(&mut self, height: usize, at: usize) {
        self.height = self.height.max(height);
        if self.depth + height > MAX_DEPTH {
            self.too_deep(at);
        }
    }
}

/// Nothing is undone when chumsky rewinds, since no token is parsed twice.
impl Inspector<'static, Input> for State {
    type Checkpoint = ();

    #[inline(always)]
    fn on_token(&mut self, _: &Kind) {}

    #[inline(always)]
    fn on_save<'p>(&self, _: &Cursor<'static, 'p, Input>) {}

    #[inline(always)]
    fn on_rewind<'p>(&mut self, _: &Checkpoint<'static, 'p, Input, ()>) {}
}
