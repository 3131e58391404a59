//! Unification against brute force: the solutions are exactly the instances of the unifiers.

use crate::inference::with_values;
use crate::world::{Forms, World};
use crate::{Tally, try_law};
use jl5_typeck::calculus::unify::{Constraint, Exhausted, FiniteClosure, Pair, Relation, Unification, Unifier};
use jl5_typeck::calculus::{Type, TypeId, Types, UnknownId, WORK_BUDGET};
use std::collections::HashMap;

struct Problem {
    constraints: Vec<Constraint>,
    unknowns: Vec<TypeId>,
}

/// The values that matching has found for a unifier's open variables.
type Instance = HashMap<UnknownId, TypeId>;

impl Problem {
    fn draw(world: &mut World) -> Problem {
        let unknowns: Vec<TypeId> =
            (0..=world.random.below(2) as u32).map(|id| world.types.unknown(UnknownId(id))).collect();
        let mut constraints = Vec::new();
        let wanted = world.random.pick(&[1, 1, 2, 2, 3]);
        while constraints.len() < wanted {
            let sub = world.any_type(2, &unknowns);
            let sup = match world.types.class_of(sub) {
                Some(class) if world.random.chance(75) => {
                    let ancestor = world.random.pick(&world.types.ancestors(class));
                    world.instance(ancestor, 1, &unknowns, 60)
                }
                Some(_) => world.random.pick(&unknowns),
                None => world.any_type(2, &unknowns),
            };
            let parts = [world.parts(sub), world.parts(sup)].concat();
            let is_open = parts.iter().any(|part| unknowns.contains(part)) && sup != TypeId::OBJECT;
            if is_open && parts.into_iter().all(|part| !world.types.is_proper(part) || world.types.is_well_formed(part))
            {
                constraints.push(Constraint { sub, sup });
            }
        }
        Problem { constraints, unknowns }
    }

    fn unifiers(&self, world: &mut World) -> Result<Vec<Unifier>, Exhausted> {
        let types = &mut world.types;
        let closure = FiniteClosure::new(types, &world.classes);
        types.refuel(WORK_BUDGET / 10);
        let mut search = Unification::new(types, closure, &self.constraints, self.unknowns.len() as u32);
        let found = std::iter::from_fn(|| search.next(types).transpose()).collect();
        types.refuel(u32::MAX);
        found
    }

    fn sides(&self) -> impl Iterator<Item = TypeId> {
        self.constraints.iter().flat_map(|constraint| [constraint.sub, constraint.sup])
    }

    fn is_solution(&self, world: &mut World, values: &[TypeId]) -> bool {
        self.constraints.iter().all(|constraint| {
            let [sub, sup] = [constraint.sub, constraint.sup].map(|side| with_values(&mut world.types, side, values));
            is_simple_type(world, sub) && is_simple_type(world, sup) && world.types.is_subtype(sub, sup)
        })
    }

    /// Whether the solution leans on a wildcard that has a second spelling.
    fn is_respelled(&self, world: &mut World, values: &[TypeId]) -> bool {
        let mut written: Vec<TypeId> = self.sides().map(|side| with_values(&mut world.types, side, values)).collect();
        let collapses = written.iter().flat_map(|&ty| world.parts(ty)).collect::<Vec<_>>();
        written.extend(world.classes.iter().flat_map(|&class| world.types.class_def(class).supertypes.to_vec()));
        let arguments = written.iter().flat_map(|&ty| world.parts(ty).split_off(1)).collect::<Vec<_>>();
        collapses
            .into_iter()
            .any(|ty| has_wildcard(&mut world.types, ty, |types, _, upper, lower| types.is_subtype(upper, lower)))
            || arguments.into_iter().any(|ty| {
                has_wildcard(&mut world.types, ty, |types, written, upper, lower| {
                    let captured = types.wildcard(upper, lower);
                    captured != written
                })
            })
    }

    /// Compares the unifiers with brute force, and also tries their own plainest instances.
    fn compare(&self, world: &mut World, tally: &mut Tally, unifiers: &[Unifier]) {
        let plain = extended_types(world, 0);
        let values = [plain.clone(), extended_types(world, if self.unknowns.len() == 1 { 25 } else { 2 })].concat();
        let mut all: Vec<Vec<TypeId>> = vec![Vec::new()];
        for _ in &self.unknowns {
            all = all.iter().flat_map(|first| values.iter().map(|&last| [&first[..], &[last]].concat())).collect();
        }
        for unifier in unifiers.iter().take(50) {
            let open: Vec<TypeId> = (0..100).map(|_| world.random.pick(&plain)).collect();
            let own: Vec<TypeId> = self.patterns(unifier).map(|ty| with_values(&mut world.types, ty, &open)).collect();
            if own.iter().all(|&value| is_argument(world, value)) {
                all.push(own);
            }
        }
        for values in all {
            let verdicts: Vec<Option<bool>> =
                unifiers.iter().map(|one| self.covers(&mut world.types, one, &values)).collect();
            let is_solution = self.is_solution(world, &values);
            let is_missed = is_solution && verdicts.iter().all(|&verdict| verdict == Some(false));
            if is_missed && self.is_respelled(world, &values) {
                tally.count("solutions missed through a second spelling");
            } else if is_solution {
                tally.check("solutions", !is_missed, || self.show(world, &values));
            } else {
                tally.check("non-solutions", !verdicts.contains(&Some(true)), || self.show(world, &values));
            }
        }
    }

    fn patterns(&self, unifier: &Unifier) -> impl Iterator<Item = TypeId> {
        self.unknowns.iter().zip(0..).map(|(&bare, id)| {
            unifier.bindings.iter().find(|(unknown, _)| unknown.0 == id).map_or(bare, |&(_, value)| value)
        })
    }

    /// Whether `values` are an instance of `unifier`. Nothing if that depends on a capture.
    fn covers(&self, types: &mut Types, unifier: &Unifier, values: &[TypeId]) -> Option<bool> {
        let mut instance = Instance::new();
        let fits =
            self.patterns(unifier).zip(values).all(|(pattern, &value)| matches(types, pattern, value, &mut instance));
        if !fits || unifier.simple.iter().any(|open| types.is_wildcard(instance[open])) {
            return Some(false);
        }
        let last = instance.keys().map(|open| open.0).max().unwrap_or_default();
        let open: Vec<TypeId> =
            (0..=last).map(|id| instance.get(&UnknownId(id)).copied().unwrap_or(TypeId::NULL)).collect();
        let mut verdict = Some(true);
        for &Pair { left, relation, right } in &unifier.remaining {
            let [left, right] = [left, right].map(|side| with_values(types, side, &open));
            if types.mentions(left, &|_| true) || types.mentions(right, &|_| true) {
                verdict = None;
            } else if !holds(types, left, relation, right) {
                return Some(false);
            }
        }
        verdict
    }

    fn show(&self, world: &World, values: &[TypeId]) -> String {
        let show =
            |constraint: &Constraint| format!("'{} <: {}'", world.show(constraint.sub), world.show(constraint.sup));
        format!(
            "{} with {}",
            self.constraints.iter().map(show).collect::<Vec<_>>().join(" "),
            world.types.show_list(values)
        )
    }
}

/// Whether a wildcard argument of `ty` passes `test`, given the bounds of its capture.
fn has_wildcard(types: &mut Types, ty: TypeId, test: fn(&mut Types, TypeId, TypeId, TypeId) -> bool) -> bool {
    let captured = types.capture(ty);
    types.args(ty).into_iter().zip(types.args(captured)).any(|(written, arg)| match types.kind(arg) {
        Type::Var(var) => test(types, written, types.upper(var), types.lower(var)),
        _ => false,
    })
}

fn holds(types: &mut Types, left: TypeId, relation: Relation, right: TypeId) -> bool {
    let bounds = |types: &Types, arg| match types.kind(arg) {
        Type::Wildcard { upper, lower } => (upper, lower),
        _ => (arg, arg),
    };
    let ((own_upper, own_lower), (upper, lower)) = (bounds(types, left), bounds(types, right));
    match relation {
        Relation::Subtype => types.is_subtype(left, right),
        Relation::Argument => types.is_subtype(own_upper, upper) && types.is_subtype(lower, own_lower),
        Relation::Equal => panic!("an equation is left unsolved"),
    }
}

fn matches(types: &mut Types, pattern: TypeId, value: TypeId, instance: &mut Instance) -> bool {
    match (types.kind(pattern), types.kind(value)) {
        (Type::Unknown(open), _) => value != TypeId::NULL && *instance.entry(open).or_insert(value) == value,
        _ if types.is_proper(pattern) => pattern == value,
        _ => {
            let mut inner = types.components(pattern).into_iter().zip(types.components(value));
            types.class_of(pattern) == types.class_of(value)
                && types.is_wildcard(pattern) == types.is_wildcard(value)
                && inner.all(|(pattern, value)| matches(types, pattern, value, instance))
        }
    }
}

/// Well-formed, with wildcards as arguments of classes only.
fn is_simple_type(world: &mut World, ty: TypeId) -> bool {
    !world.types.is_wildcard(ty) && is_argument(world, ty)
}

fn is_argument(world: &mut World, ty: TypeId) -> bool {
    let has_wild_bound = |types: &Types, part| {
        types.is_wildcard(part) && types.components(part).iter().any(|&bound| types.is_wildcard(bound))
    };
    !world.has_part(ty, &has_wild_bound) && world.types.is_well_formed(ty)
}

/// All types without arguments, or else this many with them; each also under both kinds of wildcard.
fn extended_types(world: &mut World, generic: usize) -> Vec<TypeId> {
    let mut simple = Vec::new();
    for class in world.classes.clone() {
        let is_plain = world.types.class_def(class).params.is_empty();
        let count = if is_plain { usize::from(generic == 0) } else { generic };
        simple.extend((0..count).map(|_| world.instance(class, 1, &[], 50)));
    }
    simple.extend((generic == 0).then_some(TypeId::OBJECT));
    simple.sort();
    simple.dedup();
    simple.retain(|&ty| world.types.is_well_formed(ty));
    let forms = |ty| [ty, world.types.wildcard(ty, TypeId::NULL), world.types.wildcard(TypeId::OBJECT, ty)];
    simple.into_iter().flat_map(forms).collect()
}

#[test]
fn unifiers_are_sound_and_complete() {
    try_law(40, Forms::Simple, &["solutions", "non-solutions"], |world, tally| {
        for _ in 0..4 {
            let problem = Problem::draw(world);
            tally.count("problems");
            match problem.unifiers(world) {
                Ok(unifiers) => problem.compare(world, tally, &unifiers),
                Err(Exhausted) => tally.count("problems on which the budget ran out"),
            }
        }
    });
}

#[test]
fn the_comparison_notices_a_lost_and_a_false_unifier() {
    let world = &mut World::new(0, Forms::Simple);
    let (unknown, class) = (world.types.unknown(UnknownId(0)), world.types.raw(world.classes[0]));
    let problem = Problem { constraints: vec![Constraint { sub: unknown, sup: class }], unknowns: vec![unknown] };
    let right = problem.unifiers(world).unwrap();
    let mut complaints = |unifiers: &[Unifier]| {
        let mut tally = Tally::default();
        problem.compare(world, &mut tally, unifiers);
        tally.broken.concat()
    };
    assert_eq!(complaints(&right), "");
    let lost: Vec<Unifier> = right.iter().filter(|unifier| unifier.bindings[0].1 != class).cloned().collect();
    assert_eq!(complaints(&lost), "solutions: 'u0 <: A' with A");
    let wrong = Unifier { bindings: vec![(UnknownId(0), TypeId::OBJECT)], ..Unifier::default() };
    assert!(complaints(&[right, vec![wrong]].concat()).starts_with("non-solutions: 'u0 <: A' with Object"));
}
