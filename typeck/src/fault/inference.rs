//! The state of a failed inference, kept so that it can be explained once the solver has moved on.

use super::Context;
use crate::calculus::{Conflict, IllFormed, Name, Solver, TypeId, UnknownId, VarId};
use crate::declare::Candidate;
use crate::symbols::{MethodId, Signature};
use jl5_lang::Span;

/// Where a constraint comes from. Every bound keeps one, and reports are built from them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Origin {
    pub span: Span,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Argument,
    /// The declared bound of a type parameter.
    Declared,
    /// The type that the context expects.
    Expected,
    /// The written type of a lambda's parameter, or the method that a reference names.
    Parameter,
    /// What a lambda or method reference returns.
    Result,
    /// What a lambda or method reference throws.
    Thrown,
}

impl Origin {
    /// The same origin, pointing at one branch of the expression that it is about.
    pub(crate) fn narrowed_to(self, span: Span) -> Origin {
        if self.span.contains(span) { Origin { span, ..self } } else { self }
    }
}

/// The type that a place expects, and the declaration that says so.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    pub ty: TypeId,
    pub declared_at: Option<Span>,
}

impl Target {
    pub fn of(ty: TypeId) -> Target {
        Target { ty, declared_at: None }
    }

    pub fn declared(ty: TypeId, span: Span) -> Target {
        Target { ty, declared_at: Some(span) }
    }
}

/// Why an expression does not fit a target, or a call a method. May mention unknowns, so it means
/// nothing without its [`Unknowns`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Failure {
    Mismatch { span: Span, found: TypeId, wanted: TypeId },
    Conflict(Conflict<Origin>),
    Function { span: Span, target: TypeId, fault: FunctionFault },
    ArgumentCount,
    TypeArgumentCount { wanted: usize },
    TypeArgument(IllFormed),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum FunctionFault {
    NotFunctional,
    GenericMethod,
    /// What it would be, with a type for each wildcard of the target, breaks a declared bound.
    OutOfBounds(TypeId),
    Arity {
        wanted: usize,
    },
    Parameter {
        declared: TypeId,
        wanted: TypeId,
    },
    /// The method that a reference names does not take what the target passes.
    Passed {
        given: TypeId,
        wanted: TypeId,
    },
    /// The method that a reference names does not give what the target returns.
    Gives {
        found: TypeId,
        wanted: TypeId,
    },
    ReturnsValue,
    ReturnsNothing {
        wanted: TypeId,
    },
}

impl From<Conflict<Origin>> for Failure {
    fn from(conflict: Conflict<Origin>) -> Self {
        Failure::Conflict(conflict)
    }
}

impl From<(Span, TypeId, FunctionFault)> for Failure {
    fn from((span, target, fault): (Span, TypeId, FunctionFault)) -> Self {
        Failure::Function { span, target, fault }
    }
}

/// The unknowns of the calls that are being inferred.
#[derive(Clone, Default)]
pub(crate) struct Unknowns {
    pub solver: Solver<Origin>,
    /// By unknown. Ids are used again after a roll-back, so an entry also names its parameter.
    calls: Vec<Option<(VarId, CallSite)>>,
}

impl Unknowns {
    /// A copy for reports.
    pub fn frozen(&self) -> Unknowns {
        let calls = self.calls.iter().take(self.solver.unknown_ids().count()).copied().collect();
        Unknowns { solver: self.solver.without_journal(), calls }
    }

    /// Says which call the newest unknown is for.
    pub fn attribute(&mut self, unknown: UnknownId, call: CallSite) {
        self.calls.resize(unknown.0 as usize, None);
        self.calls.push(Some((self.solver.param(unknown), call)));
    }

    pub fn call_of(&self, unknown: UnknownId) -> Option<CallSite> {
        let (param, call) = (*self.calls.get(unknown.0 as usize)?)?;
        (param == self.solver.param(unknown)).then_some(call)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct CallSite {
    pub method: MethodId,
    pub name_span: Span,
    pub span: Span,
}

/// The type arguments that a strategy gave to the call at `call`.
#[derive(Clone)]
pub(crate) struct StrategyChoice {
    pub strategy: Name,
    pub call: Span,
    pub values: Vec<(VarId, TypeId)>,
}

/// Why one candidate does not fit.
pub(crate) struct Rejection {
    pub candidate: Candidate,
    pub failure: Failure,
    pub unknowns: Unknowns,
}

/// Why a recorded call was refused.
pub(crate) enum Refusal {
    Ambiguous,
    Misfit(Failure, Box<Context>),
}

#[derive(Clone, Copy)]
pub(crate) struct Argument {
    pub span: Span,
    pub form: ArgumentForm,
}

#[derive(Clone, Copy)]
pub(crate) enum ArgumentForm {
    Value(TypeId),
    Function(FunctionKind),
}

#[derive(Clone, Copy)]
pub(crate) enum FunctionKind {
    Lambda,
    Reference,
}

/// A more general signature for a method of the user's.
pub(crate) enum SignatureChange {
    /// One parameter gets a type with wildcards.
    Parameter { index: usize, ty: TypeId },
    /// The last type parameter of `signature` is new, lies above the class's `param`, and takes its place.
    LowerBound { param: VarId, signature: Signature },
}
