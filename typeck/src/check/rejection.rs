//! Tries the candidates of a failed call once more, to say why each fails and what would mend it.
//!
//! Invariant: a changed signature is named only if the call fits it. Whether the rest does is for a trial to show.

use super::applicable::Phase;
use super::call::Site;
use super::convert::Context;
use super::poly::Poly;
use super::problem::Problem;
use super::{Checker, Purpose};
use crate::calculus::{Subst, Type, TypeId, VarId};
use crate::declare::Candidate;
use crate::fault::{
    Argument, ArgumentForm, CallFault, Failure, NameFault, Origin, Rejection, Role, SignatureChange, Symbol,
};
use crate::symbols::{MethodId, Signature};

/// How many changes to a signature are worth a trial.
const MAX_CHANGES: usize = 6;

/// Signatures with more parameters than this are not varied.
const MAX_PARAMS: usize = 8;

/// How many changes are tried on one parameter.
const MAX_VARIANTS: usize = 32;

impl Checker<'_> {
    /// Logs why none of the candidates fits, the nearest first.
    pub(super) fn refuse_candidates(&mut self, candidates: &[Candidate], site: &Site) {
        self.record_misfits(candidates, site);
        if site.args.iter().any(|arg| matches!(arg, Poly::Done(arg) if self.decls.is_in_doubt(arg.ty))) {
            return;
        }
        let flawed = |arg: &Poly| {
            if let Poly::Done(arg) = arg { self.decls.flawed_class(arg.ty).zip(Some(arg.span)) } else { None }
        };
        if let Some((class, span)) = site.args.iter().find_map(flawed) {
            return self.fault(span, NameFault::Inaccessible(Symbol::Class(class)));
        }
        let mut ranked: Vec<_> = candidates.iter().map(|one| (self.distance(one, site), one)).collect();
        ranked.sort_by_key(|&(distance, _)| distance);
        let reject = |(_, candidate): (_, &Candidate)| {
            let snapshot = self.unknowns.solver.snapshot();
            let failure = self.instantiate(candidate, site, self.last_phase(candidate, site)).err();
            let rejection = failure.map(|failure| Rejection {
                candidate: candidate.clone(),
                failure,
                unknowns: self.unknowns.frozen(),
            });
            self.unknowns.solver.roll_back(snapshot);
            rejection
        };
        let rejections: Vec<Rejection> = ranked.into_iter().filter_map(reject).collect();
        let Some(nearest) = rejections.first() else { return };
        let changes = match nearest.failure {
            Failure::ArgumentCount => Vec::new(),
            _ => self.trial(Purpose::Advice, |checker| checker.signature_changes(&nearest.candidate, site)),
        };
        let args = site.args.iter().map(|arg| Argument { span: arg.span(), form: form_of(arg) }).collect();
        self.fault(site.name_span, CallFault::Rejected { rejections, args, changes });
    }

    fn last_phase(&self, candidate: &Candidate, site: &Site) -> Phase {
        let is_array =
            |arg: &Poly| matches!(arg, Poly::Done(arg) if matches!(self.decls.types.kind(arg.ty), Type::Array(_)));
        let is_packed =
            self.takes_count(candidate, site.args.len(), Phase::Loose) && site.args.last().is_some_and(is_array);
        if self.decls.method(candidate.method).is_varargs && !is_packed { Phase::Varargs } else { Phase::Loose }
    }

    /// How far the count of arguments is off, how many do not fit by themselves, and how many of those
    /// are not even of the right kind.
    fn distance(&mut self, candidate: &Candidate, site: &Site) -> [usize; 3] {
        let phase = self.last_phase(candidate, site);
        if !self.takes_count(candidate, site.args.len(), phase) {
            return [self.decls.method(candidate.method).arity.abs_diff(site.args.len()), 0, 0];
        }
        let (start, mut problem, mut distance) = (self.unknowns.solver.snapshot(), Problem::default(), [0; 3]);
        if let Ok((_, subst)) = self.type_arguments(candidate, site, &mut problem) {
            for (index, arg) in site.args.iter().enumerate() {
                let param = self.decls.types.subst(self.param_at(&candidate.signature.params, index, phase), &subst);
                let (snapshot, origin) =
                    (self.unknowns.solver.snapshot(), Origin { span: arg.span(), role: Role::Argument });
                if self.constrain(arg, param, Context::Loose, origin, &mut problem).is_err() {
                    distance[1] += 1;
                    distance[2] += usize::from(!self.is_same_kind(arg, param));
                }
                self.unknowns.solver.roll_back(snapshot);
            }
        }
        self.unknowns.solver.roll_back(start);
        distance
    }

    fn is_same_kind(&mut self, arg: &Poly, param: TypeId) -> bool {
        let found = match arg {
            Poly::Done(expr) => expr.ty,
            Poly::Call(call) => call.instance.result,
            _ => return self.decls.types.class_of(param).is_some_and(|class| self.decls.class(class).is_interface()),
        };
        match (self.decls.types.kind(found), self.decls.types.kind(param)) {
            (Type::Class(found, _), Type::Class(wanted, _)) => self.decls.types.is_subclass(found, wanted),
            (Type::Array(_), Type::Array(_)) => true,
            _ => self.decls.unboxed(found).is_some() && self.decls.unboxed(param).is_some(),
        }
    }

    /// The wildcards and lower bounds that would make a method of the user's take these arguments.
    fn signature_changes(&mut self, candidate: &Candidate, site: &Site) -> Vec<SignatureChange> {
        let (method, symbol) = (candidate.method, self.decls.method(candidate.method));
        let is_written = symbol.decl().is_some_and(|decl| decl.params.len() == symbol.arity);
        let may_change = is_written && symbol.arity <= MAX_PARAMS && !self.decls.class(symbol.owner).is_library;
        if !may_change || candidate.is_erased || self.shares_slot(method) {
            return Vec::new();
        }
        let (declared, mut changes) = (self.decls.signature(method), Vec::new());
        for (index, &param) in declared.params.iter().enumerate() {
            for ty in self.with_wildcards(param, 2).into_iter().take(MAX_VARIANTS) {
                let mut changed = Signature::clone(&candidate.signature);
                changed.params[index] = ty;
                if changes.len() < MAX_CHANGES && self.would_fit(candidate, changed, site) {
                    changes.push(SignatureChange::Parameter { index, ty });
                }
            }
        }
        for &param in self.decls.types.class_def(self.decls.method(method).owner).params.clone().iter() {
            if let Some(signature) = self.with_lower_bound(method, &declared, param)
                && self.would_fit(candidate, signature.clone(), site)
            {
                changes.push(SignatureChange::LowerBound { param, signature });
            }
        }
        changes
    }

    /// Whether a change to the method might undo an overriding.
    fn shares_slot(&mut self, method: MethodId) -> bool {
        let (owner, name) = (self.decls.method(method).owner, self.decls.method(method).name.clone());
        let classes = self.decls.named_user_classes();
        let mut relatives = self.decls.types.ancestors(owner).to_vec();
        relatives.extend(classes.into_iter().filter(|&class| self.decls.types.is_subclass(class, owner)));
        relatives.into_iter().any(|class| class != owner && !self.decls.members(class).methods_named(&name).is_empty())
    }

    /// `ty` with wildcards for some of its arguments, the smallest changes first.
    fn with_wildcards(&mut self, ty: TypeId, depth: u32) -> Vec<TypeId> {
        let (Some(class), args) = (self.decls.types.class_of(ty).filter(|_| depth > 0), self.decls.types.args(ty))
        else {
            return Vec::new();
        };
        let mut all = vec![args.clone()];
        for (index, &arg) in
            args.iter().enumerate().take(3).filter(|(_, arg)| !self.decls.types.is_wildcard(**arg)).collect::<Vec<_>>()
        {
            let mut options =
                vec![self.decls.types.wildcard(arg, TypeId::NULL), self.decls.types.wildcard(TypeId::OBJECT, arg)];
            let inner = self.with_wildcards(arg, depth - 1).into_iter().take(2);
            options.extend(inner.map(|inner| self.decls.types.wildcard(inner, TypeId::NULL)));
            for (mut changed, option) in
                all.clone().into_iter().flat_map(|old| options.iter().map(move |&option| (old.clone(), option)))
            {
                changed[index] = option;
                all.push(changed);
            }
        }
        all.sort_by_key(|changed| changed.iter().zip(&args).filter(|(new, old)| new != old).count());
        all[1..].iter().map(|changed| self.decls.types.class(class, changed)).collect()
    }

    /// The signature with a new `S super T` in place of the class's `T`, if values both go in and come out.
    fn with_lower_bound(&mut self, method: MethodId, declared: &Signature, param: VarId) -> Option<Signature> {
        let mentions = |&ty: &TypeId| self.decls.types.mentions(ty, &|var| var == param);
        if !mentions(&declared.result) || !declared.params.iter().any(mentions) {
            return None;
        }
        let mut taken =
            [&declared.type_params[..], &self.decls.types.class_def(self.decls.method(method).owner).params].concat();
        taken.push(param);
        let name = ["S", "U", "W"]
            .into_iter()
            .find(|name| taken.iter().all(|&var| self.decls.types.var_def(var).name != *name))?;
        let (wider, lower) = (self.decls.types.declare_var(name.into()), self.decls.types.var(param));
        self.decls.types.set_bounds(wider, TypeId::OBJECT, lower);
        self.decls.place_var(wider, self.decls.method(method).span);
        let subst = Subst::new(&[param], &[self.decls.types.var(wider)]);
        let mut widened = self.decls.subst_signature(declared, &subst);
        widened.type_params.push(wider);
        Some(widened)
    }

    fn would_fit(&mut self, candidate: &Candidate, signature: Signature, site: &Site) -> bool {
        if !signature.params.iter().all(|&param| self.decls.types.is_well_formed(param)) {
            return false;
        }
        let (snapshot, changed) =
            (self.unknowns.solver.snapshot(), Candidate { signature: signature.into(), ..candidate.clone() });
        let instance = self.instantiate(&changed, site, self.last_phase(candidate, site));
        let fits = instance.is_ok_and(|instance| {
            self.unknowns.solver.solve(&mut self.decls.types, &instance.problem.unknowns).is_ok()
        });
        self.unknowns.solver.roll_back(snapshot);
        fits
    }
}

fn form_of(arg: &Poly) -> ArgumentForm {
    match arg {
        Poly::Done(expr) => ArgumentForm::Value(expr.ty),
        Poly::Call(call) => ArgumentForm::Value(call.instance.result),
        Poly::Choice(choice) => choice.results.first().map_or(ArgumentForm::Value(TypeId::ERROR), form_of),
        Poly::Function(function) => ArgumentForm::Function(function.kind()),
    }
}
