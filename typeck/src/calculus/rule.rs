//! The names of the subtyping rules, and derivations made of them.

use super::{Formula, TypeId, Types};

/// A rule of Table 1. Tables 2 and 3 are the same rules, read with unknowns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    Reflex,
    Null,
    ClassEquiv,
    ClassContain,
    ClassCapt,
    ClassErase,
    ClassSup,
    ArrClass,
    ArrCovar,
    VarSup,
    VarSub,
    InterSup,
    InterSub,
    UnionSup,
    UnionSub,
    Dist,
    /// The goal is itself a bound on an unknown.
    Bound,
    /// The goal depends on itself.
    Cycle,
    /// No rule applies.
    None,
}

impl Rule {
    /// The name that the paper uses.
    pub fn name(self) -> &'static str {
        match self {
            Rule::Reflex => "REFLEX",
            Rule::Null => "NULL",
            Rule::ClassEquiv => "CLASS-EQUIV",
            Rule::ClassContain => "CLASS-CONTAIN",
            Rule::ClassCapt => "CLASS-CAPT",
            Rule::ClassErase => "CLASS-ERASE",
            Rule::ClassSup => "CLASS-SUP",
            Rule::ArrClass => "ARR-CLASS",
            Rule::ArrCovar => "ARR-COVAR",
            Rule::VarSup => "VAR-SUP",
            Rule::VarSub => "VAR-SUB",
            Rule::InterSup => "INTER-SUP",
            Rule::InterSub => "INTER-SUB",
            Rule::UnionSup => "UNION-SUP",
            Rule::UnionSub => "UNION-SUB",
            Rule::Dist => "DIST",
            Rule::Bound => "bound",
            Rule::Cycle => "depends on itself",
            Rule::None => "no rule applies",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Holds,
    Fails,
    /// Holds for some values of the unknowns.
    Depends,
}

/// One attempt to use a rule. A derivation lists steps in preorder; premises lie one deeper.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub depth: u32,
    pub sub: TypeId,
    pub sup: TypeId,
    pub rule: Rule,
    pub outcome: Outcome,
}

/// Tracing bypasses the cache, so a derivation can be far longer than the work normally done.
const MAX_STEPS: usize = 2_000;

impl Types {
    /// [`Types::reduce`], with every rule that was tried.
    pub fn derive(&mut self, sub: TypeId, sup: TypeId) -> (Formula, Vec<Step>) {
        let outer = self.trace.replace(Vec::new());
        let formula = self.reduce(sub, sup);
        (formula, std::mem::replace(&mut self.trace, outer).unwrap_or_default())
    }

    pub(super) fn is_tracing(&self) -> bool {
        self.trace.as_ref().is_some_and(|steps| steps.len() < MAX_STEPS)
    }

    /// Tries `rule` on a goal, by proving its premises.
    #[inline]
    pub(super) fn by(
        &mut self,
        rule: Rule,
        (sub, sup): (TypeId, TypeId),
        premises: impl FnOnce(&mut Types) -> Formula,
    ) -> Formula {
        let step = Step { depth: self.memo.trace_depth, sub, sup, rule, outcome: Outcome::Fails };
        let index = self.trace.as_mut().filter(|steps| steps.len() < MAX_STEPS).map(|steps| {
            steps.push(step);
            steps.len() - 1
        });
        self.memo.trace_depth += 1;
        let formula = premises(self);
        self.memo.trace_depth -= 1;
        if let (Some(index), Some(steps)) = (index, &mut self.trace) {
            steps[index].outcome = match formula {
                Formula::True => Outcome::Holds,
                Formula::False => Outcome::Fails,
                _ => Outcome::Depends,
            };
        }
        formula
    }
}
