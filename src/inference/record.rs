//! The view of one inference.

use super::Call;
use crate::Span;
use crate::types::{Derivation, Queries, Type, TypeParameter};
use jl5_typeck::Trace;
use jl5_typeck::calculus::{self, Formula, Requirement, TypeId};
use std::fmt;
use std::rc::Rc;

/// A formula's normal form can be exponentially long.
const MAX_DISJUNCTS: usize = 64;

/// The problem, the formula and the answer of one generic call. It prints as `jl5 explain` shows it.
///
/// In its types, the call's parameters stand for the values that are sought. Calls that are nested in
/// one another are inferred together, and the parameters of those others have primes: `T'`.
#[derive(Clone)]
pub struct Inference<'a> {
    pub(super) call: Call<'a>,
    pub(super) trace: Rc<Trace>,
}

/// What gave rise to a constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// An argument has to fit its parameter.
    Argument,
    /// A type parameter has a declared bound.
    Declared,
    /// The result has to fit its place.
    Expected,
    /// A lambda or method reference has to take what it is passed.
    Parameter,
    /// A lambda or method reference returns something.
    Result,
    /// A lambda or method reference throws something.
    Thrown,
}

/// Where a constraint or bound comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The argument, declaration or expected type.
    pub span: Span,
    /// Which of those it is.
    pub role: Role,
}

/// From which side a [`Bound`] limits its parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// `ty <: parameter`.
    Lower,
    /// `parameter <: ty`.
    Upper,
}

/// A limit on one parameter. It prints as `Cat <: T`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Bound<'a> {
    /// The parameter, as a type.
    pub parameter: Type<'a>,
    /// Whether `ty` lies below or above it.
    pub side: Side,
    /// The limit.
    pub ty: Type<'a>,
    /// The constraint that it follows from.
    pub origin: Origin,
}

/// One requirement `sub <: sup`, and what it comes to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Constraint<'a> {
    /// The left side.
    pub sub: Type<'a>,
    /// The right side.
    pub sup: Type<'a>,
    /// Who requires it.
    pub origin: Origin,
    /// The rules that reduce it.
    pub derivation: Derivation<'a>,
    /// Its formula in disjunctive normal form: it holds if all bounds of one entry do. At most the first 64.
    pub disjuncts: Vec<Vec<Bound<'a>>>,
}

/// A choice that the solver had among sets of bounds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Disjunction<'a> {
    /// The constraint that it follows from.
    pub origin: Origin,
    /// In the order in which they are tried; each is in disjunctive normal form.
    pub alternatives: Vec<Vec<Vec<Bound<'a>>>>,
    /// The index of the one that the answer meets.
    pub taken: Option<usize>,
}

/// One parameter whose value was sought.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unknown<'a> {
    /// The parameter.
    pub parameter: TypeParameter<'a>,
    /// All that was known about it in the end.
    pub bounds: Vec<Bound<'a>>,
    /// The choice. That of a strategy is here even if it was refused.
    pub value: Option<Type<'a>>,
}

impl<'a> Inference<'a> {
    /// The call, with its signature and verdict.
    pub fn call(&self) -> &Call<'a> {
        &self.call
    }

    /// For questions about its types and places.
    pub fn queries(&self) -> Queries<'a> {
        self.call.queries
    }

    /// The name of the [`super::Strategy`] that answered, or `java5`; nothing if the solver did.
    pub fn strategy(&self) -> Option<&str> {
        self.trace.strategy.as_deref()
    }

    /// The constraints in the order in which they arose. For a strategy, the checks on its answer.
    pub fn constraints(&self) -> Vec<Constraint<'a>> {
        let constraint = |&Requirement { sub, sup, origin }: &Requirement<_>| {
            let (formula, steps) = self.queries().with(|decls| decls.types.derive(sub, sup));
            Constraint {
                sub: self.present(sub),
                sup: self.present(sup),
                origin: view_origin(origin),
                derivation: Derivation::new(&formula, &steps, |ty| self.present(ty)),
                disjuncts: self.normal_form(&formula, origin),
            }
        };
        self.trace.requirements.iter().map(constraint).collect()
    }

    /// The choices among disjuncts, also those that arose from comparing two bounds.
    pub fn disjunctions(&self) -> Vec<Disjunction<'a>> {
        let disjunctions = self.trace.forks.iter().map(|fork| Disjunction {
            origin: view_origin(fork.origin),
            alternatives: fork.alternatives.iter().map(|formula| self.normal_form(formula, fork.origin)).collect(),
            taken: fork.taken,
        });
        disjunctions.collect()
    }

    /// The parameters with their bounds and values.
    pub fn unknowns(&self) -> Vec<Unknown<'a>> {
        let values = self.call.type_arguments();
        let unknowns = self.trace.params.iter().enumerate().map(|(index, &(id, unknown))| {
            let own = self.trace.bounds.iter().filter(|(bound, _)| bound.unknown == unknown);
            Unknown {
                parameter: TypeParameter { queries: self.queries(), id },
                bounds: own.map(|&(bound, origin)| self.view_bound(bound, origin)).collect(),
                value: values.get(index).copied(),
            }
        });
        unknowns.collect()
    }

    fn normal_form(&self, formula: &Formula, origin: jl5_typeck::Origin) -> Vec<Vec<Bound<'a>>> {
        let conjunction = |bounds: Vec<_>| bounds.into_iter().map(|bound| self.view_bound(bound, origin)).collect();
        formula.disjuncts(MAX_DISJUNCTS).into_iter().map(conjunction).collect()
    }

    fn view_bound(&self, bound: calculus::Bound, origin: jl5_typeck::Origin) -> Bound<'a> {
        Bound {
            parameter: self.present(self.queries().with(|decls| decls.types.unknown(bound.unknown))),
            side: if bound.side == calculus::Side::Lower { Side::Lower } else { Side::Upper },
            ty: self.present(bound.ty),
            origin: view_origin(origin),
        }
    }

    fn present(&self, ty: TypeId) -> Type<'a> {
        self.queries().ty(self.queries().with(|decls| self.trace.present(&mut decls.types, ty)))
    }
}

fn view_origin(jl5_typeck::Origin { span, role }: jl5_typeck::Origin) -> Origin {
    let role = match role {
        jl5_typeck::Role::Argument => Role::Argument,
        jl5_typeck::Role::Declared => Role::Declared,
        jl5_typeck::Role::Expected => Role::Expected,
        jl5_typeck::Role::Parameter => Role::Parameter,
        jl5_typeck::Role::Result => Role::Result,
        jl5_typeck::Role::Thrown => Role::Thrown,
    };
    Origin { span, role }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Role::Argument => "argument",
            Role::Declared => "declared bound",
            Role::Expected => "expected type",
            Role::Parameter => "function parameter",
            Role::Result => "function result",
            Role::Thrown => "thrown exception",
        })
    }
}

impl fmt::Display for Bound<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.side {
            Side::Lower => write!(f, "{} <: {}", self.ty, self.parameter),
            Side::Upper => write!(f, "{} <: {}", self.parameter, self.ty),
        }
    }
}
