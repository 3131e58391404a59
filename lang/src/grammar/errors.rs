//! Reports on unexpected tokens and passed limits.
//!
//! Invariant: a line gets at most one report of an unexpected token, since later ones tend to
//! follow from the first.

use super::prelude::*;
use crate::limits::{MAX_DEPTH, MAX_SYNTAX_ERRORS};

impl State<'_> {
    /// Reports that parsing cannot go on at the next token, unless that follows from an earlier error.
    #[cold]
    pub fn fail(&mut self, diagnostic: Diagnostic) -> Failed {
        let is_at_brace = matches!(self.kind(self.at), Kind::LBrace | Kind::RBrace);
        if is_at_brace { self.fail_at_brace(diagnostic) } else { self.fail_in_line(diagnostic) }
    }

    /// The same for an error that a missing or extra brace would explain. If the braces do not balance,
    /// only the first such error is reported.
    #[cold]
    pub fn fail_at_brace(&mut self, diagnostic: Diagnostic) -> Failed {
        let is_known =
            (self.lacks_brace || self.has_extra_brace) && std::mem::replace(&mut self.has_reported_brace, true);
        if is_known { Failed::default() } else { self.fail_in_line(diagnostic) }
    }

    /// The same for an error that has nothing to do with braces.
    #[cold]
    pub fn fail_in_line(&mut self, diagnostic: Diagnostic) -> Failed {
        let next = self.tokens[self.at];
        let previous = self.tokens[self.at.saturating_sub(1)];
        let is_known = next.kind == Kind::Invalid || previous.kind == Kind::Invalid;
        if !is_known && next.start >= self.quiet_until {
            self.ran_out |= next.kind == Kind::End;
            let blames_previous = diagnostic.primary.span.start < self.span(self.at).start && self.starts_line(self.at);
            self.report(diagnostic);
            if blames_previous {
                self.quiet_until = next.start + 1;
                return Failed::default();
            }
        }
        if next.start >= self.quiet_until {
            let rest = &self.source[next.start as usize..];
            self.quiet_until = next.start + rest.find(['\n', '\r']).unwrap_or(rest.len()) as u32 + 1;
        }
        Failed::default()
    }

    /// The next token, as a report names it.
    pub fn found(&self) -> String {
        match self.kind(self.at) {
            Kind::End if self.in_snippet => "the end of the input".to_owned(),
            Kind::End => "the end of the text".to_owned(),
            Kind::StringLiteral | Kind::TextBlock => "a string".to_owned(),
            Kind::SkippedBody => "`{`".to_owned(),
            _ => match self.spelling(self.at) {
                long if long.len() > 40 => format!("`{}…`", &long[..long.floor_char_boundary(40)]),
                written => format!("`{written}`"),
            },
        }
    }

    /// Says that something should have followed the last token. If its line ends there, the fault is on that line.
    pub fn missing(&self, what: &str) -> Diagnostic {
        let report = if self.at > 0 && self.starts_line(self.at) {
            let last = self.span(self.at - 1);
            let report =
                syntax_error(Span { start: last.end, ..last }, format!("expected {what} before {}", self.found()));
            report.here(format!("{what} is missing here"))
        } else {
            self.unexpected(what)
        };
        match self.misspelt_keyword(self.at.saturating_sub(1)) {
            Some((span, keyword)) => report.label(span, format!("did you mean `{keyword}`?")),
            None => report,
        }
    }

    /// Says that the next token cannot start what is needed.
    pub fn unexpected(&self, what: &str) -> Diagnostic {
        syntax_error(self.span(self.at), format!("expected {what}, found {}", self.found()))
            .here(format!("expected {what}"))
    }

    #[cold]
    pub fn missing_token(&mut self, kind: Kind) -> Failed {
        self.fail(match kind {
            Kind::End => syntax_error(self.span(self.at), format!("unexpected {}", self.found()))
                .here("nothing more was expected"),
            _ => self.missing(&format!("`{}`", kind.spelling())),
        })
    }

    /// Fails at a token that cannot start `what`.
    #[cold]
    pub fn expected(&mut self, what: &str) -> Failed {
        self.fail(self.unexpected(what))
    }

    /// A name that opens a line at or shortly before the token at `last`, and is one slip away from a keyword.
    pub fn misspelt_keyword(&self, last: usize) -> Option<(Span, &'static str)> {
        use Kind::*;
        const OPENERS: [Kind; 17] = [
            Abstract, Class, Else, Final, For, If, Import, Interface, Package, Private, Protected, Public, Return,
            Static, Switch, Throw, While,
        ];
        let first =
            (last.saturating_sub(2)..=last).rev().find(|&index| self.kind(index) != End && self.starts_line(index))?;
        let written = Some(self.spelling(first)).filter(|_| self.kind(first) == Name)?;
        let keyword = OPENERS.iter().map(|kind| kind.spelling()).find(|keyword| is_slip(written, keyword))?;
        Some((self.span(first), keyword))
    }
}

/// Whether `written` is `keyword` in the wrong case, or with one letter added, dropped or swapped.
fn is_slip(written: &str, keyword: &str) -> bool {
    let common = written.bytes().zip(keyword.bytes()).take_while(|(a, b)| a == b).count();
    let (rest, wanted) = (&written.as_bytes()[common..], &keyword.as_bytes()[common..]);
    let is_swap = matches!((rest, wanted), ([a, b, x @ ..], [c, d, y @ ..]) if a == d && b == c && x == y);
    written.eq_ignore_ascii_case(keyword)
        || keyword.len() > 3 && (is_swap || rest.get(1..) == Some(wanted) || wanted.get(1..) == Some(rest))
}

/// Reports a token that is no name. Succeeds if it was surely meant as one.
#[cold]
pub fn bad_name(state: &mut State) -> Parsed<()> {
    use Kind::*;
    let (kind, span) = (state.kind(state.at), state.span(state.at));
    if kind == Underscore {
        state
            .report(not_allowed(span, "`_` is a keyword and cannot be a name").help("choose a name, such as `unused`"));
        return Ok(());
    }
    let is_meant = matches!(state.kind(state.at + 1), Eq | Semi | Comma | LParen | RParen | LBrace | Colon);
    if kind.is_reserved() && is_meant && !state.starts_line(state.at) {
        let message = format!("`{}` is a keyword and cannot be a name", kind.spelling());
        state.fail(syntax_error(span, message).here("expected a name").help("choose another name"));
        return Ok(());
    }
    Err(state.fail(state.missing("a name")))
}

pub fn newer_java(span: Span, what: &str) -> Diagnostic {
    Diagnostic::new(Code::NotProvided, span, format!("jl5 does not provide {what}"))
        .note("jl5 follows Java 17, and this came with a later version")
}

#[cold]
pub fn too_deep(state: &mut State) -> Failed {
    let message = format!("this code is nested or chained more than {MAX_DEPTH} levels deep");
    state.stop(
        Diagnostic::new(Code::TooLarge, state.span(state.at), message)
            .here("the limit is passed here")
            .help("split it into several statements or methods"),
    )
}

pub fn note_if_capped(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.truncate(MAX_SYNTAX_ERRORS);
    if let Some(last) = diagnostics.get_mut(MAX_SYNTAX_ERRORS - 1) {
        last.notes.push(format!("after {MAX_SYNTAX_ERRORS} syntax errors, the rest of the file was not read"));
    }
}
