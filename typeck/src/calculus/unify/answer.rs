//! Step 7: reads a unifier off a set of equations, and verifies it.
//!
//! Invariant: plain subtyping has accepted an instance of every unifier that leaves this file, and the
//! unifier itself if it has no remaining constraints.

use super::search::{Leaf, Search};
use super::state::{Goal, Sort, State, charge, replace, unknowns_in};
use super::trace::Trace;
use super::{Constraint, Exhausted, FiniteClosure, Pair, Relation, Unifier};
use crate::calculus::{Type, TypeId, Types, UnknownId};
use rustc_hash::FxHashMap;

/// How often recurring bounds are expanded again in the search for an instance.
const UNFOLDINGS: usize = 1;

/// Whether subtyping confirms the leaf.
pub(super) fn verify(
    types: &mut Types,
    closure: &FiniteClosure,
    constraints: &[Constraint],
    leaf: &Leaf,
) -> Result<bool, Exhausted> {
    let mut holds = has_plain_instance(types, constraints, &leaf.state);
    if leaf.waiting.is_empty() {
        holds &= holds_in_general(types, constraints, &leaf.state);
    } else if !holds && leaf.is_cut_short() {
        let mut search = Search::new(leaf.state.clone(), UNFOLDINGS);
        while !holds && let Some(deeper) = search.next(types, closure, &mut Trace::default())? {
            holds = has_plain_instance(types, constraints, &deeper.state);
        }
    }
    charge(types, 0).map(|()| holds)
}

/// Tries `?` for each open variable, or `Object` where that has to be a type.
fn has_plain_instance(types: &mut Types, constraints: &[Constraint], state: &State) -> bool {
    let mut plain =
        |_: &mut Types, open| if state.sort(open) == Sort::Extended { TypeId::UNBOUNDED } else { TypeId::OBJECT };
    constraints.iter().all(|constraint| {
        let instance = instance(types, constraint, state, &mut plain);
        types.is_well_formed(instance.sub) && types.is_well_formed(instance.sup) && instance.holds(types)
    })
}

/// Puts a type variable without bounds for each open variable.
fn holds_in_general(types: &mut Types, constraints: &[Constraint], state: &State) -> bool {
    let mut vars = FxHashMap::default();
    let mut rigid = |types: &mut Types, open| {
        let var = *vars.entry(open).or_insert_with(|| types.declare_var("_".into()));
        types.var(var)
    };
    constraints.iter().all(|constraint| instance(types, constraint, state, &mut rigid).holds(types))
}

fn instance(
    types: &mut Types,
    constraint: &Constraint,
    state: &State,
    image: &mut impl FnMut(&mut Types, UnknownId) -> TypeId,
) -> Constraint {
    let [sub, sup] = [constraint.sub, constraint.sup].map(|side| {
        let resolved = state.resolve(types, side);
        replace(types, resolved, image)
    });
    Constraint { sub, sup }
}

impl Constraint {
    /// Subtyping on extended simple types (Definition 4), for a constraint without unknowns.
    pub fn holds(self, types: &mut Types) -> bool {
        let sub = if let Type::Wildcard { upper, .. } = types.kind(self.sub) { upper } else { self.sub };
        let sup = if let Type::Wildcard { lower, .. } = types.kind(self.sup) { lower } else { self.sup };
        types.is_subtype(sub, sup)
    }
}

/// The unifier that a leaf stands for.
pub(super) fn read(types: &mut Types, leaf: &Leaf) -> Unifier {
    let Leaf { state, waiting } = leaf;
    let mut unifier = Unifier::default();
    for unknown in (0..state.given).map(UnknownId) {
        let bare = types.unknown(unknown);
        let value = state.resolve(types, bare);
        if value != bare {
            unifier.bindings.push((unknown, value));
        } else if state.sort(unknown) == Sort::Simple {
            unifier.simple.push(unknown);
        }
    }
    for (goal, &(pair, _)) in state.goals.iter().zip(waiting) {
        let (list, pairs) = match *goal {
            Goal::Pair(_) => (&mut unifier.remaining, vec![pair]),
            Goal::InBounds { arg, upper, lower } => {
                (&mut unifier.bounds, vec![Relation::Subtype.of(arg, upper), Relation::Subtype.of(lower, arg)])
            }
        };
        let pairs = pairs.into_iter().filter(|pair| pair.left != TypeId::NULL && pair.right != TypeId::OBJECT);
        list.extend(pairs.map(|pair| pair.map(|side| export(types, state, side))));
    }
    let open = unifier.terms().flat_map(|term| unknowns_in(types, term));
    let simple: Vec<UnknownId> = open.filter(|&open| state.sort(open) == Sort::Simple).collect();
    unifier.simple.extend(simple);
    unifier.renumber(types, state.given);
    unifier
}

/// `ty` as others may see it: with its values put in, and ordinary capture variables for the captures.
pub(super) fn export(types: &mut Types, state: &State, ty: TypeId) -> TypeId {
    let resolved = state.resolve(types, ty);
    replace(types, resolved, &mut |types, unknown| {
        let Sort::Captured { arg, param, .. } = state.sort(unknown) else { return types.unknown(unknown) };
        let arg = export(types, state, arg);
        if !types.is_wildcard(arg) {
            return arg;
        }
        let var = types.capture_var(arg, param, !types.is_proper(arg));
        types.var(var)
    })
}

impl Unifier {
    fn terms(&self) -> impl Iterator<Item = TypeId> {
        let pairs = self.remaining.iter().chain(&self.bounds).flat_map(|pair| [pair.left, pair.right]);
        self.bindings.iter().map(|&(_, value)| value).chain(pairs)
    }

    /// Numbers the fresh variables in the order of their first mention, and gives their count.
    pub(super) fn renumber(&mut self, types: &mut Types, given: u32) -> u32 {
        let mut order = FxHashMap::default();
        self.rename(types, given, &mut |fresh| {
            let next = UnknownId(given + order.len() as u32);
            *order.entry(fresh).or_insert(next)
        });
        for pairs in [&mut self.remaining, &mut self.bounds] {
            pairs.sort();
            pairs.dedup();
        }
        self.simple.sort();
        self.simple.dedup();
        order.len() as u32
    }

    pub(super) fn rename(&mut self, types: &mut Types, given: u32, name: &mut impl FnMut(UnknownId) -> UnknownId) {
        let mut name = |unknown: UnknownId| if unknown.0 < given { unknown } else { name(unknown) };
        self.bindings.iter_mut().for_each(|(_, value)| *value = renamed(types, *value, &mut name));
        for pair in self.remaining.iter_mut().chain(&mut self.bounds) {
            *pair = Pair::map(*pair, |side| renamed(types, side, &mut name));
        }
        self.simple.iter_mut().for_each(|open| *open = name(*open));
    }
}

fn renamed(types: &mut Types, ty: TypeId, name: &mut impl FnMut(UnknownId) -> UnknownId) -> TypeId {
    match types.kind(ty) {
        _ if types.is_proper(ty) => ty,
        Type::Unknown(unknown) => types.unknown(name(unknown)),
        Type::Var(var) if let Some((wildcard, param)) = types.var_def(var).source => {
            let wildcard = renamed(types, wildcard, name);
            let twin = types.capture_var(wildcard, param, true);
            types.var(twin)
        }
        _ => types.map_components(ty, |types, component| renamed(types, component, name)),
    }
}
