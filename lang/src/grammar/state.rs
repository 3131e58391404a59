//! What the rules share: the tokens, the position among them, and the reports so far.

use super::prelude::*;
use crate::lexer::{Lexed, Text, Token, is_ignorable};
use crate::limits::MAX_SYNTAX_ERRORS;
use chumsky::input::{Checkpoint, Cursor};
use chumsky::inspector::Inspector;

pub struct State<'a> {
    pub text: &'a Text<'a>,
    pub source: &'a str,
    pub tokens: &'a [Token],
    /// The index of the next token.
    pub at: usize,
    pub diagnostics: Vec<Diagnostic>,
    /// Unexpected tokens that start before this offset follow from the last one, and go unreported.
    pub quiet_until: u32,
    /// Whether a limit was passed, after which every rule fails.
    pub has_stopped: bool,
    /// Whether an error was reported at the end of the text.
    pub ran_out: bool,
    /// Whether some `{` has no `}`.
    pub lacks_brace: bool,
    /// Whether some `}` has no `{`.
    pub has_extra_brace: bool,
    /// Whether an error that unbalanced braces explain has been reported.
    pub has_reported_brace: bool,
    /// How many rules are in progress, counting those that can nest.
    pub depth: usize,
    /// The height of the tallest tree that the innermost such rule has built.
    pub height: usize,
    /// How many tokens were copied for declarations of several names.
    pub repeated_tokens: usize,
    /// In a case label, `->` does not make a lambda.
    pub in_case_label: bool,
    /// In a snippet, the last semicolon is optional.
    pub in_snippet: bool,
    /// The index of the token after the latest unary minus.
    pub negated: Option<usize>,
}

impl<'a> State<'a> {
    pub fn new(text: &'a Text<'a>, lexed: &'a Lexed, diagnostics: Vec<Diagnostic>) -> Self {
        Self {
            text,
            source: text.as_str(),
            tokens: &lexed.tokens,
            at: 0,
            diagnostics,
            quiet_until: 0,
            has_stopped: false,
            ran_out: false,
            lacks_brace: lexed.lacks_brace,
            has_extra_brace: lexed.has_extra_brace,
            has_reported_brace: false,
            depth: 0,
            height: 0,
            repeated_tokens: 0,
            in_case_label: false,
            in_snippet: false,
            negated: None,
        }
    }

    #[inline]
    pub fn kind(&self, index: usize) -> Kind {
        self.tokens.get(index).map_or(Kind::End, |token| token.kind)
    }

    /// The index just past the group that the token at `index` opens.
    #[inline]
    pub fn past_group(&self, index: usize) -> Option<usize> {
        self.tokens.get(index).filter(|token| token.closer != 0).map(|token| token.closer as usize + 1)
    }

    #[inline]
    pub fn spelling(&self, index: usize) -> &'a str {
        let token = self.tokens[index];
        &self.source[token.start as usize..token.end as usize]
    }

    #[inline]
    pub fn ident(&self, index: usize) -> Ident {
        let written = self.spelling(index);
        let name = if written.is_ascii() { Name::new(written) } else { written.replace(is_ignorable, "").into() };
        Ident { name, span: self.span(index) }
    }

    #[inline]
    pub fn span(&self, index: usize) -> Span {
        let token = self.tokens[index];
        self.text.span(token.start, token.end)
    }

    /// From the token at `first` to the last one read; empty if none was.
    #[inline]
    pub fn span_from(&self, first: usize) -> Span {
        let start = self.tokens[first].start;
        self.text.span(start, if self.at > first { self.tokens[self.at - 1].end } else { start })
    }

    /// Whether nothing stands between the token at `index` and the one before.
    pub fn is_joined(&self, index: usize) -> bool {
        self.tokens.get(index).is_some_and(|token| token.start == self.tokens[index - 1].end)
    }

    /// Whether the token at `index` is the first on its line. The end of the text counts as one.
    pub fn starts_line(&self, index: usize) -> bool {
        index == 0
            || self.kind(index) == Kind::End
            || self.source[self.tokens[index - 1].end as usize..self.tokens[index].start as usize]
                .contains(['\n', '\r'])
    }

    /// Reports a fault that does not disturb parsing.
    #[cold]
    pub fn report(&mut self, diagnostic: Diagnostic) {
        if !self.has_stopped {
            self.diagnostics.push(diagnostic);
            self.has_stopped = self.diagnostics.len() >= MAX_SYNTAX_ERRORS;
        }
    }

    /// Reports a passed limit, which ends parsing.
    #[cold]
    pub fn stop(&mut self, diagnostic: Diagnostic) -> Failed {
        self.report(diagnostic);
        self.has_stopped = true;
        Failed::default()
    }
}

impl<'a> Inspector<'a, Tokens<'a>> for State<'a> {
    type Checkpoint = usize;

    #[inline]
    fn on_token(&mut self, _: &Token) {
        self.at += 1;
    }

    fn on_save<'p>(&self, _: &Cursor<'a, 'p, Tokens<'a>>) -> usize {
        self.at
    }

    fn on_rewind<'p>(&mut self, checkpoint: &Checkpoint<'a, 'p, Tokens<'a>, usize>) {
        self.at = *checkpoint.inspector();
    }
}
