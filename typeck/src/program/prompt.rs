//! Checks what is typed at a prompt.
//!
//! Each snippet gets a nameless host class. Its methods and variables are the host's static members, each
//! statement is a method of its own, and its classes are top-level classes that see the host's members.
//!
//! Invariant: a snippet is checked in full at once, and changes no [`PromptScope`]. So a refused one
//! leaves no trace, and code keeps the definitions that it was checked against.

use super::Program;
use super::trial::{Outcome, Trial, Trials};
use crate::calculus::{ClassId, TypeId};
use crate::check::{Batch, Findings, Focus, Oversight};
use crate::fault::Log;
use crate::report::{self, Draft, Evidence};
use crate::syntax::Syntax;
use crate::{Declarations, Definition, PromptScope, PromptStep, annotation, flow, rules};
use jl5_lang::Span;
use jl5_lang::ast::{self, Snippet, SnippetItem};

/// A checked snippet. It means nothing if errors were reported.
pub struct CheckedSnippet {
    pub host: ClassId,
    /// Its imports, classes and methods, which hold before any step runs.
    pub definitions: Vec<Definition>,
    pub steps: Vec<PromptStep>,
    /// The type of the final expression.
    pub result: Option<TypeId>,
}

impl Program {
    /// Checks a snippet that lies within `span`.
    pub fn check_snippet(&mut self, scope: &PromptScope, snippet: &Snippet, span: Span) -> CheckedSnippet {
        self.forget_faults();
        let mut found = Findings::default();
        let (checked, drafts) = check(&mut self.decls, &mut self.oversight, &mut found, scope, snippet, span);
        let mut trials = Trials::of_snippet(&self.decls, &drafts);
        for draft in drafts {
            let draft = draft.tidied(&self.decls.sources);
            let diagnostic = trials.finish(draft, |trial| try_in_snippet(&mut self.decls, scope, snippet, trial));
            self.diagnostics.push(diagnostic);
        }

        self.adopt(found);
        checked
    }

    /// The types that were written within `span`.
    pub fn resolve_at_prompt<const N: usize>(
        &mut self,
        scope: &PromptScope,
        written: [&ast::Type; N],
        span: Span,
    ) -> [TypeId; N] {
        self.forget_faults();
        let (host, _) = self.decls.declare_host(scope, &[], span);
        let env = self.decls.class_env(host);
        let types = written.map(|written| self.decls.resolve_reference(written, &env));
        self.diagnostics = self.take_diagnostics();
        self.decls.narrow_host(host, Vec::new());
        self.decls.renew_budget();
        types
    }

    /// The faults of earlier snippets have no bearing on the next.
    fn forget_faults(&mut self) {
        *self.decls.log_mut() = Log::default();
        self.decls.renew_limits();
    }
}

fn check(
    decls: &mut Declarations,
    oversight: &mut Oversight,
    found: &mut Findings,
    scope: &PromptScope,
    snippet: &Snippet,
    span: Span,
) -> (CheckedSnippet, Vec<Draft>) {
    let (host, mut definitions) = decls.declare_host(scope, &snippet.items, span);
    let mut classes = Vec::new();
    for definition in &definitions {
        if let &Definition::Class(class) = definition {
            classes.extend(decls.with_nested(class));
        }
    }
    decls.complete_all(&[&classes[..], &[host]].concat());
    decls.resolve_members(host);
    decls.with_budget(span, |decls| rules::check_class(decls, host));
    let own = decls.members(host).methods.clone();
    definitions.extend(own.iter().map(|&method| Definition::Method(method)));
    decls.widen_host(host, scope);

    // Statements come first, since they give each `var` its type.
    let (mut batch, mut steps) = (Batch::new(decls, oversight, found), Vec::new());
    for item in &snippet.items {
        if let SnippetItem::Stmt(stmt) = item {
            batch.statement_steps(host, stmt, &mut steps);
        }
    }
    let result = snippet.result.as_ref().map(|expr| batch.result_step(host, expr, scope, &mut steps));
    own.iter().for_each(|&method| batch.check_method(method));
    batch.check_classes(&classes, Focus::All);
    annotation::check_classes(decls, &[&classes[..], &found.local_classes, &[host]].concat());

    let evidence = Evidence { provenance: &found.provenance, syntax: Syntax::Snippet(snippet) };
    classes.iter().for_each(|&class| flow::check_class(decls, &found.code, class));
    // Reports look for close names among the earlier definitions, which the host is about to lose.
    let mut drafts = report::word_faults(decls, evidence);
    decls.narrow_host(host, own.into_iter().chain(steps.iter().map(|step| step.run)).collect());
    flow::check_class(decls, &found.code, host);
    drafts.extend(report::word_faults(decls, evidence));
    drafts.sort_by_key(|draft| (draft.span().file, draft.span().start));
    (CheckedSnippet { host, definitions, steps, result }, drafts)
}

/// Checks the edited text of the snippet's part that lies in the file of the report.
fn try_in_snippet(
    decls: &mut Declarations,
    scope: &PromptScope,
    snippet: &Snippet,
    Trial { fix, place }: Trial<'_>,
) -> Outcome {
    let imports =
        snippet.items.iter().filter_map(|item| if let SnippetItem::Import(it) = item { Some(it.span) } else { None });
    let parts: Vec<Span> =
        Syntax::Snippet(snippet).roots(place).into_iter().map(ast::Node::span).chain(imports).collect();
    let whole = parts.iter().min().zip(parts.iter().max()).map(|(first, last)| first.to(*last));
    let Some(whole) = whole.filter(|whole| fix.edits.iter().all(|edit| whole.contains(edit.span))) else {
        return Outcome { drafts: None, cost: 0 };
    };
    // Blanks keep the offsets.
    let text = fix.apply(whole.file, &(" ".repeat(whole.start as usize) + decls.sources.text(whole)));
    let steps = decls.types.steps();
    let drafts = jl5_lang::parse_snippet(whole.file, &text).ok().map(|edited| {
        let trial = |decls: &mut Declarations| {
            check(decls, &mut Oversight::default(), &mut Findings::default(), scope, &edited, whole)
        };
        decls.with_log(Log::default(), trial).0.1
    });
    Outcome { drafts, cost: text.len() as u64 + decls.types.steps() - steps }
}
