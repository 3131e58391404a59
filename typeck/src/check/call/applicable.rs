//! Tries one candidate against the arguments of a call (§3.2.1).

use super::record::Trail;
use super::{Candidate, Site};
use crate::calculus::{Subst, Type, TypeId, TypeList};
use crate::check::convert::Context;
use crate::check::poly::Failure;
use crate::check::problem::{Origin, Problem, Role};
use crate::report::CallSite;
use crate::symbols::MethodId;
use crate::{Known, Program};

/// The three rounds of overload resolution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Strict,
    Loose,
    Varargs,
}

/// A candidate that fits, with an unknown for each type argument that is not written.
pub(crate) struct Instance {
    pub method: MethodId,
    pub(in crate::check) candidate: Candidate,
    pub(super) phase: Phase,
    pub(super) type_args: TypeList,
    pub(super) params: TypeList,
    pub(in crate::check) result: TypeId,
    pub(in crate::check) throws: TypeList,
    pub(in crate::check) problem: Problem,
    pub(super) trail: Trail,
}

impl Program {
    /// Whether the candidate could take this many arguments in this phase.
    pub(super) fn takes_count(&self, candidate: &Candidate, count: usize, phase: Phase) -> bool {
        let method = self.method(candidate.method);
        if phase == Phase::Varargs { method.is_varargs && count + 1 >= method.arity } else { count == method.arity }
    }

    /// The type that the argument at `index` is passed as.
    pub(super) fn param_at(&self, params: &[TypeId], index: usize, phase: Phase) -> TypeId {
        match params.last().map(|&last| self.types.kind(last)) {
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
        let trail = self.oversight.trail.clone();
        let params: TypeList = signature.params.iter().map(|&param| self.types.subst(param, &subst)).collect();
        let context = if phase == Phase::Strict { Context::Strict } else { Context::Loose };
        for (index, arg) in site.args.iter().enumerate() {
            let origin = Origin { span: arg.span(), role: Role::Argument };
            self.constrain(arg, self.param_at(&params, index, phase), context, origin, &mut problem)?;
        }
        self.solver.check_satisfiable(&mut self.types, &problem.unknowns)?;
        // As in Java, an unchecked argument makes the whole call unchecked.
        let is_creation = self.method(candidate.method).is_constructor;
        let instantiate = |program: &mut Program, ty: TypeId| match problem.is_unchecked {
            true if !is_creation || program.types.mentions(ty, &|var| signature.type_params.contains(&var)) => {
                let member = program.types.subst(ty, &candidate.context);
                program.types.erase(member)
            }
            _ => program.types.subst(ty, &subst),
        };
        let result = instantiate(self, signature.result);
        let throws: TypeList = signature.throws.iter().map(|&thrown| instantiate(self, thrown)).collect();
        for &thrown in &throws {
            if let Type::Unknown(unknown) = self.types.kind(thrown) {
                let unchecked = self.known_type(Known::RuntimeException);
                self.solver.prefer(unknown, unchecked);
            }
        }
        Ok(Instance {
            method: candidate.method,
            candidate: candidate.clone(),
            phase,
            type_args,
            params,
            result,
            throws,
            problem,
            trail,
        })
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
        let unknowns = self.solver.fresh(&mut self.types, params);
        problem.unknowns.extend(unknowns.iter().filter_map(|&ty| match self.types.kind(ty) {
            Type::Unknown(unknown) => Some(unknown),
            _ => None,
        }));
        self.note_unknowns(
            &unknowns,
            CallSite { method: candidate.method, name_span: site.name_span, span: site.span },
        );
        let subst = candidate.context.clone().with(params, &unknowns);
        let origin = |param| Origin { span: self.var_spans[&param], role: Role::Declared };
        self.solver.declare_bounds(&mut self.types, params, &subst, origin)?;
        Ok((unknowns, subst))
    }
}
