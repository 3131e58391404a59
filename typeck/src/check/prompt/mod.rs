//! Checks what is typed at a prompt.
//!
//! Each snippet gets a nameless host class. Its methods and variables are the host's static members, each
//! statement is a method of its own, and its classes are top-level classes that see the host's members.
//!
//! Invariant: a snippet is checked in full at once, and changes no [`PromptScope`]. So a refused one
//! leaves no trace, and code keeps the definitions that it was checked against.

mod host;
mod scope;
mod steps;

pub use scope::{Definition, PromptScope};
pub use steps::{PromptStep, Shown};

use crate::calculus::{ClassId, System, TypeId};
use crate::{Program, flow, rules};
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
    pub fn system(&self) -> System {
        self.system
    }

    /// Sets the system for the user's code that is checked from now on.
    pub fn set_system(&mut self, system: System) {
        (self.system, self.types.system) = (system, system);
    }

    /// Checks a snippet that lies within `span`.
    pub fn check_snippet(&mut self, scope: &PromptScope, snippet: &Snippet, span: Span) -> CheckedSnippet {
        let (host, mut definitions) = self.declare_host(scope, &snippet.items, span);
        let mut classes = Vec::new();
        for definition in &definitions {
            if let &Definition::Class(class) = definition {
                classes.extend(self.with_nested(class));
            }
        }
        self.deferring(|program| classes.iter().chain([&host]).for_each(|&class| program.complete(class)));
        self.resolve_members(host);
        self.with_budget(span, |program| rules::check_class(program, host));
        let own = self.members(host).methods.clone();
        definitions.extend(own.iter().map(|&method| Definition::Method(method)));
        self.widen_host(host, scope);

        // Statements come first, since they give each `var` its type.
        let mut steps = Vec::new();
        for item in &snippet.items {
            if let SnippetItem::Stmt(stmt) = item {
                self.statement_steps(host, stmt, &mut steps);
            }
        }
        let result = snippet.result.as_ref().map(|expr| self.result_step(host, expr, scope, &mut steps));
        own.iter().for_each(|&method| drop(self.body(method)));
        self.check_classes(&classes);
        classes.iter().for_each(|&class| flow::check_class(self, class));
        self.narrow_host(host, own.into_iter().chain(steps.iter().map(|step| step.run)).collect());
        flow::check_class(self, host);
        CheckedSnippet { host, definitions, steps, result }
    }

    /// The types that were written within `span`.
    pub fn resolve_at_prompt<const N: usize>(
        &mut self,
        scope: &PromptScope,
        written: [&ast::Type; N],
        span: Span,
    ) -> [TypeId; N] {
        let (host, _) = self.declare_host(scope, &[], span);
        let env = self.class_env(host);
        let types = written.map(|written| self.resolve_reference(written, &env));
        self.narrow_host(host, Vec::new());
        self.renew_budget();
        types
    }
}
