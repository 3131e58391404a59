//! Lets a host's strategy, or Java 5's algorithm, choose type arguments in place of the solver.
//!
//! Invariant: an answer is treated as if it had been written at the call, so a wrong one is an error
//! and never a hole in the type system. A strategy is asked only about the user's files.

use super::record::{CallRecord, Proposal, Trail};
use super::{Candidate, Phase, Site};
use crate::Program;
use crate::calculus::java5::{self, Question};
use crate::calculus::{Name, Subst, System, Type, TypeId, TypeList, VarId};
use crate::check::poly::{Failure, Poly, Target};
use crate::symbols::MethodId;
use jl5_lang::{Code, Diagnostic, Span, ast};
use std::rc::Rc;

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

/// Where the expression being checked stands.
#[derive(Clone, Default)]
enum Place {
    #[default]
    Elsewhere,
    /// The expression at this span is assigned or returned.
    Assigned(Span, Target),
    /// These are results of a lambda or switch expression, or a method reference, for which Java 5 has no rule.
    Results(Vec<Span>),
}

/// All that hosts may add to the checking of calls.
#[derive(Default)]
pub(crate) struct Oversight {
    strategy: Option<Box<dyn Strategy>>,
    place: Place,
    /// Present if calls are recorded.
    pub(super) records: Option<Vec<CallRecord>>,
    /// Of the candidate that was tried last.
    pub(super) trail: Trail,
    pub(super) last_reference: Option<Span>,
}

impl Oversight {
    /// Says that the call at `span` is the one that a method reference stands for.
    pub(in crate::check) fn mark_reference(&mut self, span: Span) {
        self.last_reference = Some(span);
    }

    fn is_result(&self, span: Span) -> bool {
        self.last_reference == Some(span) || matches!(&self.place, Place::Results(spans) if spans.contains(&span))
    }

    fn target_of(&self, span: Span) -> Option<Target> {
        match self.place {
            Place::Assigned(assigned, target) if assigned == span && target.ty != TypeId::VOID => Some(target),
            _ => None,
        }
    }
}

impl Program {
    /// Has `strategy` asked first about each generic call in the user's files.
    pub fn set_strategy(&mut self, strategy: Box<dyn Strategy>) {
        self.oversight.strategy = Some(strategy);
    }

    /// [`Program::poly`] for an expression that is to be converted to `target`.
    pub(in crate::check) fn assigned_poly(&mut self, expr: &ast::Expr, target: Target) -> Poly {
        // A condition or an index has a primitive target that nobody declared, and is no assignment.
        if !self.has_strategy() || (target.declared_at.is_none() && !target.ty.is_reference()) {
            return self.poly(expr);
        }
        self.in_assignment(unparenthesized(expr).span, Some(target), |program| program.poly(expr))
    }

    /// Runs `work`, in which the expression at `span` is assigned to `target`.
    pub(super) fn in_assignment(
        &mut self,
        span: Span,
        target: Option<Target>,
        work: impl FnOnce(&mut Program) -> Poly,
    ) -> Poly {
        self.in_place(target.map_or(Place::Elsewhere, |target| Place::Assigned(span, target)), work)
    }

    /// [`Program::poly`] for a result of a lambda or switch expression.
    pub(in crate::check) fn result_poly(&mut self, expr: &ast::Expr) -> Poly {
        if self.types.system != System::Java5 {
            return self.poly(expr);
        }
        let (mut spans, mut unseen) = (Vec::new(), vec![expr]);
        while let Some(next) = unseen.pop().map(unparenthesized) {
            spans.push(next.span);
            if let ast::ExprKind::Conditional { then, otherwise, .. } = &next.kind {
                unseen.extend([&**then, &**otherwise]);
            }
        }
        self.in_place(Place::Results(spans), |program| program.poly(expr))
    }

    /// Whether a conditional takes its type from its branches alone, as it always did in Java 5.
    pub(in crate::check) fn is_java5_conditional(&self, branches: &[Poly], span: Span) -> bool {
        self.types.system == System::Java5
            && branches.iter().all(|branch| matches!(branch, Poly::Done(_)))
            && !self.oversight.is_result(span)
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
        let Some((strategy, values, bounds)) = answer.or_else(|| self.ask_java5(candidate, site, &args, expected))
        else {
            return Ok(None);
        };
        let proposal = Proposal { strategy, values: values.clone(), bounds, args, target };
        self.oversight.trail = Trail { start: self.solver.snapshot(), proposal: Some(Rc::new(proposal)) };
        self.verify_bounds(&values, candidate).map_err(Failure::TypeArgument)?;
        let subst = candidate.context.clone().with(params, &values);
        Ok(Some((values, subst)))
    }

    fn has_strategy(&self) -> bool {
        self.types.system == System::Java5
            || (self.oversight.strategy.is_some() && !self.unit(self.env.unit).is_library)
    }

    fn in_place(&mut self, place: Place, work: impl FnOnce(&mut Program) -> Poly) -> Poly {
        let outer = std::mem::replace(&mut self.oversight.place, place);
        let poly = work(self);
        self.oversight.place = outer;
        poly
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
            None if values.len() != wanted => format!("{} type arguments for {wanted} parameters", values.len()),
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
            || self.oversight.is_result(site.span)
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

fn unparenthesized(mut expr: &ast::Expr) -> &ast::Expr {
    while let ast::ExprKind::Parenthesized(inner) = &expr.kind {
        expr = inner;
    }
    expr
}
