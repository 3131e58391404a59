//! Steps 1 to 3: the adapt, reduce, erase and swap rules (Figures 2 and 3).
//!
//! Invariant: a rule neither loses nor gains a solution. What needs a choice waits for step 4.

use super::Relation::{Argument, Equal, Subtype};
use super::state::{Goal, Sort, State, View, unknowns_in};
use super::trace::Trace;
use super::{FiniteClosure, Pair, Rule};
use crate::calculus::{ClassId, List, Side, Type, TypeId, Types, UnknownId};
use std::mem::discriminant;

/// The choice that a goal waits for.
#[derive(Clone, Debug)]
pub(super) enum Need {
    /// Whether the variable is a type or a wildcard.
    Form(UnknownId, Rule),
    /// The outermost class of a variable that has this bound.
    Head(UnknownId, Side, TypeId),
    /// One of these pairs.
    Either(Vec<Pair>),
    /// Nothing: it relates two variables (`Eq′1`), or bounds a fresh one.
    Open,
}

/// A goal to which no rule applies, as a pair, and its need. The list runs parallel to the state's goals.
pub(super) type Waiting = Vec<(Pair, Need)>;

enum Verdict {
    Becomes(Rule, Vec<Pair>),
    Waits(Need),
    Fails,
}

/// Applies the rules until none applies. An error is the pair that cannot hold.
pub(super) fn normalise(types: &mut Types, state: &mut State, trace: &mut Trace) -> Result<Waiting, Pair> {
    let mut unseen: Vec<Goal> = state.goals.drain(..).rev().collect();
    let mut waiting = Waiting::new();
    while let Some(goal) = unseen.pop() {
        let changes = state.changes;
        let mut rules = Rules { types, state, trace };
        let (pair, verdict) = rules.apply(goal);
        match verdict {
            _ if !types.spend() => return Err(pair),
            Verdict::Fails => {
                trace.record(types, state, Rule::Fail, pair, &[]);
                return Err(pair);
            }
            Verdict::Becomes(Rule::Subst, _) => {}
            Verdict::Becomes(rule, pairs) => {
                trace.record(types, state, rule, pair, &pairs);
                unseen.extend(pairs.into_iter().rev().map(Goal::Pair));
            }
            Verdict::Waits(need) => {
                state.goals.push(goal);
                waiting.push((pair, need));
            }
        }
        if state.changes != changes {
            unseen.extend(state.goals.drain(..).rev());
            waiting.clear();
        }
    }
    Ok(waiting)
}

struct Rules<'a> {
    types: &'a mut Types,
    state: &'a mut State,
    trace: &'a mut Trace,
}

impl Rules<'_> {
    fn apply(&mut self, goal: Goal) -> (Pair, Verdict) {
        match goal {
            Goal::Pair(pair) => {
                let pair = pair.map(|side| self.state.resolve(self.types, side));
                let verdict = match pair.relation {
                    Subtype => self.subtype(pair.left, pair.right),
                    Argument => self.argument(pair.left, pair.right),
                    Equal => self.equal(pair.left, pair.right),
                };
                (pair, verdict)
            }
            Goal::InBounds { arg, upper, lower } => {
                let arg = self.state.resolve(self.types, arg);
                let verdict = match self.view(arg) {
                    View::Undecided(fresh) if fresh.0 >= self.state.given => Verdict::Waits(Need::Open),
                    View::Undecided(unknown) => Verdict::Waits(Need::Form(unknown, Rule::Bounds)),
                    View::Rigid { upper, lower } => Verdict::Becomes(Rule::Bounds, between(lower, upper)),
                    _ => Verdict::Becomes(Rule::Bounds, [between(arg, upper), between(lower, arg)].concat()),
                };
                (Argument.of(arg, self.types.wildcard(upper, lower)), verdict)
            }
        }
    }

    fn subtype(&mut self, sub: TypeId, sup: TypeId) -> Verdict {
        let becomes = |rule, sub, sup| Verdict::Becomes(rule, vec![Subtype.of(sub, sup)]);
        let views = (self.view(sub), self.view(sup));
        match views {
            (View::Wildcard { upper, .. }, View::Wildcard { lower, .. }) => {
                return becomes(Rule::ReduceUpLow, upper, lower);
            }
            (View::Wildcard { upper, .. }, _) => return becomes(Rule::ReduceLow, upper, sup),
            (_, View::Wildcard { lower, .. }) => return becomes(Rule::ReduceUp, sub, lower),
            _ => {}
        }
        if let Some(holds) = self.decide(sub, sup) {
            return erased(Rule::Erase1, holds);
        }
        match (self.types.kind(sub), self.types.kind(sup), views) {
            (Type::Union(members), ..) => {
                Verdict::Becomes(Rule::Decompose, self.each(members, |member| Subtype.of(member, sup)))
            }
            (_, Type::Intersection(parts), _) => {
                Verdict::Becomes(Rule::Decompose, self.each(parts, |part| Subtype.of(sub, part)))
            }
            (.., (View::Undecided(unknown), _)) => Verdict::Waits(Need::Form(unknown, Rule::SmArg)),
            (.., (_, View::Undecided(unknown))) => Verdict::Waits(Need::Form(unknown, Rule::GrArg)),
            (Type::Intersection(_), ..)
            | (_, Type::Union(_), _)
            | (.., (View::Rigid { .. }, _) | (_, View::Rigid { .. })) => self.alternatives(sub, sup),
            (_, Type::Null, _) => Verdict::Fails,
            (Type::Unknown(_), Type::Unknown(_), _) => Verdict::Waits(Need::Open),
            (Type::Unknown(unknown), ..) => Verdict::Waits(Need::Head(unknown, Side::Upper, sup)),
            (_, Type::Unknown(unknown), _) => Verdict::Waits(Need::Head(unknown, Side::Lower, sub)),
            (Type::Array(sub), Type::Array(sup), _) => becomes(Rule::Decompose, sub, sup),
            (Type::Array(_), Type::Class(class, _), _) => {
                erased(Rule::Erase1, matches!(class, ClassId::CLONEABLE | ClassId::SERIALIZABLE))
            }
            (Type::Class(class, _), Type::Class(wanted, _) | Type::Raw(wanted), _) => {
                self.classes((sub, class), (sup, wanted))
            }
            _ => Verdict::Fails,
        }
    }

    /// Whether `sub <: sup` holds, if no variable has a say in that.
    fn decide(&mut self, sub: TypeId, sup: TypeId) -> Option<bool> {
        let is_plain = sub == sup || !sub.is_reference() || !sup.is_reference();
        let is_proper = self.types.is_proper(sub) && self.types.is_proper(sup);
        (is_plain || is_proper || sub == TypeId::NULL || sup == TypeId::OBJECT).then(|| self.types.is_subtype(sub, sup))
    }

    /// The ways to get past a capture on either side, an intersection on the left or a union on the right.
    fn alternatives(&mut self, sub: TypeId, sup: TypeId) -> Verdict {
        let (mut pairs, mut rule) = (Vec::new(), Rule::Decompose);
        if let View::Rigid { upper, .. } = self.view(sub) {
            pairs.push(Subtype.of(upper, sup));
            rule = Rule::Capture;
        } else if let Type::Intersection(parts) = self.types.kind(sub) {
            pairs = self.each(parts, |part| Subtype.of(part, sup));
        }
        if let View::Rigid { lower, .. } = self.view(sup) {
            pairs.push(Subtype.of(sub, lower));
            rule = Rule::Capture;
        } else if let Type::Union(members) = self.types.kind(sup) {
            pairs.extend(self.each(members, |member| Subtype.of(sub, member)));
        }
        let mut open = Vec::new();
        for pair in pairs {
            match self.decide(pair.left, pair.right) {
                Some(true) => return Verdict::Becomes(rule, vec![pair]),
                Some(false) => {}
                None => open.push(pair),
            }
        }
        match open.len() {
            0 => Verdict::Fails,
            1 => Verdict::Becomes(rule, open),
            _ => Verdict::Waits(Need::Either(open)),
        }
    }

    fn classes(&mut self, (sub, class): (TypeId, ClassId), (sup, wanted): (TypeId, ClassId)) -> Verdict {
        let (args, wanted_args) = (self.types.args(sub), self.types.args(sup));
        let is_subclass = self.types.is_subclass(class, wanted);
        if wanted_args.is_empty() || !is_subclass {
            return erased(Rule::Erase1, is_subclass);
        }
        let subst = self.state.capture(self.types, class, &args);
        let mut above = FiniteClosure::above(self.types, class, wanted);
        above.iter_mut().for_each(|one| *one = self.types.subst(*one, &subst));
        if self.needs_adapting(sub, sup) {
            return Verdict::Becomes(Rule::Adapt, vec![Subtype.of(self.types.intersection(above), sup)]);
        }
        // The list is empty only if the budget has run out.
        let Some(&only) = above.first() else { return Verdict::Fails };
        let pairs = self.types.args(only).into_iter().zip(wanted_args);
        Verdict::Becomes(Rule::Reduce1, pairs.map(|(arg, wanted)| self.contained(arg, wanted)).collect())
    }

    /// Whether the closure does more between these two class types than hand on parameters.
    fn needs_adapting(&mut self, sub: TypeId, sup: TypeId) -> bool {
        let Some((class, wanted)) = self.types.class_of(sub).zip(self.types.class_of(sup)) else { return false };
        let is_param = |types: &Types, arg| matches!(types.kind(arg), Type::Var(_));
        match FiniteClosure::above(self.types, class, wanted)[..] {
            [only] => {
                matches!(self.types.kind(only), Type::Raw(_))
                    || !self.types.args(only).into_iter().all(|arg| is_param(self.types, arg))
            }
            ref several => several.len() > 1,
        }
    }

    /// `arg ⋖? wanted`, without a capture that adds nothing: its parameter has no bounds, and `wanted`
    /// cannot refer to it.
    fn contained(&mut self, arg: TypeId, wanted: TypeId) -> Pair {
        if let Type::Unknown(unknown) = self.types.kind(arg)
            && let Sort::Captured { arg, upper: TypeId::OBJECT, lower: TypeId::NULL, .. } = self.state.sort(unknown)
            && !unknowns_in(self.types, wanted).iter().any(|&other| other >= unknown && self.state.is_capture(other))
        {
            return Argument.of(arg, wanted);
        }
        Argument.of(arg, wanted)
    }

    fn argument(&mut self, arg: TypeId, wanted: TypeId) -> Verdict {
        if arg == wanted || wanted == TypeId::UNBOUNDED {
            return erased(Rule::Erase2, true);
        }
        match (self.view(arg), self.view(wanted)) {
            (View::Extended(_), View::Extended(_)) => Verdict::Waits(Need::Open),
            (_, View::Extended(unknown)) => Verdict::Waits(Need::Form(unknown, Rule::GrArg)),
            (View::Extended(unknown), View::Wildcard { .. }) => Verdict::Waits(Need::Form(unknown, Rule::SmArg)),
            (view, View::Wildcard { upper, lower }) => {
                let (own_upper, own_lower) = match view {
                    View::Wildcard { upper, lower } => (upper, lower),
                    _ => (arg, arg),
                };
                let rule = match lower {
                    TypeId::NULL if self.needs_adapting(own_upper, upper) => Rule::AdaptExt,
                    TypeId::NULL => Rule::ReduceExt,
                    _ if self.needs_adapting(lower, own_lower) => Rule::AdaptSup,
                    _ => Rule::ReduceSup,
                };
                Verdict::Becomes(rule, [between(own_upper, upper), between(lower, own_lower)].concat())
            }
            _ => Verdict::Becomes(Rule::ReduceEq, vec![Equal.of(arg, wanted)]),
        }
    }

    fn equal(&mut self, left: TypeId, right: TypeId) -> Verdict {
        if left == right {
            return erased(Rule::Erase3, true);
        }
        let swapped = Verdict::Becomes(Rule::Swap, vec![Equal.of(right, left)]);
        let given = self.state.given;
        match (self.view(left), self.view(right)) {
            // A fresh variable goes first; of two unknowns, the earlier.
            (View::Extended(a) | View::Simple(a), View::Extended(b) | View::Simple(b))
                if if a.max(b).0 >= given { a < b } else { a > b } =>
            {
                swapped
            }
            (View::Extended(unknown) | View::Simple(unknown), _) => self.solve(unknown, left, right),
            (_, View::Extended(_) | View::Simple(_)) => swapped,
            (View::Undecided(unknown), _) | (_, View::Undecided(unknown)) => self.forbid_wildcard(unknown, left, right),
            (View::Type, View::Type) if self.types.is_proper(left) && self.types.is_proper(right) => {
                erased(Rule::Erase3, self.types.is_equivalent(left, right))
            }
            (View::Type, View::Type) | (View::Wildcard { .. }, View::Wildcard { .. }) => {
                let (lefts, rights) = (self.types.components(left), self.types.components(right));
                let is_alike = lefts.len() == rights.len()
                    && self.types.class_of(left) == self.types.class_of(right)
                    && discriminant(&self.types.kind(left)) == discriminant(&self.types.kind(right));
                let pairs = lefts.into_iter().zip(rights).filter(|(a, b)| a != b).map(|(a, b)| Equal.of(a, b));
                if is_alike { Verdict::Becomes(Rule::Reduce2, pairs.collect()) } else { Verdict::Fails }
            }
            _ => Verdict::Fails,
        }
    }

    /// Step 5, for `unknown ≐ value`.
    fn solve(&mut self, unknown: UnknownId, bare: TypeId, value: TypeId) -> Verdict {
        let inside = unknowns_in(self.types, value);
        if let Some(&capture) = inside.iter().find(|&&other| self.state.is_capture(other)) {
            let capture = self.types.unknown(capture);
            return match self.view(capture) {
                View::Undecided(captured) => self.forbid_wildcard(captured, bare, value),
                _ => Verdict::Fails,
            };
        }
        match (self.state.sort(unknown), self.view(value)) {
            _ if inside.contains(&unknown) || !value.is_reference() => return Verdict::Fails,
            (Sort::Simple, View::Wildcard { .. }) => return Verdict::Fails,
            (Sort::Simple, View::Extended(other)) => self.state.make_simple(other),
            _ => {}
        }
        self.trace.record(self.types, self.state, Rule::Subst, Equal.of(bare, value), &[]);
        self.state.bind(unknown, value);
        Verdict::Becomes(Rule::Subst, Vec::new())
    }

    /// The capture of a wildcard would equal nothing but itself.
    fn forbid_wildcard(&mut self, unknown: UnknownId, left: TypeId, right: TypeId) -> Verdict {
        self.state.make_simple(unknown);
        Verdict::Becomes(Rule::Capture, vec![Equal.of(left, right)])
    }

    fn view(&mut self, resolved: TypeId) -> View {
        self.state.view(self.types, resolved)
    }

    fn each(&self, list: List, pair: impl Fn(TypeId) -> Pair) -> Vec<Pair> {
        self.types.slice(list).iter().copied().map(pair).collect()
    }
}

fn erased(rule: Rule, holds: bool) -> Verdict {
    if holds { Verdict::Becomes(rule, Vec::new()) } else { Verdict::Fails }
}

/// `sub ⋖ sup`, unless one of them is an absent bound.
fn between(sub: TypeId, sup: TypeId) -> Vec<Pair> {
    if sub == TypeId::NULL || sup == TypeId::OBJECT { Vec::new() } else { vec![Subtype.of(sub, sup)] }
}
