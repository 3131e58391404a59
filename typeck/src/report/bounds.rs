//! Words two bounds that no type meets, each at the place that it comes from.
//!
//! A bound is handed on between the unknowns of nested calls with its origin unchanged. So it is told
//! of the unknown that is nearest to that origin, which need not be the one where the conflict showed.

use super::Reporter;
use super::step::Cause;
use crate::calculus::{Fact, Formula, Side, Type, TypeId, UnknownId, VarId};
use crate::fault::{Origin, Role, Target};
use crate::syntax::edits;
use jl5_lang::Edit;
use rustc_hash::FxHashMap;

/// More sources of one union than this are not labelled.
const MAX_SOURCES: usize = 6;

/// One bound, and the unknown that it was first put on.
#[derive(Clone, Copy)]
struct Blame {
    fact: Fact<Origin>,
    side: Side,
    home: UnknownId,
    is_exact: bool,
}

impl Reporter<'_> {
    fn holds(&self, unknown: UnknownId, side: Side, fact: Fact<Origin>) -> bool {
        self.unknowns
            .solver
            .bounds(unknown, side)
            .iter()
            .any(|held| held.ty == fact.ty && held.origin.span == fact.origin.span)
    }

    /// The unknown for `param` that has the most of these two bounds; of equals, the latest.
    fn holder(&self, param: VarId, lower: Fact<Origin>, upper: Fact<Origin>) -> Option<UnknownId> {
        let score = |&unknown: &UnknownId| {
            u8::from(self.holds(unknown, Side::Lower, lower)) + u8::from(self.holds(unknown, Side::Upper, upper))
        };
        self.unknowns
            .solver
            .unknown_ids()
            .filter(|&unknown| self.unknowns.solver.param(unknown) == param)
            .max_by_key(score)
    }

    /// The unknowns that hand bounds to `first`, or take them from it. Another may have the same bound by chance.
    fn linked_to(&self, first: UnknownId) -> Vec<UnknownId> {
        let (solver, types) = (&self.unknowns.solver, &self.decls.types);
        let mut links: FxHashMap<UnknownId, Vec<UnknownId>> = FxHashMap::default();
        for unknown in solver.unknown_ids() {
            let mut others = Vec::new();
            for fact in [Side::Lower, Side::Upper].into_iter().flat_map(|side| solver.bounds(unknown, side)) {
                let parts = types.disjuncts(fact.ty).into_iter().flat_map(|member| types.conjuncts(member));
                others.extend(
                    parts.filter_map(
                        |part| if let Type::Unknown(other) = types.kind(part) { Some(other) } else { None },
                    ),
                );
            }
            others.iter().for_each(|&other| links.entry(other).or_default().push(unknown));
            links.entry(unknown).or_default().extend(others);
        }
        let (mut linked, mut unseen) = (Vec::new(), vec![first]);
        while let Some(next) = unseen.pop() {
            if let Some(others) = links.remove(&next) {
                linked.push(next);
                unseen.extend(others);
            }
        }
        linked
    }

    fn blame(&self, holder: UnknownId, side: Side, fact: Fact<Origin>) -> Blame {
        let Origin { span, role } = fact.origin;
        let distance = |unknown: UnknownId| {
            let call = self.unknowns.call_of(unknown)?.span;
            let length = i64::from(call.end - call.start);
            match role {
                Role::Declared => (self.decls.var_span(self.unknowns.solver.param(unknown)) == Some(span)).then_some(0),
                Role::Expected => Some(-length),
                _ => (call.contains(span) && call != span).then_some(length),
            }
        };
        let holders = self.linked_to(holder).into_iter().filter(|&unknown| self.holds(unknown, side, fact));
        let nearest = holders.filter_map(|unknown| Some((distance(unknown)?, unknown != holder, unknown))).min();
        let home = nearest.map_or(holder, |(.., unknown)| unknown);
        Blame { fact, side, home, is_exact: self.holds(home, Side::Lower, fact) && self.holds(home, Side::Upper, fact) }
    }

    /// The name by which the call of `unknown` is known.
    fn callee(&self, unknown: UnknownId) -> Option<String> {
        let method = self.decls.method(self.unknowns.call_of(unknown)?.method);
        Some(if method.is_constructor { format!("`new {}`", method.name) } else { format!("`{}`", method.name) })
    }

    pub(super) fn conflict(&mut self, param: VarId, lower: Fact<Origin>, upper: Fact<Origin>, target: Option<Target>) {
        let Some(holder) = self.holder(param, lower, upper) else { return self.no_choice(param) };
        let (low, high) = (self.blame(holder, Side::Lower, lower), self.blame(holder, Side::Upper, upper));
        let [sub, sup] = [lower.ty, upper.ty].map(|ty| self.unknowns.solver.apply(&mut self.decls.types, ty));
        let [low_name, high_name] = [low.home, high.home].map(|home| self.decls.types.unknown(home));
        let (first, second) = if upper.origin.span < lower.origin.span { (sup, sub) } else { (sub, sup) };
        [first, second, low_name, high_name].into_iter().for_each(|ty| self.meet(ty));
        let name = self.parameter(high.home);
        let callee = self.callee(high.home).map_or(String::new(), |callee| format!(" of {callee}"));
        // Only a wildcard deep inside one argument asks for every type at once.
        if lower.origin.span == upper.origin.span
            && lower.origin.role == Role::Argument
            && (sub == TypeId::OBJECT || sup == TypeId::NULL)
        {
            self.out.headline = format!("no single type fits {name}{callee}");
            self.label(lower.origin.span, "a wildcard inside this type may stand for another type in each element");
            return self.note_signatures(&[high.home]);
        }
        self.headline(|writer| {
            let demand = match (low.is_exact, high.is_exact) {
                (true, true) => format!("it cannot be both {} and {}", writer.show(first), writer.show(second)),
                (true, false) => format!("it must be {}, which is not {}", writer.show(sub), writer.a(sup)),
                (false, true) => format!("it must be {}, but also include {}", writer.show(sup), writer.show(sub)),
                (false, false) => format!("it must be at least {} but at most {}", writer.show(sub), writer.show(sup)),
            };
            format!("no type fits {name}{callee}: {demand}")
        });
        let is_shared = self.unknowns.call_of(low.home) == self.unknowns.call_of(high.home);
        for (blame, ty) in [(low, sub), (high, sup)] {
            self.label_bound(blame, ty, !is_shared);
        }
        self.label_recursive_bounds(high.home, [first, second]);
        if low.home != high.home {
            let (from, to) = (self.owned(low.home, !is_shared), self.owned(high.home, !is_shared));
            self.note(format!("the values of {from} go on to {to}, so the two bounds meet"));
        }
        if low.is_exact && high.is_exact {
            if self.as_capture(sub).or(self.as_capture(sup)).is_some() {
                self.note("nothing says that a wildcard stands for the same type as anything else");
                self.name_captures(sub, sup);
            } else if self.decls.types.is_subtype(sup, sub) {
                self.note(format!(
                    "type arguments must match exactly, and {} is only a subtype of {}",
                    self.show(sup),
                    self.show(sub)
                ));
            }
        } else {
            let (count, culprit) = (self.out.notes.len() + self.out.labels.len(), lower.origin.span);
            let cause = self.why_not(sub, sup);
            if matches!(cause, Cause::Unrelated)
                && !low.is_exact
                && count == self.out.notes.len() + self.out.labels.len()
            {
                self.note(format!("{} is not a subtype of {}", self.show(sub), self.show(sup)));
            }
            self.cure_cause(cause, (sub, sup), culprit);
        }
        let is_unspread = self.note_unspread_array(low, sup);
        self.note_signatures(&[high.home, low.home]);
        if !is_unspread {
            self.cure_expected(low, high, target);
        }
    }

    fn note_signatures(&mut self, unknowns: &[UnknownId]) {
        let mut methods: Vec<_> =
            unknowns.iter().filter_map(|&unknown| Some(self.unknowns.call_of(unknown)?.method)).collect();
        methods.dedup();
        let first = if methods.len() > 1 { "one" } else { "the" };
        for (index, method) in methods.into_iter().enumerate() {
            let signature = self.decls.describe_signature(method);
            self.note(format!("{} call is to `{signature}`", if index == 0 { first } else { "the other" }));
            self.out.described.push(method);
        }
    }

    /// `Arrays.asList(ints)` is a list of one array.
    fn note_unspread_array(&mut self, low: Blame, wanted: TypeId) -> bool {
        if let Type::Array(component) = self.decls.types.kind(low.fact.ty)
            && !component.is_reference()
            && self.decls.boxed(component) == wanted
            && self.unknowns.call_of(low.home).is_some_and(|call| self.decls.method(call.method).is_varargs)
        {
            self.note("an array of primitives is passed as one value, not as its elements");
            if let Some((whole, call)) =
                self.unknowns.call_of(low.home).and_then(|call| self.syntax.call_named(call.name_span))
            {
                let mut edits = edits::replace(call.name.span, "stream");
                edits.push(Edit::after(whole.span, ".boxed().toList()"));
                self.fix("box the elements with `Arrays.stream(…).boxed()`", edits);
            }
            return true;
        }
        false
    }

    /// The bounds agree in pairs, and still no choice meets them all.
    pub(super) fn no_choice(&mut self, param: VarId) {
        let name = self.decls.types.var_def(param).name.clone();
        self.out.headline = format!("no type meets all the bounds of `{name}`");
        self.advise("write the type arguments of the call");
        let solver = &self.unknowns.solver;
        let Some(home) = solver.unknown_ids().rfind(|&unknown| solver.param(unknown) == param) else { return };
        for side in [Side::Lower, Side::Upper] {
            for fact in self.unknowns.solver.bounds(home, side).iter().take(MAX_SOURCES).copied().collect::<Vec<_>>() {
                self.label_bound(Blame { fact, side, home, is_exact: false }, fact.ty, false);
            }
        }
    }

    /// An unknown by its parameter's name, even after it has a value.
    fn parameter(&mut self, unknown: UnknownId) -> String {
        let ty = self.decls.types.unknown(unknown);
        match self.unknowns.solver.value(unknown) {
            Some(_) => format!("`{}`", self.decls.types.var_def(self.unknowns.solver.param(unknown)).name),
            None => self.show(ty),
        }
    }

    fn owned(&mut self, unknown: UnknownId, with_callee: bool) -> String {
        let callee = self.callee(unknown).filter(|_| with_callee);
        self.parameter(unknown) + &callee.map_or(String::new(), |callee| format!(" of {callee}"))
    }

    fn demand(&self, blame: Blame, ty: TypeId) -> String {
        let extent = match blame.side {
            _ if blame.is_exact => "exactly",
            Side::Lower => "at least",
            Side::Upper => "at most",
        };
        format!("{extent} {}", self.show(ty))
    }

    fn label_bound(&mut self, blame: Blame, ty: TypeId, with_callee: bool) {
        let name = self.owned(blame.home, with_callee);
        // A union that no single place asked for is the choice made from all lower bounds.
        let is_chosen =
            matches!(self.decls.types.kind(ty), Type::Union(_)) && !self.holds(blame.home, blame.side, blame.fact);
        let mut facts = self.unknowns.solver.bounds(blame.home, blame.side).to_vec();
        facts.retain(|fact| is_chosen && self.decls.types.disjuncts(ty).contains(&fact.ty));
        if facts.is_empty() {
            facts.push(Fact { ty, ..blame.fact });
        }
        for Fact { ty, origin } in facts.into_iter().take(MAX_SOURCES) {
            let text = format!("{} makes {name} {}", subject(origin.role), self.demand(blame, ty));
            self.label(origin.span, text);
        }
    }

    /// A bound like `T extends Comparable<T>` turns "at least" into "exactly", so it shares the blame.
    fn label_recursive_bounds(&mut self, unknown: UnknownId, rivals: [TypeId; 2]) {
        let mut bounds = self.unknowns.solver.bounds(unknown, Side::Upper).to_vec();
        bounds.retain(|fact| fact.origin.role == Role::Declared && !self.decls.types.is_proper(fact.ty));
        for fact in bounds {
            let Some(class) = self.decls.types.class_of(fact.ty) else { continue };
            let views = rivals.map(|rival| self.decls.types.instantiations(rival, class).first().copied());
            if let [Some(one), Some(other)] = views
                && self.out.labels.iter().all(|&(span, _)| span != fact.origin.span)
            {
                let name = self.parameter(self.blame(unknown, Side::Upper, fact).home);
                self.label(fact.origin.span, format!("this declaration needs {name} to be {}", self.a(fact.ty)));
                let [first, second] = rivals.map(|rival| self.a(rival));
                self.note(format!(
                    "{first} is {} and {second} is {}, so each admits only its own kind",
                    self.a(one),
                    self.a(other)
                ));
            }
        }
    }

    /// Offers to change the expected type, if it is one of the two parties.
    fn cure_expected(&mut self, low: Blame, high: Blame, target: Option<Target>) {
        let Some(Target { ty, declared_at: Some(declared) }) = target else { return };
        let (expected, other) = if low.fact.origin.role == Role::Expected { (low, high) } else { (high, low) };
        let choice = other.fact.ty;
        let places = self.decls.types.args(ty).iter().filter(|&&arg| arg == expected.fact.ty).count();
        if expected.fact.origin.role != Role::Expected
            || places != 1
            || !self.decls.types.is_proper(choice)
            || self.decls.types.without_captures(choice) != choice
        {
            return;
        }
        let meets_the_rest = [Side::Lower, Side::Upper].into_iter().all(|side| {
            let rest = self.unknowns.solver.bounds(expected.home, side).to_vec();
            rest.into_iter().filter(|fact| fact.origin.role != Role::Expected).all(|fact| {
                let (sub, sup) = if side == Side::Lower { (fact.ty, choice) } else { (choice, fact.ty) };
                self.decls.types.reduce(sub, sup) != Formula::False
            })
        });
        let found = self.decls.types.map_components(ty, |_, arg| if arg == expected.fact.ty { choice } else { arg });
        if let Some(written) = self.syntax.declared_type(declared).filter(|_| meets_the_rest) {
            let edits = self.write_type(found).at(written.span);
            self.fix(format!("the call can give {}; ask for that instead", self.a(found)), edits);
            self.cure_target(found, ty, declared);
        }
    }
}

pub(super) fn subject(role: Role) -> &'static str {
    match role {
        Role::Argument => "this argument",
        Role::Declared => "this declaration",
        Role::Expected => "the type expected here",
        Role::Parameter => "what this function takes",
        Role::Result => "what this function gives",
        Role::Thrown => "what this throws",
    }
}
