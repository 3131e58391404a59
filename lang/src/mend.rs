//! Keeps only those fixes of syntax errors that a trial confirms.
//!
//! Invariant: with a fix applied, the text parses without its error, and with no error that it did not have.

use crate::{Diagnostic, Edit, Fix, Span};

/// How much text the trials of one parse may read in all. Fixes beyond that are dropped.
const TRIAL_BYTES: usize = 4 << 20;

pub trait Propose {
    /// As [`Diagnostic::fix`], for a guess: its help is only shown if a trial confirms it.
    fn propose(self, message: impl Into<String>, edits: Vec<Edit>) -> Self;
}

impl Propose for Diagnostic {
    fn propose(mut self, message: impl Into<String>, edits: Vec<Edit>) -> Self {
        self.fixes.push(Fix::new(message, edits));
        self
    }
}

/// Tries each fix on `text`, which stands at `origin`. `parse` gives the diagnostics of a text that stands there.
pub fn confirm(diagnostics: &mut [Diagnostic], text: &str, origin: Span, parse: impl Fn(&str) -> Vec<Diagnostic>) {
    let mut trials = 0..TRIAL_BYTES / text.len().max(1);
    for index in 0..diagnostics.len() {
        for fix in std::mem::take(&mut diagnostics[index].fixes) {
            let mut others = diagnostics[..index].iter().chain(&diagnostics[index + 1..]);
            let is_known = |left: &Diagnostic| others.any(|other| is_same(other, left, &fix));
            if trials.next().is_some() && parse(&apply(&fix, text, origin)).iter().all(is_known) {
                let diagnostic = &mut diagnostics[index];
                if !diagnostic.help.contains(&fix.message) {
                    diagnostic.help.push(fix.message.clone());
                }
                diagnostic.fixes.push(fix);
            }
        }
    }
}

fn apply(fix: &Fix, text: &str, origin: Span) -> String {
    let within = |Edit { span, text }: &Edit| {
        Edit::replace(Span { start: span.start - origin.start, end: span.end - origin.start, ..*span }, text)
    };
    Fix::new("", fix.edits.iter().map(within).collect()).apply(origin.file, text)
}

/// Whether `after` is the error `before`, moved by the edits.
fn is_same(before: &Diagnostic, after: &Diagnostic, fix: &Fix) -> bool {
    let start = before.primary.span.start;
    let earlier = fix.edits.iter().filter(|edit| edit.span.end <= start);
    let moved = earlier.fold(start, |start, edit| start + edit.text.len() as u32 - (edit.span.end - edit.span.start));
    (before.code, &before.message, moved) == (after.code, &after.message, after.primary.span.start)
}
