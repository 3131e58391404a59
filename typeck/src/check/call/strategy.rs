//! Lets a host's strategy, or Java 5's algorithm, choose type arguments in place of the solver.
//!
//! Invariant: an answer is treated as if it had been written at the call, so a wrong one is an error
//! and never a hole in the type system. A strategy is asked only about the user's files.

use super::place::Place;
use super::record::{CallRecord, Proposal, Trail};
use super::{Candidate, Phase, Site};
use crate::Program;
use crate::calculus::java5::{self, Question};
use crate::calculus::{Name, Subst, System, Type, TypeId, TypeList, VarId};
use crate::check::poly::{Failure, Poly};
use crate::symbols::{MethodId, Signature};
use jl5_lang::{Code, Diagnostic, Span};
use std::rc::Rc;
use std::sync::Arc;

/// A way to choose type arguments.
pub trait Strategy {
    fn name(&self) -> Name;

    /// One type for each parameter, or nothing to leave the call to the type system in use.
    fn infer(&mut self, program: &mut Program, problem: &StrategyProblem) -> Option<Vec<TypeId>>;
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
    strategy: Option<Box<dyn Strategy>>,
    pub(super) place: Place,
    /// Present if calls are recorded.
    pub(in crate::check) records: Option<Vec<CallRecord>>,
    /// Of the candidate that was tried last.
    pub(super) trail: Trail,
    pub(super) last_reference: Option<Span>,
    /// The last call that a strategy answered, its parameters, and the answer.
    last_answer: Option<(Span, Arc<Signature>, Rc<Proposal>)>,
}

impl Program {
    /// Has `strategy` asked first about each generic call in the user's files.
    pub fn set_strategy(&mut self, strategy: Box<dyn Strategy>) {
        self.oversight.strategy = Some(strategy);
    }

    /// The type arguments that a strategy gives, within their bounds; nothing if the solver is to find them.
    pub(super) fn consult_strategy(
        &mut self,
        candidate: &Candidate,
        site: &Site,
        phase: Phase,
    ) -> Result<Option<(TypeList, Subst)>, Failure> {
        self.oversight.trail = Trail { start: self.solver.snapshot(), proposal: None };
        let params = &candidate.signature.type_params;
        if params.is_empty() || !site.type_args.is_empty() || !self.has_strategy() {
            return Ok(None);
        }
        let target = self.oversight.target_of(site.span).filter(|target| target.ty != TypeId::ERROR);
        let expected = target.map(|target| self.boxed(target.ty));
        let argument = |(index, arg): (usize, &Poly)| {
            let actual = if let Poly::Done(expr) = arg { Some(self.boxed(expr.ty)) } else { None };
            (actual, self.param_at(&candidate.signature.params, index, phase))
        };
        let args: Vec<_> = site.args.iter().enumerate().map(argument).collect();
        // The solver knows how to keep one mistake from giving two errors.
        if args.iter().any(|&(actual, _)| actual.is_some_and(|ty| ty == TypeId::VOID || self.types.has_error(ty))) {
            return Ok(None);
        }
        let answer = self.ask_host(candidate, site, &args, expected);
        self.oversight.last_answer = None;
        let Some((strategy, values, bounds)) = answer.or_else(|| self.ask_java5(candidate, site, &args, expected))
        else {
            return Ok(None);
        };
        let proposal = Rc::new(Proposal { strategy, values: values.clone(), bounds, args, target });
        self.oversight.last_answer = Some((site.span, candidate.signature.clone(), proposal.clone()));
        self.oversight.trail = Trail { start: self.solver.snapshot(), proposal: Some(proposal) };
        self.verify_bounds(&values, candidate).map_err(Failure::TypeArgument)?;
        let subst = candidate.context.clone().with(params, &values);
        Ok(Some((values, subst)))
    }

    /// Adds to a type error within a call which type arguments a strategy chose for it, as nobody wrote them.
    pub(crate) fn credit_strategy(&self, diagnostic: &mut Diagnostic) {
        let Some((span, signature, proposal)) = &self.oversight.last_answer else { return };
        if matches!(diagnostic.code, Code::Mismatch | Code::OutOfBounds) && span.contains(diagnostic.primary.span) {
            let choice =
                |(&param, &value)| format!("`{} = {}`", self.types.var_def(param).name, self.types.show(value));
            let choices: Vec<String> = signature.type_params.iter().zip(&proposal.values).map(choice).collect();
            diagnostic.notes.push(format!("inference by `{}` chose {}", proposal.strategy, choices.join(", ")));
        }
    }

    pub(super) fn has_strategy(&self) -> bool {
        self.types.system == System::Java5
            || (self.oversight.strategy.is_some() && !self.unit(self.env.unit).is_library)
    }

    fn ask_host(&mut self, candidate: &Candidate, site: &Site, args: &Args, expected: Option<TypeId>) -> Option<Reply> {
        let mut strategy = self.oversight.strategy.take()?;
        let params = candidate.signature.type_params.clone();
        let declared: Vec<_> = params.iter().map(|&param| (self.types.upper(param), self.types.lower(param))).collect();
        let mut member = |ty| self.types.subst(ty, &candidate.context);
        let problem = StrategyProblem {
            method: candidate.method,
            span: site.span,
            params,
            bounds: declared.into_iter().map(|(upper, lower)| (member(upper), member(lower))).collect(),
            args: args.iter().map(|&(actual, formal)| (actual, member(formal))).collect(),
            result: member(candidate.signature.result),
            expected,
        };
        let (values, name) = (strategy.infer(self, &problem), strategy.name());
        self.oversight.strategy = Some(strategy);
        let values = values?;
        let wanted = problem.params.len();
        let fault = match values.iter().find(|&&value| !self.can_be_type_argument(value)) {
            Some(&value) => format!("`{}`, which cannot be a type argument", self.types.show(value)),
            None if values.len() != wanted => format!("{} type arguments instead of {wanted}", values.len()),
            None => return Some((name, values.into(), Vec::new())),
        };
        self.report(Diagnostic::new(Code::Plugin, site.anchor(), format!("the strategy `{name}` answered {fault}")));
        None
    }

    fn can_be_type_argument(&mut self, ty: TypeId) -> bool {
        let is_type = ty.is_reference() && !self.types.is_wildcard(ty) && !self.types.has_error(ty);
        is_type && self.types.is_proper(ty) && self.types.is_well_formed(ty)
    }

    fn ask_java5(
        &mut self,
        candidate: &Candidate,
        site: &Site,
        args: &Args,
        expected: Option<TypeId>,
    ) -> Option<Reply> {
        let params = &candidate.signature.type_params[..];
        let is_diamond = params.len() != self.signature(candidate.method).type_params.len();
        let has_no_rule = is_diamond
            || self.oversight.is_joint(site.span)
            || params.iter().any(|&param| self.types.lower(param) != TypeId::NULL)
            || args.iter().any(|&(_, formal)| self.has_later_form(formal));
        if self.types.system != System::Java5 || has_no_rule {
            return None;
        }
        let args: Vec<_> = args.iter().map(|&(actual, formal)| Some((actual?, formal))).collect::<Option<_>>()?;
        let (context, result) = (&candidate.context, candidate.signature.result);
        let answer = java5::infer(&mut self.types, &Question { params, context, args: &args, result, expected });
        Some((Name::new_static("java5"), answer.values, answer.bounds))
    }

    /// Whether a parameter's type holds a union or an intersection, which Java 5 cannot take apart.
    fn has_later_form(&self, ty: TypeId) -> bool {
        matches!(self.types.kind(ty), Type::Union(_) | Type::Intersection(_))
            || self.types.components(ty).into_iter().any(|component| self.has_later_form(component))
    }
}

type Args = [(Option<TypeId>, TypeId)];

/// The strategy's name, its answer, and the bounds that it worked with.
type Reply = (Name, TypeList, Vec<(crate::calculus::Bound, java5::Source)>);
