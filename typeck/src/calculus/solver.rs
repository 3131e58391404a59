//! Collects bounds on unknowns (§3.2.5), for one call or for many nested ones.
//!
//! Invariant: every lower bound of an unknown has been reduced against each of its upper bounds, so
//! bounds may mention other unknowns and a contradiction shows as soon as it arises. Disjunctions
//! wait until a choice is asked for. Every change can be undone, which lets overloads be tried in turn.

use super::{Bound, Formula, Requirement, Side, Subst, System, Type, TypeId, TypeList, Types, UnknownId, VarId, java};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// One bound of an unknown, with the origin `O` that the client gave to the constraint behind it.
#[derive(Clone, Copy, Debug)]
pub struct Fact<O> {
    pub ty: TypeId,
    pub origin: O,
}

/// Why no answer exists.
#[derive(Clone, Copy, Debug)]
pub enum Conflict<O> {
    /// No value of the unknowns makes this constraint hold.
    Impossible { sub: TypeId, sup: TypeId, origin: O },
    /// A lower bound of `param`'s unknown is not below an upper bound.
    Bounds { param: VarId, lower: Fact<O>, upper: Fact<O> },
    /// The bounds agree pairwise, yet none of the choices meets them all.
    NoChoice { param: VarId },
}

#[derive(Clone)]
pub(super) struct Unknown<O> {
    pub param: VarId,
    pub lower: Vec<Fact<O>>,
    pub upper: Vec<Fact<O>>,
    pub value: Option<TypeId>,
    /// The type to try first if nothing bounds it from below.
    pub preferred: Option<TypeId>,
}

#[derive(Clone)]
pub(super) struct Disjunction<O> {
    pub alternatives: Vec<Formula>,
    pub origin: O,
    /// What to report if no alternative is left.
    pub blame: Conflict<O>,
    pub is_decided: bool,
    /// The alternative that was taken, once decided.
    pub taken: usize,
}

#[derive(Clone)]
enum Change {
    Bound(Bound),
    Value(UnknownId),
    Decided(usize),
    Closed(VarId),
}

/// A state to which a [`Solver`] can return.
#[derive(Clone, Copy, Debug, Default)]
pub struct Snapshot {
    pub(super) unknowns: usize,
    pub(super) disjunctions: usize,
    changes: usize,
    pub(super) requirements: usize,
}

/// A lower and an upper bound of one unknown that have yet to be compared.
type Pair<O> = (UnknownId, Fact<O>, Fact<O>);

#[derive(Clone)]
pub struct Solver<O> {
    pub(super) unknowns: Vec<Unknown<O>>,
    pub(super) disjunctions: Vec<Disjunction<O>>,
    known: FxHashSet<Bound>,
    /// For a capture variable whose bounds mention unknowns: its twin with their values put in.
    closed: FxHashMap<VarId, TypeId>,
    changes: Vec<Change>,
    pairs: VecDeque<Pair<O>>,
    unchecked_pairs: u64,
    /// Every constraint in force, if someone has asked for a journal.
    pub(super) journal: Option<Vec<Requirement<O>>>,
}

impl<O> Default for Solver<O> {
    fn default() -> Self {
        let (known, closed) = Default::default();
        Solver {
            unknowns: Vec::new(),
            disjunctions: Vec::new(),
            known,
            closed,
            changes: Vec::new(),
            pairs: VecDeque::new(),
            unchecked_pairs: 0,
            journal: None,
        }
    }
}

impl<O: Copy> Solver<O> {
    /// A new unknown for each parameter. They have no bounds until [`Solver::declare_bounds`].
    pub fn fresh(&mut self, types: &mut Types, params: &[VarId]) -> TypeList {
        let fresh = params.iter().map(|&param| {
            self.unknowns.push(Unknown { param, lower: Vec::new(), upper: Vec::new(), value: None, preferred: None });
            types.unknown(UnknownId(self.unknowns.len() as u32 - 1))
        });
        fresh.collect()
    }

    /// Adds the declared bounds of `params`. `subst` maps them to their unknowns, and the parameters of
    /// an enclosing class to its arguments (§3.2.7).
    pub fn declare_bounds(
        &mut self,
        types: &mut Types,
        params: &[VarId],
        subst: &Subst,
        origin: impl Fn(VarId) -> O,
    ) -> Result<(), Conflict<O>> {
        for &param in params {
            let (upper, lower) = (types.upper(param), types.lower(param));
            if let Some(unknown) = subst.get(param).filter(|_| (upper, lower) != (TypeId::OBJECT, TypeId::NULL)) {
                let (upper, lower) = (types.subst(upper, subst), types.subst(lower, subst));
                self.constrain(types, lower, unknown, origin(param))?;
                self.constrain(types, unknown, upper, origin(param))?;
            }
        }
        Ok(())
    }

    /// Requires `sub <: sup`. After an error, roll back before going on.
    pub fn constrain(&mut self, types: &mut Types, sub: TypeId, sup: TypeId, origin: O) -> Result<(), Conflict<O>> {
        let (sub, sup) = (self.apply(types, sub), self.apply(types, sup));
        self.note(Requirement { sub, sup, origin });
        let formula = types.reduce(sub, sup);
        self.require(types, &formula, origin, Conflict::Impossible { sub, sup, origin })
    }

    /// Requires `a ≅ b`.
    pub fn equate(&mut self, types: &mut Types, a: TypeId, b: TypeId, origin: O) -> Result<(), Conflict<O>> {
        let (sub, sup) = (self.apply(types, a), self.apply(types, b));
        self.note(Requirement { sub, sup, origin });
        self.note(Requirement { sub: sup, sup: sub, origin });
        let formula = types.reduce_equivalent(sub, sup);
        self.require(types, &formula, origin, Conflict::Impossible { sub, sup, origin })
    }

    /// Makes `ty` the first choice for an unknown that gets no lower bound.
    pub fn prefer(&mut self, unknown: UnknownId, ty: TypeId) {
        self.unknowns[unknown.0 as usize].preferred = Some(ty);
    }

    /// How often two bounds have met only by unchecked conversion, undone ones included.
    pub fn unchecked_pairs(&self) -> u64 {
        self.unchecked_pairs
    }

    /// Every unknown that exists, oldest first.
    pub fn unknown_ids(&self) -> impl DoubleEndedIterator<Item = UnknownId> + use<O> {
        (0..self.unknowns.len() as u32).map(UnknownId)
    }

    pub fn param(&self, unknown: UnknownId) -> VarId {
        self.unknowns[unknown.0 as usize].param
    }

    pub fn value(&self, unknown: UnknownId) -> Option<TypeId> {
        self.unknowns[unknown.0 as usize].value
    }

    pub fn bounds(&self, unknown: UnknownId, side: Side) -> &[Fact<O>] {
        let unknown = &self.unknowns[unknown.0 as usize];
        if side == Side::Lower { &unknown.lower } else { &unknown.upper }
    }

    /// `ty` with the values found so far put in.
    pub fn apply(&mut self, types: &mut Types, ty: TypeId) -> TypeId {
        match types.kind(ty) {
            _ if types.is_proper(ty) => ty,
            Type::Unknown(unknown) => self.value(unknown).unwrap_or(ty),
            Type::Var(var) => self.close(types, var).unwrap_or(ty),
            _ => types.map_components(ty, |types, component| self.apply(types, component)),
        }
    }

    /// The unknowns in `ty` that have no value yet.
    pub fn unsolved_in(&self, types: &Types, ty: TypeId) -> Vec<UnknownId> {
        let (mut found, mut vars, mut unseen) = (Vec::new(), Vec::new(), TypeList::from_slice(&[ty]));
        while let Some(next) = unseen.pop() {
            match types.kind(next) {
                _ if types.is_proper(next) => {}
                Type::Unknown(unknown) if self.value(unknown).is_some() || found.contains(&unknown) => {}
                Type::Unknown(unknown) => found.push(unknown),
                Type::Var(var) if vars.contains(&var) => {}
                Type::Var(var) => {
                    vars.push(var);
                    unseen.extend([types.lower(var), types.upper(var)]);
                    unseen.extend(types.var_def(var).source.map(|(wildcard, _)| wildcard));
                }
                _ => unseen.extend(types.components(next).into_iter().rev()),
            }
        }
        found
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            unknowns: self.unknowns.len(),
            disjunctions: self.disjunctions.len(),
            changes: self.changes.len(),
            requirements: self.journal.as_ref().map_or(0, Vec::len),
        }
    }

    /// Undoes everything since `snapshot`, and forgets the unknowns made since.
    pub fn roll_back(&mut self, snapshot: Snapshot) {
        self.pairs.clear();
        for change in self.changes.drain(snapshot.changes..).rev() {
            match change {
                Change::Bound(bound) => {
                    let unknown = &mut self.unknowns[bound.unknown.0 as usize];
                    if bound.side == Side::Lower { &mut unknown.lower } else { &mut unknown.upper }.pop();
                    self.known.remove(&bound);
                }
                Change::Value(unknown) => self.unknowns[unknown.0 as usize].value = None,
                Change::Decided(index) => self.disjunctions[index].is_decided = false,
                Change::Closed(var) => drop(self.closed.remove(&var)),
            }
        }
        self.unknowns.truncate(snapshot.unknowns);
        self.disjunctions.truncate(snapshot.disjunctions);
        if let Some(journal) = &mut self.journal {
            journal.truncate(snapshot.requirements);
        }
    }

    /// Gives an unknown its value, and reduces its bounds against that.
    pub fn assign(&mut self, types: &mut Types, unknown: UnknownId, value: TypeId) -> Result<(), Conflict<O>> {
        let solved = &mut self.unknowns[unknown.0 as usize];
        solved.value = Some(value);
        self.changes.push(Change::Value(unknown));
        let chosen = |bound: &Fact<O>| Fact { ty: value, origin: bound.origin };
        let above = solved.lower.first().map(chosen);
        self.pairs.extend(solved.lower.iter().map(|lower| (unknown, *lower, chosen(lower))));
        self.pairs.extend(solved.upper.iter().map(|upper| (unknown, above.unwrap_or(chosen(upper)), *upper)));
        self.compare_pairs(types)
    }

    /// Takes one alternative of a waiting disjunction.
    pub(super) fn decide(&mut self, types: &mut Types, index: usize, alternative: usize) -> Result<(), Conflict<O>> {
        let disjunction = &mut self.disjunctions[index];
        (disjunction.is_decided, disjunction.taken) = (true, alternative);
        self.changes.push(Change::Decided(index));
        let Disjunction { origin, blame, .. } = *disjunction;
        let formula = disjunction.alternatives[alternative].clone();
        self.require(types, &formula, origin, blame)
    }

    fn require(
        &mut self,
        types: &mut Types,
        formula: &Formula,
        origin: O,
        blame: Conflict<O>,
    ) -> Result<(), Conflict<O>> {
        self.assume(types, formula, origin, blame).inspect_err(|_| self.pairs.clear())?;
        self.compare_pairs(types)
    }

    fn assume(
        &mut self,
        types: &mut Types,
        formula: &Formula,
        origin: O,
        blame: Conflict<O>,
    ) -> Result<(), Conflict<O>> {
        match formula {
            Formula::True => {}
            Formula::False => return Err(blame),
            Formula::All(all) => return all.iter().try_for_each(|one| self.assume(types, one, origin, blame)),
            Formula::Any(any) => {
                self.disjunctions.push(Disjunction {
                    alternatives: any.clone(),
                    origin,
                    blame,
                    is_decided: false,
                    taken: 0,
                });
            }
            &Formula::Bound(Bound { unknown, side, ty }) => {
                let bare = types.unknown(unknown);
                let (now, bound) = (self.apply(types, bare), self.apply(types, ty));
                // A formula that waited in a disjunction may name unknowns that have values by now.
                if (now, bound) != (bare, ty) {
                    let formula = if side == Side::Lower { types.reduce(bound, now) } else { types.reduce(now, bound) };
                    return self.assume(types, &formula, origin, blame);
                }
                self.add(types, Bound { unknown, side, ty }, origin);
                if let Type::Unknown(other) = types.kind(ty) {
                    let side = if side == Side::Lower { Side::Upper } else { Side::Lower };
                    self.add(types, Bound { unknown: other, side, ty: bare }, origin);
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, types: &mut Types, bound: Bound, origin: O) {
        if !self.known.insert(bound) {
            return;
        }
        self.changes.push(Change::Bound(bound));
        let fact = Fact { ty: bound.ty, origin };
        if types.system == System::Java && bound.side == Side::Upper {
            for &other in &self.unknowns[bound.unknown.0 as usize].upper {
                for (ours, theirs) in java::shared_arguments(types, fact.ty, other.ty) {
                    let (ours, theirs) = (Fact { ty: ours, ..fact }, Fact { ty: theirs, ..other });
                    self.pairs.extend([(bound.unknown, ours, theirs), (bound.unknown, theirs, ours)]);
                }
            }
        }
        // Two bare unknowns need no comparing: other bounds travel along both links anyway.
        let is_bare = |fact: &Fact<O>| matches!(types.kind(fact.ty), Type::Unknown(_));
        let matters = |other: &&Fact<O>| other.ty != fact.ty && !(is_bare(other) && is_bare(&fact));
        let unknown = &mut self.unknowns[bound.unknown.0 as usize];
        if bound.side == Side::Lower {
            self.pairs.extend(unknown.upper.iter().filter(matters).map(|&upper| (bound.unknown, fact, upper)));
            unknown.lower.push(fact);
        } else {
            self.pairs.extend(unknown.lower.iter().filter(matters).map(|&lower| (bound.unknown, lower, fact)));
            unknown.upper.push(fact);
        }
    }

    fn compare_pairs(&mut self, types: &mut Types) -> Result<(), Conflict<O>> {
        while let Some((unknown, lower, upper)) = self.pairs.pop_front() {
            let (sub, sup) = (self.apply(types, lower.ty), self.apply(types, upper.ty));
            let blame = Conflict::Bounds { param: self.param(unknown), lower, upper };

            let formula = if types.spend() { types.reduce(sub, sup) } else { Formula::False };
            // Java lets a raw type meet a bound by unchecked conversion.
            if formula == Formula::False && !types.is_exhausted() && types.is_unchecked_subtype(sub, sup) {
                self.unchecked_pairs += u64::from(!types.is_reifiable(sup));
                continue;
            }
            // What follows from two bounds is owed to the one that names an actual type.
            let is_passed_down =
                !types.is_proper(sub) && (types.is_proper(sup) || matches!(types.kind(sub), Type::Unknown(_)));
            let origin = if is_passed_down { upper.origin } else { lower.origin };
            // Pairs left waiting would be blamed on the next constraint, which may be another statement's.
            self.assume(types, &formula, origin, blame).inspect_err(|_| self.pairs.clear())?;
        }
        Ok(())
    }

    fn close(&mut self, types: &mut Types, var: VarId) -> Option<TypeId> {
        if let Some(&twin) = self.closed.get(&var) {
            return Some(twin);
        }
        let ty = types.var(var);
        let (wildcard, param) = types.var_def(var).source.filter(|_| self.unsolved_in(types, ty).is_empty())?;
        let wildcard = self.apply(types, wildcard);
        let twin = types.capture_var(wildcard, param, false);
        let twin_type = types.var(twin);
        self.closed.insert(var, twin_type);
        self.changes.push(Change::Closed(var));
        let (upper, lower) = (self.apply(types, types.upper(var)), self.apply(types, types.lower(var)));
        types.set_bounds(twin, upper, lower);
        Some(twin_type)
    }
}
