//! Lets a host's strategy, or Java 5's algorithm, choose type arguments in place of the solver.
//!
//! Invariant: an answer is treated as if it had been written at the call, so a wrong one is an error
//! and never a hole in the type system. A strategy is asked only about the user's files.

use super::applicable::Phase;
use super::call::Site;
use super::place::Place;
use super::poly::Poly;
use super::record::{Proposal, Trail};
use super::{Checker, Purpose};
use crate::Declarations;
use crate::calculus::java5::{self, Question};
use crate::calculus::{Name, Subst, System, Type, TypeId, TypeList, VarId};
use crate::declare::Candidate;
use crate::fault::{CallFault, Failure, StrategyChoice};
use crate::symbols::{MethodId, Signature};
use jl5_lang::Span;
use std::rc::Rc;
use std::sync::Arc;

/// A way to choose type arguments.
pub trait Strategy {
    fn name(&self) -> Name;

    /// One type for each parameter, or nothing to leave the call to the type system in use.
    fn infer(&mut self, decls: &mut Declarations, problem: &StrategyProblem) -> Option<Vec<TypeId>>;
}

/// One candidate of one call. The parameters of the method's class have their arguments already.
pub struct StrategyProblem {
    pub method: MethodId,
    pub span: Span,
    pub params: Vec<VarId>,
    /// The upper and lower bound of each parameter.
    pub bounds: Vec<(TypeId, TypeId)>,
    /// Each argument's type, boxed, unless it depends on the target; and the type that it is passed as.
    pub args: Vec<(Option<TypeId>, TypeId)>,
    pub result: TypeId,
    /// Boxed. Present only in an assignment context.
    pub expected: Option<TypeId>,
}

/// All that hosts may add to the checking of calls.
#[derive(Default)]
pub(crate) struct Oversight {
    /// Is asked first about each generic call in the user's files.
    pub strategy: Option<Box<dyn Strategy>>,
    pub is_recording: bool,
}

/// What strategies and records need to know of the calls around the current place.
#[derive(Default)]
pub(super) struct Calls {
    pub place: Place,
    /// Of the candidate that was tried last.
    pub trail: Trail,
    pub last_reference: Option<Span>,
    /// The last call that a strategy answered, its parameters, and the answer.
    last_answer: Option<(Span, Arc<Signature>, Rc<Proposal>)>,
}

impl Calls {
    pub fn last_choice(&self) -> Option<StrategyChoice> {
        let (call, signature, proposal) = self.last_answer.as_ref()?;
        let values = signature.type_params.iter().copied().zip(proposal.values.iter().copied()).collect();
        Some(StrategyChoice { strategy: proposal.strategy.clone(), call: *call, values })
    }
}

impl Checker<'_> {
    /// The type arguments that a strategy gives, within their bounds; nothing if the solver is to find them.
    pub(super) fn consult_strategy(
        &mut self,
        candidate: &Candidate,
        site: &Site,
        phase: Phase,
    ) -> Result<Option<(TypeList, Subst)>, Failure> {
        self.calls.trail = Trail { start: self.unknowns.solver.snapshot(), proposal: None };
        let params = &candidate.signature.type_params;
        if params.is_empty() || !site.type_args.is_empty() || !self.has_strategy() {
            return Ok(None);
        }
        let target = self.calls.target_of(site.span).filter(|target| target.ty != TypeId::ERROR);
        let expected = target.map(|target| self.decls.boxed(target.ty));
        let argument = |(index, arg): (usize, &Poly)| {
            let actual = if let Poly::Done(expr) = arg { Some(self.decls.boxed(expr.ty)) } else { None };
            (actual, self.param_at(&candidate.signature.params, index, phase))
        };
        let args: Vec<_> = site.args.iter().enumerate().map(argument).collect();
        // The solver knows how to keep one mistake from giving two errors.
        if args.iter().any(|&(actual, _)| actual.is_some_and(|ty| ty == TypeId::VOID || self.decls.types.has_error(ty)))
        {
            return Ok(None);
        }
        let answer = self.ask_host(candidate, site, &args, expected);
        self.calls.last_answer = None;
        let Some((strategy, values, bounds)) = answer.or_else(|| self.ask_java5(candidate, site, &args, expected))
        else {
            return Ok(None);
        };
        let proposal = Rc::new(Proposal { strategy, values: values.clone(), bounds, args, target });
        self.calls.last_answer = Some((site.span, candidate.signature.clone(), proposal.clone()));
        self.calls.trail = Trail { start: self.unknowns.solver.snapshot(), proposal: Some(proposal) };
        self.verify_bounds(&values, candidate).map_err(Failure::TypeArgument)?;
        let subst = candidate.context.clone().with(params, &values);
        Ok(Some((values, subst)))
    }

    pub(super) fn has_strategy(&self) -> bool {
        self.decls.types.system == System::Java5
            || (self.oversight.strategy.is_some() && !self.decls.unit(self.env.unit).is_library)
    }

    fn ask_host(&mut self, candidate: &Candidate, site: &Site, args: &Args, expected: Option<TypeId>) -> Option<Reply> {
        let strategy = self.oversight.strategy.as_mut().filter(|_| self.purpose != Purpose::Advice)?;
        let params = candidate.signature.type_params.clone();
        let declared: Vec<_> =
            params.iter().map(|&param| (self.decls.types.upper(param), self.decls.types.lower(param))).collect();
        let mut member = |ty| self.decls.types.subst(ty, &candidate.context);
        let problem = StrategyProblem {
            method: candidate.method,
            span: site.span,
            params,
            bounds: declared.into_iter().map(|(upper, lower)| (member(upper), member(lower))).collect(),
            args: args.iter().map(|&(actual, formal)| (actual, member(formal))).collect(),
            result: member(candidate.signature.result),
            expected,
        };
        let (values, name) = (strategy.infer(self.decls, &problem), strategy.name());
        let values = values?;
        let wanted = problem.params.len();
        let fault = match values.iter().find(|&&value| !self.can_be_type_argument(value)) {
            Some(&value) => CallFault::StrategyGaveNoType { strategy: name, value },
            None if values.len() != wanted => {
                CallFault::StrategyMiscounted { strategy: name, given: values.len(), wanted }
            }
            None => return Some((name, values.into(), Vec::new())),
        };
        self.fault(site.anchor(), fault);
        None
    }

    fn can_be_type_argument(&mut self, ty: TypeId) -> bool {
        let is_type = ty.is_reference() && !self.decls.types.is_wildcard(ty) && !self.decls.types.has_error(ty);
        is_type && self.decls.types.is_proper(ty) && self.decls.types.is_well_formed(ty)
    }

    fn ask_java5(
        &mut self,
        candidate: &Candidate,
        site: &Site,
        args: &Args,
        expected: Option<TypeId>,
    ) -> Option<Reply> {
        let params = &candidate.signature.type_params[..];
        let is_diamond = params.len() != self.decls.signature(candidate.method).type_params.len();
        let has_no_rule = is_diamond
            || self.calls.is_joint(site.span)
            || params.iter().any(|&param| self.decls.types.lower(param) != TypeId::NULL)
            || args.iter().any(|&(_, formal)| self.has_later_form(formal));
        if self.decls.types.system != System::Java5 || has_no_rule {
            return None;
        }
        let args: Vec<_> = args.iter().map(|&(actual, formal)| Some((actual?, formal))).collect::<Option<_>>()?;
        let (context, result) = (&candidate.context, candidate.signature.result);
        let answer = java5::infer(&mut self.decls.types, &Question { params, context, args: &args, result, expected });
        Some((Name::new_static("java5"), answer.values, answer.bounds))
    }

    /// Whether a parameter's type holds a union or an intersection, which Java 5 cannot take apart.
    fn has_later_form(&self, ty: TypeId) -> bool {
        matches!(self.decls.types.kind(ty), Type::Union(_) | Type::Intersection(_))
            || self.decls.types.components(ty).into_iter().any(|component| self.has_later_form(component))
    }
}

type Args = [(Option<TypeId>, TypeId)];

/// The strategy's name, its answer, and the bounds that it worked with.
type Reply = (Name, TypeList, Vec<(crate::calculus::Bound, java5::Source)>);
