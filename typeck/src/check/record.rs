//! Records how each call in the user's files was resolved, when a host asks for that.
//!
//! Invariant: a record is copied from the solver or the strategy that did the work. Nothing is solved again.

use super::applicable::Phase;
use super::call::{PendingCall, Site};
use super::poly::Poly;
use super::{Checker, Purpose};
use crate::calculus::java5::Source;
use crate::calculus::{Bound, Fork, Name, Requirement, Side, Snapshot, TypeId, TypeList, Types, UnknownId, VarId};
use crate::declare::Candidate;
use crate::fault::{Failure, Origin, Refusal, Role, Target};
use crate::symbols::{MethodId, Signature};
use jl5_lang::Span;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// One call and one candidate: the chosen one, or each of those that were refused.
pub struct CallRecord<Reason = String> {
    pub span: Span,
    pub name_span: Span,
    pub method: MethodId,
    pub is_reference: bool,
    pub is_varargs: bool,
    /// Written or inferred; empty if inference gave none.
    pub type_args: Vec<TypeId>,
    /// Each argument, and the type that it is passed as if the call was accepted.
    pub args: Vec<(Span, Option<TypeId>)>,
    pub result: Option<TypeId>,
    pub verdict: Verdict<Reason>,
    /// Present if type arguments were to be inferred.
    pub trace: Option<Rc<Trace>>,
}

impl<Reason> CallRecord<Reason> {
    pub(crate) fn worded(self, word: impl FnOnce(Reason) -> String) -> CallRecord {
        let CallRecord { span, name_span, method, is_reference, is_varargs, type_args, args, result, verdict, trace } =
            self;
        let verdict = match verdict {
            Verdict::Accepted => Verdict::Accepted,
            Verdict::Refused(reason) => Verdict::Refused(word(reason)),
            Verdict::Abandoned => Verdict::Abandoned,
        };
        CallRecord { span, name_span, method, is_reference, is_varargs, type_args, args, result, verdict, trace }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict<Reason = String> {
    Accepted,
    Refused(Reason),
    /// An argument, the signature, or the call that this one is an argument of has an error.
    Abandoned,
}

/// The work of one inference. Its types mention unknowns until [`Trace::present`] is applied.
#[derive(Default)]
pub struct Trace {
    /// Nothing for the solver.
    pub strategy: Option<Name>,
    pub params: Vec<(VarId, UnknownId)>,
    /// For a strategy, what its answer was checked against.
    pub requirements: Vec<Requirement<Origin>>,
    pub forks: Vec<Fork<Origin>>,
    pub bounds: Vec<(Bound, Origin)>,
    stand_ins: Vec<(UnknownId, TypeId)>,
}

impl Trace {
    /// `ty` with the call's parameters for its own unknowns, and primed ones for those of other calls.
    pub fn present(&self, types: &mut Types, ty: TypeId) -> TypeId {
        let find = |unknown| self.stand_ins.iter().find(|&&(other, _)| other == unknown);
        types.replace_unknowns(ty, &|unknown| find(unknown).map_or(TypeId::ERROR, |&(_, stand_in)| stand_in))
    }
}

/// Where the work on one candidate began, and what a strategy said about it.
#[derive(Clone, Default)]
pub(super) struct Trail {
    pub start: Snapshot,
    pub proposal: Option<Rc<Proposal>>,
}

pub(super) struct Proposal {
    pub strategy: Name,
    pub values: TypeList,
    pub bounds: Vec<(Bound, Source)>,
    pub args: Vec<(Option<TypeId>, TypeId)>,
    pub target: Option<Target>,
}

impl Checker<'_> {
    /// `outcome` holds no failure if the call was given up for the sake of another.
    pub(super) fn record_call(&mut self, call: &PendingCall, outcome: Result<(), Option<Failure>>) {
        if !self.is_recording() {
            return;
        }
        let PendingCall { site, instance, .. } = call;
        let verdict = match outcome {
            _ if self.rests_on_error(&instance.candidate, site) => Verdict::Abandoned,
            Ok(()) => Verdict::Accepted,
            Err(Some(failure)) => self.refusal(failure),
            Err(None) => Verdict::Abandoned,
        };
        let mut record = self.start_record(&instance.candidate, site, &instance.trail, verdict);
        record.is_varargs = instance.phase == Phase::Varargs;
        if matches!(record.verdict, Verdict::Accepted) {
            let [type_args, params] = [&instance.type_args, &instance.params].map(|types| {
                types.iter().map(|&ty| self.unknowns.solver.apply(&mut self.decls.types, ty)).collect::<Vec<_>>()
            });
            for (index, (_, passed_as)) in record.args.iter_mut().enumerate() {
                *passed_as = Some(self.param_at(&params, index, instance.phase));
            }
            (record.type_args, record.result) =
                (type_args, Some(self.unknowns.solver.apply(&mut self.decls.types, instance.result)));
        }
        self.found.calls.push(record);
    }

    /// Records a call for which none of `candidates` could be chosen.
    pub(super) fn record_misfits(&mut self, candidates: &[Candidate], site: &Site) {
        if !self.is_recording() {
            return;
        }
        let phase_for = |checker: &Self, candidate: &Candidate| {
            [Phase::Varargs, Phase::Loose]
                .into_iter()
                .find(|&phase| checker.takes_count(candidate, site.args.len(), phase))
        };
        let any_takes_count = candidates.iter().any(|candidate| phase_for(self, candidate).is_some());
        for candidate in candidates {
            let Some(phase) = phase_for(self, candidate).or((!any_takes_count).then_some(Phase::Loose)) else {
                continue;
            };
            let start = self.unknowns.solver.snapshot();
            self.calls.trail = Trail { start, proposal: None };
            let verdict = match self.instantiate(candidate, site, phase) {
                _ if self.rests_on_error(candidate, site) => Verdict::Abandoned,
                Ok(_) => Verdict::Refused(Refusal::Ambiguous),
                Err(failure) => self.refusal(failure),
            };
            let record = self.start_record(candidate, site, &self.calls.trail.clone(), verdict);
            self.unknowns.solver.roll_back(start);
            self.found.calls.push(record);
        }
    }

    /// An erroneous type fits everywhere, so whatever was decided about such a call means nothing.
    fn rests_on_error(&self, candidate: &Candidate, site: &Site) -> bool {
        let Signature { type_params, params, .. } = &*candidate.signature;
        let given = site.args.iter().filter_map(|arg| if let Poly::Done(arg) = arg { Some(arg.ty) } else { None });
        let bounds =
            type_params.iter().flat_map(|&param| [self.decls.types.upper(param), self.decls.types.lower(param)]);
        given.chain(bounds).chain(params.iter().copied()).any(|ty| self.decls.types.has_error(ty))
    }

    pub(super) fn is_recording(&self) -> bool {
        match self.purpose {
            Purpose::Result => self.oversight.is_recording && !self.decls.unit(self.env.unit).is_library,
            Purpose::Question => true,
            Purpose::Probe | Purpose::Advice | Purpose::Constant => false,
        }
    }

    fn refusal(&self, failure: Failure) -> Verdict<Refusal> {
        Verdict::Refused(Refusal::Misfit(failure, self.context()))
    }

    fn start_record(
        &mut self,
        candidate: &Candidate,
        site: &Site,
        trail: &Trail,
        verdict: Verdict<Refusal>,
    ) -> CallRecord<Refusal> {
        let trace = match &trail.proposal {
            _ if candidate.signature.type_params.is_empty() || !site.type_args.is_empty() => None,
            Some(proposal) => Some(self.trace_proposal(candidate, site, proposal)),
            None => Some(self.trace_solver(&candidate.signature.type_params, site, trail.start)),
        };
        // A method reference has arguments that nobody wrote.
        let is_unwritten = |arg: &Poly| arg.span() == site.span;
        CallRecord {
            span: site.span,
            name_span: site.name_span,
            method: candidate.method,
            is_reference: self.calls.last_reference == Some(site.span) || site.args.iter().any(is_unwritten),
            is_varargs: false,
            type_args: trail.proposal.as_ref().map_or(&site.type_args, |proposal| &proposal.values).to_vec(),
            args: site.args.iter().map(|arg| (arg.span(), None)).collect(),
            result: None,
            verdict,
            trace: trace.map(Rc::new),
        }
    }

    fn trace_solver(&mut self, params: &[VarId], site: &Site, start: Snapshot) -> Trace {
        let own = self.unknowns.solver.unknowns_since(start, params.len());
        let mut mentioned = own.clone();
        let mut trace = Trace { params: params.iter().copied().zip(own.iter().copied()).collect(), ..Trace::default() };
        for requirement in self.unknowns.solver.requirements_since(start) {
            let mut unknowns = Vec::new();
            [requirement.sub, requirement.sup]
                .into_iter()
                .for_each(|ty| self.decls.types.collect_unknowns(ty, &mut unknowns));
            let is_argument = || site.args.iter().any(|arg| arg.span() == requirement.origin.span);
            let is_trivial = requirement.sub == TypeId::NULL || requirement.sup == TypeId::OBJECT;
            if (unknowns.iter().any(|unknown| own.contains(unknown)) || (unknowns.is_empty() && is_argument()))
                && !(is_trivial && requirement.origin.role == Role::Declared)
            {
                trace.requirements.push(*requirement);
                mentioned.extend(unknowns);
            }
        }
        for (&unknown, side) in own.iter().flat_map(|unknown| [(unknown, Side::Lower), (unknown, Side::Upper)]) {
            let facts = self.unknowns.solver.bounds(unknown, side).iter();
            trace.bounds.extend(facts.map(|fact| (Bound { unknown, side, ty: fact.ty }, fact.origin)));
        }
        trace.forks = self.unknowns.solver.forks_since(start, &own);
        let mut bounds: Vec<Bound> = trace.bounds.iter().map(|&(bound, _)| bound).collect();
        for alternative in trace.forks.iter().flat_map(|fork| &fork.alternatives) {
            let _ = alternative.map(&mut |bound| {
                bounds.push(bound);
                crate::calculus::Formula::Bound(bound)
            });
        }
        for bound in bounds {
            mentioned.push(bound.unknown);
            self.decls.types.collect_unknowns(bound.ty, &mut mentioned);
        }
        self.name_unknowns(&mut trace, &mentioned);
        trace
    }

    /// Gives each unknown a variable to be shown as; primes tell those of the same name apart.
    fn name_unknowns(&mut self, trace: &mut Trace, unknowns: &[UnknownId]) {
        let mut names: Vec<Name> = Vec::new();
        let mut seen = FxHashSet::default();
        for &unknown in unknowns.iter().filter(|&&unknown| seen.insert(unknown)) {
            let param = self.unknowns.solver.param(unknown);
            let name = self.decls.types.var_def(param).name.clone();
            let var = if trace.params.contains(&(param, unknown)) {
                param
            } else {
                names.push(name.clone());
                self.decls.types.declare_var(match names.iter().filter(|&other| *other == name).count() {
                    count @ ..=3 => format!("{name}{}", "'".repeat(count)).into(),
                    count => format!("{name}'{count}").into(),
                })
            };
            trace.stand_ins.push((unknown, self.decls.types.var(var)));
        }
    }

    fn trace_proposal(&mut self, candidate: &Candidate, site: &Site, proposal: &Proposal) -> Trace {
        let params = &candidate.signature.type_params;
        let subst = candidate.context.clone().with(params, &proposal.values);
        let origin = |checker: &Self, source| match source {
            Source::Argument(index) => Origin { span: Poly::span(&site.args[index]), role: Role::Argument },
            Source::Declared(param) => Origin { span: checker.decls.param_span(param), role: Role::Declared },
            Source::Expected => {
                let span = proposal.target.and_then(|target| target.declared_at).unwrap_or(site.span);
                Origin { span, role: Role::Expected }
            }
        };
        let mut checks = Vec::new();
        for (&param, &value) in params.iter().zip(&proposal.values) {
            let [lower, upper] = [self.decls.types.lower(param), self.decls.types.upper(param)]
                .map(|ty| self.decls.types.subst(ty, &subst));
            checks.extend((lower != TypeId::NULL).then_some((lower, value, Source::Declared(param))));
            checks.extend((upper != TypeId::OBJECT).then_some((value, upper, Source::Declared(param))));
        }
        for (index, &(actual, formal)) in proposal.args.iter().enumerate().filter(|(_, arg)| arg.1.is_reference()) {
            checks
                .extend(actual.map(|actual| (actual, self.decls.types.subst(formal, &subst), Source::Argument(index))));
        }
        if let Some(target) = proposal.target.filter(|target| target.ty.is_reference()) {
            let result = self.decls.types.subst(candidate.signature.result, &subst);
            checks.push((self.decls.boxed(result), target.ty, Source::Expected));
        }
        let requirement = |(sub, sup, source)| Requirement { sub, sup, origin: origin(self, source) };
        let params: Vec<_> = params.iter().copied().zip((0..).map(UnknownId)).collect();
        Trace {
            strategy: Some(proposal.strategy.clone()),
            requirements: checks.into_iter().map(requirement).collect(),
            forks: Vec::new(),
            bounds: proposal.bounds.iter().map(|&(bound, source)| (bound, origin(self, source))).collect(),
            stand_ins: params.iter().map(|&(param, unknown)| (unknown, self.decls.types.var(param))).collect(),
            params,
        }
    }
}
