//! Chooses among overloads: the first phase in which any fits, then the most specific.

use super::Checker;
use super::applicable::{Instance, Phase};
use super::call::Site;
use super::poly::Poly;
use super::problem::Problem;
use crate::calculus::{Side, Type, TypeId, TypeList};
use crate::declare::Candidate;
use crate::fault::{Origin, Role};
use crate::symbols::MethodId;
use crate::symbols::Signature;

pub(super) enum NoChoice {
    NoneFits,
    Ambiguous(Box<[Candidate; 2]>),
}

impl Checker<'_> {
    /// Chooses a candidate, and leaves its constraints in the solver.
    pub(super) fn choose(&mut self, candidates: &[Candidate], site: &Site) -> Result<Instance, NoChoice> {
        // An overload that the library has gained takes no call away from an older one.
        let is_older = |candidate: &&Candidate| !self.decls.is_recent(candidate.method);
        if (1..candidates.len()).contains(&candidates.iter().filter(is_older).count()) {
            let older: Vec<Candidate> = candidates.iter().filter(is_older).cloned().collect();
            if let Ok(instance) = self.choose(&older, site) {
                return Ok(instance);
            }
        }
        if candidates.len() > 1 && site.args.iter().any(|arg| matches!(arg, Poly::Call(_))) {
            match self
                .choose_among(candidates, site, |checker| !site.args.iter().any(|arg| checker.can_only_be_null(arg)))
            {
                Err(NoChoice::NoneFits) => {}
                choice => return choice,
            }
        }
        self.choose_among(candidates, site, |_| true)
    }

    /// Whether a generic call's result is by now bounded by two unrelated classes. The calculus allows
    /// that, but Java does not, so it must not make `println(String)` a rival of `println(Object)`.
    fn can_only_be_null(&mut self, arg: &Poly) -> bool {
        let Poly::Call(call) = arg else { return false };
        let Type::Unknown(result) = self.decls.types.kind(call.instance.result) else { return false };
        let is_class = |&ty: &TypeId| match self.decls.types.kind(ty) {
            Type::Class(class, _) | Type::Raw(class) => !self.decls.class(class).is_interface(),
            kind => matches!(kind, Type::Array(_)),
        };
        let uppers: TypeList =
            self.unknowns.solver.bounds(result, Side::Upper).iter().map(|bound| bound.ty).filter(is_class).collect();
        let erased: TypeList = uppers.into_iter().map(|upper| self.decls.types.erase(upper)).collect();
        let lowest = self.decls.types.meet(&erased);
        self.decls.types.conjuncts(lowest).len() > 1
    }

    fn choose_among(
        &mut self,
        candidates: &[Candidate],
        site: &Site,
        is_sensible: impl Fn(&mut Self) -> bool,
    ) -> Result<Instance, NoChoice> {
        let snapshot = self.unknowns.solver.snapshot();
        // With nothing to compare, the loose phase accepts all that the strict one does.
        let phases = [Phase::Strict, Phase::Loose, Phase::Varargs];
        for &phase in &phases[usize::from(candidates.len() == 1)..] {
            let mut fitting: Vec<&Candidate> = Vec::new();
            let mut rest = candidates
                .iter()
                .filter(|one| self.takes_count(one, site.args.len(), phase))
                .collect::<Vec<_>>()
                .into_iter();
            while let Some(candidate) = rest.next() {
                match self.instantiate(candidate, site, phase) {
                    Ok(_) if !is_sensible(self) => {}
                    Ok(instance) if fitting.is_empty() && rest.len() == 0 => return Ok(instance),
                    Ok(_) => fitting.push(candidate),
                    Err(_) => {}
                }
                self.unknowns.solver.roll_back(snapshot);
            }
            if !fitting.is_empty() {
                let best = self.most_specific(&fitting, site, phase)?;
                return self.instantiate(&best, site, phase).map_err(|_| NoChoice::NoneFits);
            }
        }
        Err(NoChoice::NoneFits)
    }

    fn most_specific(&mut self, fitting: &[&Candidate], site: &Site, phase: Phase) -> Result<Candidate, NoChoice> {
        let mut beats = |a: usize, b: usize| a == b || self.is_as_specific(fitting[a], fitting[b], site, phase);
        let all = || 0..fitting.len();
        let table: Vec<Vec<bool>> = all().map(|a| all().map(|b| beats(a, b)).collect()).collect();
        let maximal: Vec<usize> = all().filter(|&a| all().all(|b| table[a][b] || !table[b][a])).collect();
        let first = maximal.first().copied().unwrap_or(0);
        let mut is_same_slot = |&other: &usize| {
            let (one, two) = (fitting[first].method, fitting[other].method);
            let is_apart = self.decls.method(one).owner != self.decls.method(two).owner
                && !self.decls.method(one).flags.is_static();
            // The parts of an intersection can show a method and its overrider at different types.
            one == two
                || (is_apart
                    && ((table[first][other] && !self.are_separate_bodies(one, two))
                        || self.is_overrider(one, two)
                        || self.is_overrider(two, one)))
        };
        match maximal.iter().find(|other| !is_same_slot(other)) {
            Some(&rival) => Err(NoChoice::Ambiguous(Box::new([fitting[first].clone(), fitting[rival].clone()]))),
            None if maximal.len() <= 1 => Ok(fitting[first].clone()),
            None => {
                let same: Vec<&Candidate> =
                    maximal.iter().filter(|&&other| table[first][other]).map(|&other| fitting[other]).collect();
                Ok(self.merge_equivalent(&same))
            }
        }
    }

    pub(super) fn is_overrider(&mut self, method: MethodId, other: MethodId) -> bool {
        let owner = self.decls.method(method).owner;
        self.decls.types.is_subclass(owner, self.decls.method(other).owner)
            && self.decls.overrides(method, other, owner)
    }

    /// Whether a class has both methods, each with code of its own. Unless one overrides the other, neither serves both.
    fn are_separate_bodies(&mut self, one: MethodId, two: MethodId) -> bool {
        let [one, two] = [one, two].map(|method| (self.decls.method(method).flags, self.decls.method(method).owner));
        [one, two].iter().all(|&(flags, owner)| !flags.is_abstract() && !self.decls.class(owner).is_interface())
            && (self.decls.types.is_subclass(one.1, two.1) || self.decls.types.is_subclass(two.1, one.1))
    }

    /// Of methods that one implementation serves: one whose result is below all of theirs, and that
    /// throws only what all of them may.
    fn merge_equivalent(&mut self, same: &[&Candidate]) -> Candidate {
        let views: Vec<_> = same.iter().map(|one| self.decls.subst_signature(&one.signature, &one.context)).collect();
        let results: TypeList = views.iter().map(|view| view.result).collect();
        let mut lowest = |index: &usize| {
            results.iter().all(|&other| {
                let other = if views[*index].type_params.is_empty() { other } else { self.decls.types.erase(other) };
                self.decls.types.is_subtype(results[*index], other)
            })
        };
        let best = (0..same.len()).find(&mut lowest);
        let chosen = same[best.unwrap_or(0)];
        if views.iter().any(|view| !view.type_params.is_empty()) {
            let erased: Vec<_> = views.iter().map(|view| self.decls.erase_signature(view)).collect();
            let common = self.decls.common_throws(&erased.iter().collect::<Vec<_>>());
            let mut signature = Signature::clone(&chosen.signature);
            if common.is_empty() {
                signature.throws.clear();
            }
            return Candidate { signature: signature.into(), ..chosen.clone() };
        }
        let mut merged = views[best.unwrap_or(0)].clone();
        if best.is_none() && results.iter().all(|result| result.is_reference()) {
            merged.result = self.decls.common_result(&results);
        }
        merged.throws = self.decls.common_throws(&views.iter().collect::<Vec<_>>());
        Candidate { signature: merged.into(), context: Default::default(), ..chosen.clone() }
    }

    /// Whether `b` could take every call that `a` can, judged on these arguments.
    fn is_as_specific(&mut self, a: &Candidate, b: &Candidate, site: &Site, phase: Phase) -> bool {
        let snapshot = self.unknowns.solver.snapshot();
        let inferred = Site { type_args: TypeList::new(), args: Vec::new(), ..*site };
        let (mut problem, unchecked_pairs) = (Problem::default(), self.unknowns.solver.unchecked_pairs());
        let holds = self.type_arguments(b, &inferred, &mut problem).is_ok_and(|(_, subst)| {
            let narrow: TypeList =
                a.signature.params.iter().map(|&param| self.decls.types.subst(param, &a.context)).collect();
            let wide: TypeList =
                b.signature.params.iter().map(|&param| self.decls.types.subst(param, &subst)).collect();
            let count = if phase == Phase::Varargs {
                site.args.len().max(narrow.len()).max(wide.len())
            } else {
                site.args.len()
            };
            let origin = Origin { span: site.span, role: Role::Argument };
            (0..count).all(|index| {
                let (narrow, wide) = (self.param_at(&narrow, index, phase), self.param_at(&wide, index, phase));
                self.is_better_target(narrow, wide, site.args.get(index), origin)
            }) && self.unknowns.solver.check_satisfiable(&mut self.decls.types, &problem.unknowns).is_ok()
        });
        self.unknowns.solver.roll_back(snapshot);
        holds && self.unknowns.solver.unchecked_pairs() == unchecked_pairs
    }

    pub(super) fn is_better_target(
        &mut self,
        narrow: TypeId,
        wide: TypeId,
        arg: Option<&Poly>,
        origin: Origin,
    ) -> bool {
        match (self.decls.types.kind(narrow), self.decls.types.kind(wide), arg) {
            (Type::Primitive(narrow), Type::Primitive(wide), _) => narrow.widens_to(wide),
            (Type::Class(left, _) | Type::Raw(left), Type::Class(right, _) | Type::Raw(right), Some(arg))
                if !self.decls.types.is_subclass(left, right) && !self.decls.types.is_subclass(right, left) =>
            {
                self.is_better_function(narrow, wide, arg, origin)
            }
            _ => self.unknowns.solver.constrain(&mut self.decls.types, narrow, wide, origin).is_ok(),
        }
    }
}
