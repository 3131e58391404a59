//! The rules that decided one subtyping question.

use super::Type;
use jl5_typeck::calculus::{self, Formula, Outcome, TypeId};
use std::fmt;

/// How a goal turned out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Truth {
    /// It is true.
    Holds,
    /// It is false.
    Fails,
    /// It is true for some values of the parameters that are being inferred.
    Depends,
}

/// One attempt to use a rule on the goal `sub <: sup`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The premises of a step follow it, one deeper.
    pub depth: u32,
    /// The left side of the goal.
    pub sub: Type<'a>,
    /// The right side of the goal.
    pub sup: Type<'a>,
    /// The paper's name for the rule, such as `CLASS-SUP`, or in lower case why none was needed.
    pub rule: &'static str,
    /// Whether the rule proved the goal.
    pub truth: Truth,
}

/// Every rule that was tried on a goal. It prints as an indented tree, one step a line.
#[derive(Clone, Debug)]
pub struct Derivation<'a> {
    truth: Truth,
    steps: Vec<Step<'a>>,
}

impl<'a> Derivation<'a> {
    pub(crate) fn new(formula: &Formula, steps: &[calculus::Step], view: impl Fn(TypeId) -> Type<'a>) -> Self {
        let step = |step: &calculus::Step| Step {
            depth: step.depth - steps[0].depth,
            sub: view(step.sub),
            sup: view(step.sup),
            rule: step.rule.name(),
            truth: match step.outcome {
                Outcome::Holds => Truth::Holds,
                Outcome::Fails => Truth::Fails,
                Outcome::Depends => Truth::Depends,
            },
        };
        let truth = match formula {
            Formula::True => Truth::Holds,
            Formula::False => Truth::Fails,
            _ => Truth::Depends,
        };
        Derivation { truth, steps: steps.iter().map(step).collect() }
    }

    /// Leaves out the failed attempts within each goal that holds.
    #[cfg(native)]
    pub(crate) fn without_dead_ends(self) -> Self {
        let mut steps = Vec::new();
        let mut skipped_depth = None;
        for (index, &step) in self.steps.iter().enumerate() {
            if skipped_depth.is_some_and(|depth| step.depth > depth) {
                continue;
            }
            let parent = self.steps[..index].iter().rfind(|parent| parent.depth < step.depth);
            let mut later = self.steps[index..].iter().take_while(|later| later.depth >= step.depth);
            let proves_it = |other: &Step<'_>| {
                (other.sub.id, other.sup.id, other.truth) == (step.sub.id, step.sup.id, Truth::Holds)
            };
            let is_dead_end = step.truth == Truth::Fails
                && (parent.is_some_and(|parent| parent.truth == Truth::Holds) || later.any(proves_it));
            skipped_depth = is_dead_end.then_some(step.depth);
            steps.extend((!is_dead_end).then_some(step));
        }
        Derivation { steps, ..self }
    }

    /// How the goal turned out.
    pub fn truth(&self) -> Truth {
        self.truth
    }

    /// The steps in preorder; at most the first 2,000.
    pub fn steps(&self) -> &[Step<'a>] {
        &self.steps
    }
}

impl fmt::Display for Derivation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.steps.iter().try_for_each(|Step { depth, sub, sup, rule, truth }| {
            let fails = if *truth == Truth::Fails { ", fails" } else { "" };
            writeln!(f, "{}{sub} <: {sup}  [{rule}{fails}]", "  ".repeat(*depth as usize))
        })
    }
}
