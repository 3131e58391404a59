//! Tries the candidates of a failed call once more, to say why each fails and what would mend it.
//!
//! Invariant: a changed signature is offered only if the call fits it and the method's body checks with it.

use super::{Candidate, Phase, Site};
use crate::Program;
use crate::calculus::{Subst, Type, TypeId, VarId};
use crate::check::convert::Context;
use crate::check::poly::{Failure, Poly};
use crate::check::problem::{Origin, Problem, Role};
use crate::report::Explanation;
use crate::symbols::{MethodId, Signature};

/// How many bodies one program may check again for the sake of help.
const MAX_TRIALS: u32 = 200;

/// Signatures with more parameters than this are not varied.
const MAX_PARAMS: usize = 8;

/// How many changes are tried on one parameter.
const MAX_VARIANTS: usize = 32;

/// Why one candidate does not fit.
pub(crate) struct Rejection {
    pub candidate: Candidate,
    pub explanation: Explanation,
    pub has_wrong_count: bool,
}

impl Program {
    /// The nearest candidates come first.
    pub(super) fn rejections(&mut self, candidates: &[Candidate], site: &Site) -> Vec<Rejection> {
        let mut ranked: Vec<_> = candidates.iter().map(|one| (self.distance(one, site), one)).collect();
        ranked.sort_by_key(|&(distance, _)| distance);
        let reject = |(_, candidate): (_, &Candidate)| {
            let snapshot = self.solver.snapshot();
            let rejection =
                self.instantiate(candidate, site, self.last_phase(candidate, site)).err().map(|failure| Rejection {
                    candidate: candidate.clone(),
                    explanation: self.explain(failure, None),
                    has_wrong_count: matches!(failure, Failure::ArgumentCount),
                });
            self.solver.roll_back(snapshot);
            rejection
        };
        let mut rejections: Vec<Rejection> = ranked.into_iter().filter_map(reject).collect();
        if let Some(nearest) = rejections.first_mut().filter(|nearest| !nearest.has_wrong_count) {
            // Hosts are not to see the calls of a program that nobody wrote.
            let oversight = std::mem::take(&mut self.oversight);
            let help = self.mend_signature(&nearest.candidate, site);
            self.oversight = oversight;
            nearest.explanation.help.splice(..0, help);
        }
        rejections
    }

    /// An argument as a list of them shows it.
    pub(crate) fn describe_argument(&self, arg: &Poly) -> String {
        match arg {
            Poly::Done(expr) => self.spell(expr.ty),
            Poly::Call(call) => self.spell(call.instance.result),
            Poly::Choice(choice) => choice.results.first().map_or(String::new(), |first| self.describe_argument(first)),
            Poly::Function(function) => function.noun().to_owned(),
        }
    }

    fn last_phase(&self, candidate: &Candidate, site: &Site) -> Phase {
        let is_array = |arg: &Poly| matches!(arg, Poly::Done(arg) if matches!(self.types.kind(arg.ty), Type::Array(_)));
        let is_packed =
            self.takes_count(candidate, site.args.len(), Phase::Loose) && site.args.last().is_some_and(is_array);
        if self.method(candidate.method).is_varargs && !is_packed { Phase::Varargs } else { Phase::Loose }
    }

    /// How far the count of arguments is off, how many do not fit by themselves, and how many of those
    /// are not even of the right kind.
    fn distance(&mut self, candidate: &Candidate, site: &Site) -> [usize; 3] {
        let phase = self.last_phase(candidate, site);
        if !self.takes_count(candidate, site.args.len(), phase) {
            return [self.method(candidate.method).arity.abs_diff(site.args.len()), 0, 0];
        }
        let (start, mut problem, mut distance) = (self.solver.snapshot(), Problem::default(), [0; 3]);
        if let Ok((_, subst)) = self.type_arguments(candidate, site, &mut problem) {
            for (index, arg) in site.args.iter().enumerate() {
                let param = self.types.subst(self.param_at(&candidate.signature.params, index, phase), &subst);
                let (snapshot, origin) = (self.solver.snapshot(), Origin { span: arg.span(), role: Role::Argument });
                if self.constrain(arg, param, Context::Loose, origin, &mut problem).is_err() {
                    distance[1] += 1;
                    distance[2] += usize::from(!self.is_same_kind(arg, param));
                }
                self.solver.roll_back(snapshot);
            }
        }
        self.solver.roll_back(start);
        distance
    }

    fn is_same_kind(&mut self, arg: &Poly, param: TypeId) -> bool {
        let found = match arg {
            Poly::Done(expr) => expr.ty,
            Poly::Call(call) => call.instance.result,
            _ => return self.types.class_of(param).is_some_and(|class| self.class(class).is_interface()),
        };
        match (self.types.kind(found), self.types.kind(param)) {
            (Type::Class(found, _), Type::Class(wanted, _)) => self.types.is_subclass(found, wanted),
            (Type::Array(_), Type::Array(_)) => true,
            _ => self.unboxed(found).is_some() && self.unboxed(param).is_some(),
        }
    }

    /// Looks for a wildcard or a lower bound that makes a method of the user's take these arguments.
    fn mend_signature(&mut self, candidate: &Candidate, site: &Site) -> Option<String> {
        let (method, symbol) = (candidate.method, self.method(candidate.method));
        let decl =
            symbol.decl().filter(|decl| decl.params.len() == symbol.arity && symbol.arity <= MAX_PARAMS)?.clone();
        if self.class(symbol.owner).is_library
            || self.provenance.is_in_trial
            || candidate.is_erased
            || self.shares_slot(method)
        {
            return None;
        }
        let declared = self.signature(method);
        for (index, param) in decl.params.iter().enumerate() {
            for relaxed in self.with_wildcards(declared.params[index], 2).into_iter().take(MAX_VARIANTS) {
                let change = |signature: &Signature| {
                    let mut changed = signature.clone();
                    changed.params[index] = relaxed;
                    changed
                };
                if self.would_fit(candidate, change(&candidate.signature), site)
                    && self.would_check(method, change(&declared))
                {
                    return Some(format!("declare the parameter as `{} {}`", self.spell(relaxed), param.name.name));
                }
            }
        }
        let params = self.types.class_def(self.method(method).owner).params.clone();
        params.iter().find_map(|&param| {
            let widened = self.with_lower_bound(method, &declared, param)?;
            let text = format!("let it widen with a lower bound: `{}`", self.describe_in_full(method, &widened));
            (self.would_fit(candidate, widened.clone(), site) && self.would_check(method, widened)).then_some(text)
        })
    }

    /// Whether a change to the method might undo an overriding.
    fn shares_slot(&mut self, method: MethodId) -> bool {
        let (owner, name) = (self.method(method).owner, self.method(method).name.clone());
        let classes =
            self.user_classes().to_vec().into_iter().flat_map(|class| self.with_nested(class)).collect::<Vec<_>>();
        let mut relatives = self.types.ancestors(owner).to_vec();
        relatives.extend(classes.into_iter().filter(|&class| self.types.is_subclass(class, owner)));
        relatives.into_iter().any(|class| class != owner && !self.members(class).methods_named(&name).is_empty())
    }

    /// `ty` with wildcards for some of its arguments, the smallest changes first.
    fn with_wildcards(&mut self, ty: TypeId, depth: u32) -> Vec<TypeId> {
        let (Some(class), args) = (self.types.class_of(ty).filter(|_| depth > 0), self.types.args(ty)) else {
            return Vec::new();
        };
        let mut all = vec![args.clone()];
        for (index, &arg) in
            args.iter().enumerate().take(3).filter(|(_, arg)| !self.types.is_wildcard(**arg)).collect::<Vec<_>>()
        {
            let mut options = vec![self.types.wildcard(arg, TypeId::NULL), self.types.wildcard(TypeId::OBJECT, arg)];
            let inner = self.with_wildcards(arg, depth - 1).into_iter().take(2);
            options.extend(inner.map(|inner| self.types.wildcard(inner, TypeId::NULL)));
            for (mut changed, option) in
                all.clone().into_iter().flat_map(|old| options.iter().map(move |&option| (old.clone(), option)))
            {
                changed[index] = option;
                all.push(changed);
            }
        }
        all.sort_by_key(|changed| changed.iter().zip(&args).filter(|(new, old)| new != old).count());
        all[1..].iter().map(|changed| self.types.class(class, changed)).collect()
    }

    /// The signature with a new `S super T` in place of the class's `T`, if values both go in and come out.
    fn with_lower_bound(&mut self, method: MethodId, declared: &Signature, param: VarId) -> Option<Signature> {
        let mentions = |&ty: &TypeId| self.types.mentions(ty, &|var| var == param);
        if !mentions(&declared.result) || !declared.params.iter().any(mentions) {
            return None;
        }
        let mut taken = [&declared.type_params[..], &self.types.class_def(self.method(method).owner).params].concat();
        taken.push(param);
        let name =
            ["S", "U", "W"].into_iter().find(|name| taken.iter().all(|&var| self.types.var_def(var).name != *name))?;
        let (wider, lower) = (self.types.declare_var(name.into()), self.types.var(param));
        self.types.set_bounds(wider, TypeId::OBJECT, lower);
        self.var_spans.insert(wider, self.method(method).span);
        let subst = Subst::new(&[param], &[self.types.var(wider)]);
        let mut widened = self.subst_signature(declared, &subst);
        widened.type_params.push(wider);
        Some(widened)
    }

    fn would_fit(&mut self, candidate: &Candidate, signature: Signature, site: &Site) -> bool {
        if !signature.params.iter().all(|&param| self.types.is_well_formed(param)) {
            return false;
        }
        let (snapshot, changed) =
            (self.solver.snapshot(), Candidate { signature: signature.into(), ..candidate.clone() });
        let instance = self.instantiate(&changed, site, self.last_phase(candidate, site));
        let fits =
            instance.is_ok_and(|instance| self.solver.solve(&mut self.types, &instance.problem.unknowns).is_ok());
        self.solver.roll_back(snapshot);
        fits
    }

    /// Whether the method's body has no error under another signature.
    fn would_check(&mut self, method: MethodId, signature: Signature) -> bool {
        self.provenance.trials += 1;
        if self.provenance.trials > MAX_TRIALS {
            return false;
        }
        let symbol = &mut self.methods[method.0 as usize];
        let saved = (symbol.signature.replace(signature.into()), symbol.body.take());
        self.provenance.is_in_trial = true;
        let body = self.silently(|program| program.body(method));
        self.provenance.is_in_trial = false;
        let symbol = &mut self.methods[method.0 as usize];
        (symbol.signature, symbol.body) = saved;
        body.is_none_or(|body| !body.has_errors)
    }
}
