//! Reports on unexpected tokens. Each function takes the index of the token at which parsing cannot go on.
//!
//! Invariant: a line gets at most one report of an unexpected token, since later ones tend to
//! follow from the first.

use super::state::{Progress, State};
use crate::lexer::Kind;
use crate::limits::MAX_DEPTH;
use crate::mend::Propose;
use crate::{Code, Diagnostic, Edit, Span};

impl State {
    /// Reports an unexpected token, and fails every rule up to the nearest recovery.
    #[cold]
    pub(super) fn abandon(&mut self, at: usize, diagnostic: Diagnostic) {
        self.fail(at, diagnostic);
        self.close(Progress::Failed(at));
    }

    /// Reports an unexpected token, unless that follows from an earlier error.
    #[cold]
    pub fn fail(&mut self, at: usize, diagnostic: Diagnostic) {
        let is_at_brace = matches!(self.kind(at), Kind::LBrace | Kind::RBrace);
        if is_at_brace { self.fail_at_brace(at, diagnostic) } else { self.fail_in_line(at, diagnostic) }
    }

    /// The same for an error that a missing or extra brace would explain. If the braces do not balance,
    /// only the first such error is reported.
    #[cold]
    pub fn fail_at_brace(&mut self, at: usize, diagnostic: Diagnostic) {
        let is_known =
            (self.lacks_brace || self.has_extra_brace) && std::mem::replace(&mut self.has_reported_brace, true);
        if !is_known {
            self.fail_in_line(at, diagnostic);
        }
    }

    /// The same for an error that has nothing to do with braces.
    #[cold]
    pub fn fail_in_line(&mut self, at: usize, diagnostic: Diagnostic) {
        let (previous, next) = (self.token(at.saturating_sub(1)), self.token(at));
        if next.start < self.quiet_until {
            return;
        }
        if next.kind != Kind::Invalid && previous.kind != Kind::Invalid {
            self.ran_out |= next.kind == Kind::End;
            let blames_previous = diagnostic.primary.span.start < self.span(at).start && self.starts_line(at);
            self.report(diagnostic);
            if blames_previous {
                self.quiet_until = next.start + 1;
                return;
            }
        }
        let rest = &self.text.as_str()[next.start as usize..];
        self.quiet_until = next.start + rest.find(['\n', '\r']).unwrap_or(rest.len()) as u32 + 1;
    }

    /// Whether any unexpected token has been met.
    pub fn has_failed(&self) -> bool {
        self.quiet_until > 0
    }

    /// The token, as a report names it.
    pub fn found(&self, at: usize) -> String {
        match self.kind(at) {
            Kind::End if self.in_snippet => "the end of the input".to_owned(),
            Kind::End => "the end of the text".to_owned(),
            Kind::StringLiteral | Kind::TextBlock => "a string".to_owned(),
            Kind::SkippedBody => "`{`".to_owned(),
            _ => match self.spelling(at) {
                long if long.len() > 40 => format!("`{}…`", &long[..long.floor_char_boundary(40)]),
                written => format!("`{written}`"),
            },
        }
    }

    /// Says that something should have followed the token before. If its line ends there, the fault is on that line.
    pub fn missing(&self, at: usize, what: &str) -> Diagnostic {
        let report = if at > 0 && self.starts_line(at) {
            let last = self.span(at - 1);
            let message = format!("expected {what} before {}", self.found(at));
            syntax_error(Span { start: last.end, ..last }, message).here(format!("{what} is missing here"))
        } else {
            self.unexpected(at, what)
        };
        match self.misspelt_keyword(at.saturating_sub(1)) {
            Some((span, keyword)) => report
                .label(span, format!("did you mean `{keyword}`?"))
                .propose(format!("write `{keyword}`"), vec![Edit::replace(span, keyword)]),
            None => report,
        }
    }

    /// The same for one sign, with the fix that adds it unless a misspelt keyword is the likelier cause.
    pub fn forgotten(&self, at: usize, sign: Kind) -> Diagnostic {
        let quoted = format!("`{}`", sign.spelling());
        match self.missing(at, &quoted) {
            report if !report.fixes.is_empty() => report,
            report => report.propose(format!("add {quoted}"), vec![Edit::after(self.span(at - 1), sign.spelling())]),
        }
    }

    /// Says that the token cannot start what is needed.
    pub fn unexpected(&self, at: usize, what: &str) -> Diagnostic {
        syntax_error(self.span(at), format!("expected {what}, found {}", self.found(at)))
            .here(format!("expected {what}"))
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

    #[cold]
    pub(super) fn too_deep(&mut self, at: usize) {
        let message = format!("this code is nested or chained more than {MAX_DEPTH} levels deep");
        self.stop(
            Diagnostic::new(Code::TooLarge, self.span(at), message)
                .here("the limit is passed here")
                .help("split it into several statements or methods"),
        );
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

pub fn syntax_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Syntax, span, message)
}

/// For text that has a clear meaning but breaks a rule of the grammar.
pub fn not_allowed(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::NotAllowed, span, message)
}
