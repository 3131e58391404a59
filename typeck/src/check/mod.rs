//! Checks bodies: from statements and expressions of the syntax tree to those of the typed tree.
//!
//! Invariant: each expression is visited once (but see `widening`). One whose type depends on its target is first
//! taken as far as it can go alone, as a [`poly::Poly`]. Overloads then only try constraints against it, so no
//! nesting of calls and lambdas makes the work multiply.

mod bodies;
mod call;
mod cast;
mod choice;
mod constant_fields;
mod convert;
mod expr;
mod function;
mod poly;
mod problem;
pub(crate) mod prompt;
mod stmt;
mod widening;

pub use call::{CallRecord, Strategy, StrategyProblem, Trace, Verdict};
pub(crate) use call::{Candidate, Oversight, Rejection};
pub(crate) use poly::{Failure, FunctionFault, Poly, Target};
pub use problem::{Origin, Role};

use crate::Program;
use crate::calculus::{Name, System};
use crate::env::Env;
use crate::tree::JumpId;

/// What `return` means in the code being checked.
#[derive(Default)]
pub(crate) enum Returns {
    /// In an initialiser or a compact constructor.
    #[default]
    Forbidden,
    /// In a statement typed at a prompt.
    AtPrompt,
    To(Target),
    /// In a lambda whose result type is still being inferred.
    Collected(Vec<Poly>),
}

pub(crate) enum JumpKind {
    Loop,
    Switch,
    /// Holds the values yielded so far.
    SwitchExpression(Vec<Poly>),
    Label {
        name: Name,
        is_loop: bool,
    },
}

/// The method, initialiser or lambda being checked.
#[derive(Default)]
pub(crate) struct Frame {
    returns: Returns,
    /// The statements that a jump could leave, innermost last.
    jumps: Vec<(JumpId, JumpKind)>,
    has_patterns: bool,
}

impl Program {
    /// Runs `work` in another body, and gives back what its `return` statements came to.
    fn in_body<T>(&mut self, env: Env, returns: Returns, work: impl FnOnce(&mut Program) -> T) -> (T, Returns) {
        let system = if self.unit(env.unit).is_library { System::Union } else { self.system };
        let outer_system = std::mem::replace(&mut self.types.system, system);
        let outer_env = std::mem::replace(&mut self.env, env);
        let outer_frame = std::mem::replace(&mut self.frame, Frame { returns, ..Frame::default() });
        let result = work(self);
        (self.env, self.types.system) = (outer_env, outer_system);
        (result, std::mem::replace(&mut self.frame, outer_frame).returns)
    }

    /// Runs `work`, and ends the scope of whatever it declares.
    fn in_scope<T>(&mut self, work: impl FnOnce(&mut Program) -> T) -> T {
        let outer = self.env.clone();
        let result = work(self);
        self.env = outer;
        result
    }
}
