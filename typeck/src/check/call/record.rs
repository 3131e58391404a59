//! Records how each call in the user's files was resolved, when a host asks for that.
//!
//! Invariant: a record is copied from the solver or the strategy that did the work. Nothing is solved again.

use super::{Candidate, PendingCall, Phase, Site};
use crate::Program;
use crate::calculus::java5::Source;
use crate::calculus::{Bound, Fork, Name, Requirement, Side, Snapshot, TypeId, TypeList, Types, UnknownId, VarId};
use crate::check::poly::{Failure, Poly, Target};
use crate::check::problem::{Origin, Role};
use crate::symbols::{MethodId, Signature};
use jl5_lang::Span;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// One call and one candidate: the chosen one, or each of those that were refused.
pub struct CallRecord {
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
    pub verdict: Verdict,
    /// Present if type arguments were to be inferred.
    pub trace: Option<Rc<Trace>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Accepted,
    Refused(String),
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

impl Program {
    /// From now on, keeps a record of each call in the user's files.
    pub fn record_calls(&mut self) {
        self.oversight.records.get_or_insert_default();
        self.solver.keep_journal();
    }

    /// The records so far, ordered by where the calls' names stand.
    pub fn take_calls(&mut self) -> Vec<CallRecord> {
        let mut records = self.oversight.records.as_mut().map(std::mem::take).unwrap_or_default();
        // A refused call is recorded again when it is discarded.
        let mut seen = FxHashSet::default();
        records.retain(|record| seen.insert((record.span, record.name_span, record.method)));
        records.sort_by_key(|record| record.name_span);
        records
    }

    /// `outcome` holds no failure if the call was given up for the sake of another.
    pub(in crate::check) fn record_call(&mut self, call: &PendingCall, outcome: Result<(), Option<Failure>>) {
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
        if record.verdict == Verdict::Accepted {
            let [type_args, params] = [&instance.type_args, &instance.params]
                .map(|types| types.iter().map(|&ty| self.solver.apply(&mut self.types, ty)).collect::<Vec<_>>());
            for (index, (_, passed_as)) in record.args.iter_mut().enumerate() {
                *passed_as = Some(self.param_at(&params, index, instance.phase));
            }
            (record.type_args, record.result) = (type_args, Some(self.solver.apply(&mut self.types, instance.result)));
        }
        self.keep(record);
    }

    /// Records a call for which none of `candidates` could be chosen.
    pub(super) fn record_misfits(&mut self, candidates: &[Candidate], site: &Site) {
        if !self.is_recording() {
            return;
        }
        let phase_for = |program: &Program, candidate: &Candidate| {
            [Phase::Varargs, Phase::Loose]
                .into_iter()
                .find(|&phase| program.takes_count(candidate, site.args.len(), phase))
        };
        let any_takes_count = candidates.iter().any(|candidate| phase_for(self, candidate).is_some());
        for candidate in candidates {
            let Some(phase) = phase_for(self, candidate).or((!any_takes_count).then_some(Phase::Loose)) else {
                continue;
            };
            let start = self.solver.snapshot();
            self.oversight.trail = Trail { start, proposal: None };
            let verdict = match self.instantiate(candidate, site, phase) {
                _ if self.rests_on_error(candidate, site) => Verdict::Abandoned,
                Ok(_) => Verdict::Refused("another overload fits equally well".to_owned()),
                Err(failure) => self.refusal(failure),
            };
            let record = self.start_record(candidate, site, &self.oversight.trail.clone(), verdict);
            self.solver.roll_back(start);
            self.keep(record);
        }
    }

    /// An erroneous type fits everywhere, so whatever was decided about such a call means nothing.
    fn rests_on_error(&self, candidate: &Candidate, site: &Site) -> bool {
        let Signature { type_params, params, .. } = &*candidate.signature;
        let given = site.args.iter().filter_map(|arg| if let Poly::Done(arg) = arg { Some(arg.ty) } else { None });
        let bounds = type_params.iter().flat_map(|&param| [self.types.upper(param), self.types.lower(param)]);
        given.chain(bounds).chain(params.iter().copied()).any(|ty| self.types.has_error(ty))
    }

    fn is_recording(&self) -> bool {
        self.oversight.records.is_some() && !self.unit(self.env.unit).is_library
    }

    fn keep(&mut self, record: CallRecord) {
        self.oversight.records.get_or_insert_default().push(record);
    }

    fn refusal(&mut self, failure: Failure) -> Verdict {
        let trail = self.oversight.trail.clone();
        let reason = self.explain(failure, None).headline;
        self.oversight.trail = trail;
        Verdict::Refused(reason)
    }

    fn start_record(&mut self, candidate: &Candidate, site: &Site, trail: &Trail, verdict: Verdict) -> CallRecord {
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
            is_reference: self.oversight.last_reference == Some(site.span) || site.args.iter().any(is_unwritten),
            is_varargs: false,
            type_args: trail.proposal.as_ref().map_or(&site.type_args, |proposal| &proposal.values).to_vec(),
            args: site.args.iter().map(|arg| (arg.span(), None)).collect(),
            result: None,
            verdict,
            trace: trace.map(Rc::new),
        }
    }

    fn trace_solver(&mut self, params: &[VarId], site: &Site, start: Snapshot) -> Trace {
        let own = self.solver.unknowns_since(start, params.len());
        let mut mentioned = own.clone();
        let mut trace = Trace { params: params.iter().copied().zip(own.iter().copied()).collect(), ..Trace::default() };
        for requirement in self.solver.requirements_since(start) {
            let mut unknowns = Vec::new();
            [requirement.sub, requirement.sup]
                .into_iter()
                .for_each(|ty| self.types.collect_unknowns(ty, &mut unknowns));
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
            let facts = self.solver.bounds(unknown, side).iter();
            trace.bounds.extend(facts.map(|fact| (Bound { unknown, side, ty: fact.ty }, fact.origin)));
        }
        trace.forks = self.solver.forks_since(start, &own);
        let mut bounds: Vec<Bound> = trace.bounds.iter().map(|&(bound, _)| bound).collect();
        for alternative in trace.forks.iter().flat_map(|fork| &fork.alternatives) {
            let _ = alternative.map(&mut |bound| {
                bounds.push(bound);
                crate::calculus::Formula::Bound(bound)
            });
        }
        for bound in bounds {
            mentioned.push(bound.unknown);
            self.types.collect_unknowns(bound.ty, &mut mentioned);
        }
        self.name_unknowns(&mut trace, &mentioned);
        trace
    }

    /// Gives each unknown a variable to be shown as; primes tell those of the same name apart.
    fn name_unknowns(&mut self, trace: &mut Trace, unknowns: &[UnknownId]) {
        let mut names: Vec<Name> = Vec::new();
        let mut seen = FxHashSet::default();
        for &unknown in unknowns.iter().filter(|&&unknown| seen.insert(unknown)) {
            let param = self.solver.param(unknown);
            let name = self.types.var_def(param).name.clone();
            let var = if trace.params.contains(&(param, unknown)) {
                param
            } else {
                names.push(name.clone());
                self.types.declare_var(match names.iter().filter(|&other| *other == name).count() {
                    count @ ..=3 => format!("{name}{}", "'".repeat(count)).into(),
                    count => format!("{name}'{count}").into(),
                })
            };
            trace.stand_ins.push((unknown, self.types.var(var)));
        }
    }

    fn trace_proposal(&mut self, candidate: &Candidate, site: &Site, proposal: &Proposal) -> Trace {
        let params = &candidate.signature.type_params;
        let subst = candidate.context.clone().with(params, &proposal.values);
        let origin = |program: &Program, source| match source {
            Source::Argument(index) => Origin { span: Poly::span(&site.args[index]), role: Role::Argument },
            Source::Declared(param) => Origin { span: program.var_spans[&param], role: Role::Declared },
            Source::Expected => {
                let span = proposal.target.and_then(|target| target.declared_at).unwrap_or(site.span);
                Origin { span, role: Role::Expected }
            }
        };
        let mut checks = Vec::new();
        for (&param, &value) in params.iter().zip(&proposal.values) {
            let [lower, upper] =
                [self.types.lower(param), self.types.upper(param)].map(|ty| self.types.subst(ty, &subst));
            checks.extend((lower != TypeId::NULL).then_some((lower, value, Source::Declared(param))));
            checks.extend((upper != TypeId::OBJECT).then_some((value, upper, Source::Declared(param))));
        }
        for (index, &(actual, formal)) in proposal.args.iter().enumerate().filter(|(_, arg)| arg.1.is_reference()) {
            checks.extend(actual.map(|actual| (actual, self.types.subst(formal, &subst), Source::Argument(index))));
        }
        if let Some(target) = proposal.target.filter(|target| target.ty.is_reference()) {
            let result = self.types.subst(candidate.signature.result, &subst);
            checks.push((self.boxed(result), target.ty, Source::Expected));
        }
        let requirement = |(sub, sup, source)| Requirement { sub, sup, origin: origin(self, source) };
        let params: Vec<_> = params.iter().copied().zip((0..).map(UnknownId)).collect();
        Trace {
            strategy: Some(proposal.strategy.clone()),
            requirements: checks.into_iter().map(requirement).collect(),
            forks: Vec::new(),
            bounds: proposal.bounds.iter().map(|&(bound, source)| (bound, origin(self, source))).collect(),
            stand_ins: params.iter().map(|&(param, unknown)| (unknown, self.types.var(param))).collect(),
            params,
        }
    }
}
