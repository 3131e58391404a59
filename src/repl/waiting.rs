//! Keeps methods and classes that mention names not yet defined, so that they can be typed in any order.
//!
//! Invariant: a waiting declaration is not in scope. It is defined once it checks, alone or with others that wait.

use super::{Turn, pieces};
use crate::{Code, Diagnostic, Span};
use jl5_lang::ast::{Name, Snippet, SnippetItem};
use std::collections::BTreeSet;
use std::fmt;

pub(super) struct Waiting {
    item: SnippetItem,
    name: Name,
    span: Span,
    missing: BTreeSet<String>,
}

impl Waiting {
    fn new(item: SnippetItem) -> Option<Waiting> {
        let (name, span) = match &item {
            SnippetItem::Class(class) => (class.name.name.clone(), class.span),
            SnippetItem::Method(method) => (method.name.name.clone(), method.span),
            SnippetItem::Import(_) | SnippetItem::Stmt(_) => return None,
        };
        Some(Waiting { item, name, span, missing: BTreeSet::new() })
    }
}

impl fmt::Display for Waiting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let missing: Vec<String> = self.missing.iter().map(|name| format!("`{name}`")).collect();
        write!(f, "`{}` is not defined yet: it waits for {}", self.name, missing.join(", "))
    }
}

impl Turn<'_> {
    /// Whether the round only declares methods and classes, and has no fault but missing names.
    pub(super) fn may_wait(&self, round: &Snippet, diagnostics: &[Diagnostic]) -> bool {
        let mut errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).peekable();
        round.result.is_none()
            && round.items.iter().all(|item| matches!(item, SnippetItem::Class(_) | SnippetItem::Method(_)))
            && errors.peek().is_some()
            && errors.all(|error| self.missing_name(error).is_some())
    }

    pub(super) fn wait(&mut self, items: Vec<SnippetItem>, diagnostics: &[Diagnostic], span: Span) {
        self.forget_waiting(&items);
        self.session.waiting.extend(items.into_iter().filter_map(Waiting::new));
        self.define_waiting(span);
        let is_news = |diagnostic: &&Diagnostic| {
            let (waiting, missing) = (&self.session.waiting, self.missing_name(diagnostic));
            let waits_here = |it: &Waiting| {
                it.span.contains(diagnostic.primary.span) && missing.is_some_and(|name| it.missing.contains(name))
            };
            waiting.iter().any(waits_here) && waiting.iter().all(|it| missing != Some(&it.name))
        };
        // The name may be a slip of the pen rather than a plan.
        let news: Vec<Diagnostic> = diagnostics.iter().filter(is_news).cloned().collect();
        let _ = self.report(&news);
        let new = self.session.waiting.iter().filter(|waiting| span.contains(waiting.span));
        new.map(ToString::to_string).collect::<Vec<_>>().iter().for_each(|line| self.say(line));
    }

    /// Drops the waiting declarations that `items` declare anew.
    pub(super) fn forget_waiting(&mut self, items: &[SnippetItem]) {
        let sources = &self.session.program.sources;
        let new: Vec<_> = items.iter().map(|item| pieces::keys(item, sources)).collect();
        self.session.waiting.retain(|waiting| !new.contains(&pieces::keys(&waiting.item, sources)));
    }

    /// Tries again, if `items` may have brought a missing name.
    pub(super) fn resume_waiting(&mut self, items: &[SnippetItem], span: Span) {
        let sources = &self.session.program.sources;
        if items.iter().any(|item| matches!(item, SnippetItem::Import(_)) || !pieces::keys(item, sources).is_empty()) {
            self.define_waiting(span);
        }
    }

    /// Defines the largest set of waiting declarations that checks.
    fn define_waiting(&mut self, span: Span) {
        let mut candidates = std::mem::take(&mut self.session.waiting);
        while !candidates.is_empty() {
            let items = candidates.iter().map(|waiting| waiting.item.clone()).collect();
            let checked = self.session.check(&Snippet { items, result: None }, span);
            let diagnostics = self.session.program.take_diagnostics();
            let is_within =
                |waiting: &Waiting, it: &Diagnostic| it.is_error() && waiting.span.contains(it.primary.span);
            let faulty: Vec<Waiting> =
                candidates.extract_if(.., |waiting| diagnostics.iter().any(|it| is_within(waiting, it))).collect();
            if faulty.is_empty() {
                if self.report(&diagnostics).is_ok() {
                    checked.definitions.iter().for_each(|definition| self.announce(definition));
                }
                return;
            }
            for waiting in faulty {
                let errors: Vec<Diagnostic> =
                    diagnostics.iter().filter(|it| is_within(&waiting, it)).cloned().collect();
                match errors.iter().map(|error| self.missing_name(error).map(str::to_owned)).collect() {
                    Some(missing) => self.session.waiting.push(Waiting { missing, ..waiting }),
                    None => drop(self.report(&errors)),
                }
            }
        }
    }

    /// The simple name that the diagnostic calls unknown.
    fn missing_name(&self, diagnostic: &Diagnostic) -> Option<&str> {
        let span = diagnostic.primary.span;
        let before = self.text(Span { start: 0, end: span.start, ..span }).trim_end();
        let is_simple = !before.ends_with('.') && !before.ends_with("::") && !self.text(span).contains('.');
        let is_unknown = matches!(diagnostic.code, Code::UnknownType | Code::UnknownVariable | Code::UnknownMethod);
        (is_unknown && is_simple).then(|| self.text(span))
    }
}
