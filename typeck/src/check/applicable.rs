//! Tries one candidate against the arguments of a call (§3.2.1).

use super::Checker;
use super::call::Site;
use super::convert::Context;
use super::problem::Problem;
use super::record::Trail;
use crate::Known;
use crate::calculus::{Subst, Type, TypeId, TypeList};
use crate::declare::Candidate;
use crate::fault::{CallSite, Failure, Origin, Role};
use crate::symbols::MethodId;
use smallvec::SmallVec;

/// The three rounds of overload resolution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    Strict,
    Loose,
    Varargs,
}

/// A candidate that fits, with an unknown for each type argument that is not written.
pub(super) struct Instance {
    pub method: MethodId,
    pub(super) candidate: Candidate,
    pub(super) phase: Phase,
    pub(super) type_args: TypeList,
    pub(super) params: TypeList,
    pub(super) result: TypeId,
    pub(super) throws: TypeList,
    /// The method's own, if `throws` is that of the members of a union.
    pub(super) declared_throws: TypeList,
    pub(super) problem: Problem,
    pub(super) trail: Trail,
}

impl Checker<'_> {
    /// Whether the candidate could take this many arguments in this phase.
    pub(super) fn takes_count(&self, candidate: &Candidate, count: usize, phase: Phase) -> bool {
        let method = self.decls.method(candidate.method);
        if phase == Phase::Varargs { method.is_varargs && count + 1 >= method.arity } else { count == method.arity }
    }

    /// The type that the argument at `index` is passed as.
    pub(super) fn param_at(&self, params: &[TypeId], index: usize, phase: Phase) -> TypeId {
        match params.last().map(|&last| self.decls.types.kind(last)) {
            Some(Type::Array(component)) if phase == Phase::Varargs && index + 1 >= params.len() => component,
            _ => params.get(index).copied().unwrap_or(TypeId::ERROR),
        }
    }

    /// Leaves the candidate's constraints in the solver. After a failure, roll that back.
    pub(super) fn instantiate(
        &mut self,
        candidate: &Candidate,
        site: &Site,
        phase: Phase,
    ) -> Result<Instance, Failure> {
        if !self.takes_count(candidate, site.args.len(), phase) {
            return Err(Failure::ArgumentCount);
        }
        let signature = &candidate.signature;
        let mut problem = Problem::default();
        let (type_args, subst) = match self.consult_strategy(candidate, site, phase)? {
            Some(answer) => answer,
            None => self.type_arguments(candidate, site, &mut problem)?,
        };
        let trail = self.calls.trail.clone();
        let params: TypeList = signature.params.iter().map(|&param| self.decls.types.subst(param, &subst)).collect();
        let unchecked_pairs = self.unknowns.solver.unchecked_pairs();
        let context = if phase == Phase::Strict { Context::Strict } else { Context::Loose };
        for (index, arg) in site.args.iter().enumerate() {
            let origin = Origin { span: arg.span(), role: Role::Argument };
            self.constrain(arg, self.param_at(&params, index, phase), context, origin, &mut problem)?;
        }
        problem.is_unchecked |= self.is_java() && self.unknowns.solver.unchecked_pairs() > unchecked_pairs;
        self.unknowns.solver.check_satisfiable(&mut self.decls.types, &problem.unknowns)?;
        let result = self.decls.types.subst(signature.result, &subst);
        let throws: TypeList = signature.throws.iter().map(|&thrown| self.decls.types.subst(thrown, &subst)).collect();
        self.prefer_unchecked(&throws);
        Ok(Instance {
            method: candidate.method,
            candidate: candidate.clone(),
            phase,
            type_args,
            params,
            result,
            throws,
            declared_throws: TypeList::new(),
            problem,
            trail,
        })
    }

    /// An unknown that is thrown is `RuntimeException` unless something bounds it from below.
    pub(super) fn prefer_unchecked(&mut self, throws: &[TypeId]) {
        for &thrown in throws {
            if let Type::Unknown(unknown) = self.decls.types.kind(thrown) {
                let unchecked = self.decls.known_type(Known::RuntimeException);
                self.unknowns.solver.prefer(unknown, unchecked);
            }
        }
    }

    /// The written type arguments, or fresh unknowns within the declared bounds.
    pub(super) fn type_arguments(
        &mut self,
        candidate: &Candidate,
        site: &Site,
        problem: &mut Problem,
    ) -> Result<(TypeList, Subst), Failure> {
        let params = &candidate.signature.type_params;
        if params.is_empty() {
            return Ok((TypeList::new(), candidate.context.clone()));
        }
        if !site.type_args.is_empty() {
            if site.type_args.len() != params.len() {
                return Err(Failure::TypeArgumentCount { wanted: params.len() });
            }
            self.verify_bounds(&site.type_args, candidate).map_err(Failure::TypeArgument)?;
            return Ok((site.type_args.clone(), candidate.context.clone().with(params, &site.type_args)));
        }
        let unknowns = self.unknowns.solver.fresh(&mut self.decls.types, params);
        let call = CallSite { method: candidate.method, name_span: site.name_span, span: site.span };
        for &ty in &unknowns {
            if let Type::Unknown(unknown) = self.decls.types.kind(ty) {
                problem.unknowns.push(unknown);
                self.unknowns.attribute(unknown, call);
            }
        }
        let subst = candidate.context.clone().with(params, &unknowns);
        let places: SmallVec<[_; 4]> = params.iter().map(|&param| (param, self.decls.param_span(param))).collect();
        let origin = |param| {
            let declared = places.iter().find(|&&(other, _)| other == param);
            Origin { span: declared.map_or(site.span, |&(_, span)| span), role: Role::Declared }
        };
        self.unknowns.solver.declare_bounds(&mut self.decls.types, params, &subst, origin)?;
        Ok((unknowns, subst))
    }
}
