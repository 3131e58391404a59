//! Tries a fix: applies its edits, parses and checks the result, and throws that away.
//!
//! Invariant: a fix passes only if its report is gone and no other has come. One that the allowance of work
//! leaves untried does not pass.

use super::Program;
use crate::Declarations;
use crate::check::Focus;
use crate::report::Draft;
use crate::syntax::Syntax;
use jl5_lang::ast::{self, Node};
use jl5_lang::{Bodies, Code, Diagnostic, Edit, FileId, Fix, Span};
use rustc_hash::FxHashMap;

/// The steps that the trials of any program may take together, and how often its own check on top of those.
const BASE_ALLOWANCE: u64 = 4_000_000;
const CHECKS_ALLOWED: u64 = 3;

/// What a trial costs apart from its steps and its text.
const SETUP_COST: u64 = 10_000;

/// Tells one report from another, before and after an edit.
type Mark = (Code, FileId, u32);

/// How many reports have each mark.
type Marks = FxHashMap<Mark, usize>;

/// What a check of the edited program found.
pub(super) struct Outcome {
    /// Nothing if it does not parse, or has too many faults to list.
    pub drafts: Option<Vec<Draft>>,
    pub cost: u64,
}

/// The trials for the reports of one check.
pub(super) struct Trials {
    before: Marks,
    /// What remained after each set of edits, since many reports can offer one import.
    tried: Vec<(Vec<Edit>, Option<Marks>)>,
    allowance: u64,
}

impl Trials {
    pub fn new(decls: &Declarations, drafts: &[Draft]) -> Trials {
        Trials::with_allowance(decls, drafts, BASE_ALLOWANCE + CHECKS_ALLOWED * decls.types.steps())
    }

    /// A session's earlier work earns a snippet nothing.
    pub fn of_snippet(decls: &Declarations, drafts: &[Draft]) -> Trials {
        Trials::with_allowance(decls, drafts, BASE_ALLOWANCE / 4)
    }

    fn with_allowance(decls: &Declarations, drafts: &[Draft], allowance: u64) -> Trials {
        // Without all the reports there is nothing to compare with.
        let allowance = if decls.has_given_up() || decls.has_run_out() { 0 } else { allowance };
        Trials { before: count(drafts.iter().map(mark)), tried: Vec::new(), allowance }
    }

    /// Keeps those fixes of `draft` that pass.
    pub fn finish(&mut self, draft: Draft, mut check: impl FnMut(Trial<'_>) -> Outcome) -> Diagnostic {
        let (target, place) = (mark(&draft), draft.span());
        draft.finish(|fix| {
            let known = self.tried.iter().position(|(edits, _)| *edits == fix.edits);
            let index = known.or_else(|| {
                let outcome = (self.allowance > 0).then(|| check(Trial { fix, place }))?;
                self.allowance = self.allowance.saturating_sub(SETUP_COST + outcome.cost);
                let original = |draft: &Draft| (draft.code(), draft.span().file, fix.original_offset(draft.span()));
                self.tried.push((fix.edits.clone(), outcome.drafts.map(|drafts| count(drafts.iter().map(original)))));
                Some(self.tried.len() - 1)
            });
            index.and_then(|index| self.tried[index].1.as_ref()).is_some_and(|after| {
                after.iter().all(|(mark, &count)| {
                    count + usize::from(*mark == target) <= self.before.get(mark).copied().unwrap_or(0)
                })
            })
        })
    }
}

/// A fix, and the place of the report that it is for.
#[derive(Clone, Copy)]
pub(super) struct Trial<'a> {
    pub fix: &'a Fix,
    pub place: Span,
}

impl Program {
    /// Checks a new program with the edited files. If the edits lie within one method's body, then no other
    /// method's needs checking. The trial runs without the host's strategy, which is not to see it.
    pub(super) fn try_in_files(&self, Trial { fix, place }: Trial<'_>) -> Outcome {
        let (mut sources, mut files, mut cost) = (self.decls.sources.clone(), self.files.clone(), 0);
        if !fix.edits.iter().all(|edit| files.iter().any(|file| file.id == edit.span.file)) {
            return Outcome { drafts: None, cost };
        }
        for file in files.iter_mut().filter(|file| fix.edits.iter().any(|edit| edit.span.file == file.id)) {
            let text = fix.apply(file.id, sources.file(file.id).text());
            let (edited, faults) = jl5_lang::parse_file(file.id, &text, Bodies::Parse);
            cost += text.len() as u64;
            if !faults.is_empty() {
                return Outcome { drafts: None, cost };
            }
            sources.replace(file.id, text);
            *file = edited;
        }
        let mut trial = Program::of(self.decls.afresh(sources));
        files.iter().for_each(|file| trial.add_file(file));
        let method = self.method_with_edits(fix, place);
        trial.check_files_within(method.map_or(Focus::All, Focus::Method));
        let drafts = (!trial.decls.has_given_up()).then(|| trial.word_faults());
        Outcome { drafts, cost: cost + trial.decls.types.steps() }
    }

    /// The name of the method, outside all bodies, whose body holds the report and all edits.
    fn method_with_edits(&self, fix: &Fix, place: Span) -> Option<Span> {
        let outermost = Syntax::Files(&self.files).around(place).filter(|node| !matches!(node, Node::Class(_))).last();
        let Node::Method(ast::Method { body: ast::Body::Parsed(body), name, .. }) = outermost? else { return None };
        let inside = Span { start: body.span.start + 1, end: body.span.end - 1, ..body.span };
        fix.edits.iter().all(|edit| inside.contains(edit.span)).then_some(name.span)
    }
}

fn mark(draft: &Draft) -> Mark {
    (draft.code(), draft.span().file, draft.span().start)
}

fn count(marks: impl Iterator<Item = Mark>) -> Marks {
    let mut counts = FxHashMap::default();
    marks.for_each(|mark| *counts.entry(mark).or_default() += 1);
    counts
}
