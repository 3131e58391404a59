//! A host's own way to choose type arguments.

use crate::Span;
use crate::types::{Method, Queries, Type, TypeParameter};
use jl5_typeck::calculus::{Name, TypeId};
use jl5_typeck::{Declarations, StrategyProblem};
use std::cell::RefCell;

/// Chooses type arguments in place of the type system in use; see [`crate::Compiler::strategy`].
///
/// An answer is checked as if it had been written at the call. A wrong one makes the overload not fit,
/// and can never make a program unsafe.
pub trait Strategy {
    /// The name that `explain` and reports show.
    fn name(&self) -> &str;

    /// One type for each of [`Problem::parameters`], or nothing to leave the call to the type system.
    ///
    /// It is asked about each candidate of each generic call in the program's own files, perhaps more
    /// than once, and has to give the same answer each time.
    fn infer<'a>(&mut self, problem: &Problem<'a>) -> Option<Vec<Type<'a>>>;
}

/// One candidate of one call. In its types, the parameters of the method's class have their arguments.
pub struct Problem<'a> {
    queries: Queries<'a>,
    facts: &'a StrategyProblem,
}

/// One argument of a [`Problem`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct StrategyArgument<'a> {
    /// Its type, boxed. Nothing if that depends on the target, as for a lambda or an undecided generic call.
    pub actual: Option<Type<'a>>,
    /// The type that it is passed as, in terms of [`Problem::parameters`].
    pub formal: Type<'a>,
}

impl<'a> Problem<'a> {
    /// For finding and combining types.
    pub fn queries(&self) -> Queries<'a> {
        self.queries
    }

    /// The whole call.
    pub fn span(&self) -> Span {
        self.facts.span
    }

    /// The candidate.
    pub fn method(&self) -> Method<'a> {
        Method { queries: self.queries, id: self.facts.method }
    }

    /// The parameters that need values; for a diamond, those of the class come first.
    pub fn parameters(&self) -> Vec<TypeParameter<'a>> {
        self.facts.params.iter().map(|&id| TypeParameter { queries: self.queries, id }).collect()
    }

    /// The upper and the lower bound of each parameter, as they are at this call.
    pub fn bounds(&self) -> Vec<(Type<'a>, Type<'a>)> {
        self.facts.bounds.iter().map(|&(upper, lower)| (self.queries.ty(upper), self.queries.ty(lower))).collect()
    }

    /// The arguments.
    pub fn arguments(&self) -> Vec<StrategyArgument<'a>> {
        let arguments = self.facts.args.iter().map(|&(actual, formal)| StrategyArgument {
            actual: actual.map(|id| self.queries.ty(id)),
            formal: self.queries.ty(formal),
        });
        arguments.collect()
    }

    /// The result, in terms of [`Problem::parameters`].
    pub fn result(&self) -> Type<'a> {
        self.queries.ty(self.facts.result)
    }

    /// The type, boxed, that the call is assigned to or returned as.
    pub fn expected(&self) -> Option<Type<'a>> {
        self.facts.expected.map(|id| self.queries.ty(id))
    }
}

/// A host's strategy, as the checker sees it.
pub(crate) struct Adapter(pub Box<dyn Strategy>);

impl jl5_typeck::Strategy for Adapter {
    fn name(&self) -> Name {
        self.0.name().into()
    }

    fn infer(&mut self, decls: &mut Declarations, facts: &StrategyProblem) -> Option<Vec<TypeId>> {
        let lender = RefCell::new(decls);
        let queries = Queries::new(&lender);
        Some(self.0.infer(&Problem { queries, facts })?.into_iter().map(|ty| queries.id_of(ty)).collect())
    }
}
