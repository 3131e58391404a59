//! Formulas say what subtyping says, and the solver finds the answers that brute force finds.

use crate::subtyping::pairs;
use crate::try_law;
use crate::world::{Forms, World};
use jl5_typeck::calculus::{Formula, Side, Solver, Subst, Type, TypeId, Types, UnknownId, VarId};

type Goal = (TypeId, TypeId);

/// `ty` with a value for each unknown.
pub fn with_values(types: &mut Types, ty: TypeId, values: &[TypeId]) -> TypeId {
    match types.kind(ty) {
        Type::Unknown(unknown) => values[unknown.0 as usize],
        _ => types.map_components(ty, |types, component| with_values(types, component, values)),
    }
}

fn is_satisfied(types: &mut Types, formula: &Formula, values: &[TypeId]) -> bool {
    let decided = formula.map(&mut |bound| {
        let (value, ty) = (values[bound.unknown.0 as usize], with_values(types, bound.ty, values));
        if bound.side == Side::Lower { types.is_subtype(ty, value) } else { types.is_subtype(value, ty) }.into()
    });
    decided == Formula::True
}

/// Whether an unknown inside an intersection stands for a union. No bound can say "part of it lies here,
/// and the rest there".
fn needs_distribution(world: &World, sub: TypeId, sup: TypeId, values: &[TypeId]) -> bool {
    let is_union = |types: &Types, value| match types.kind(value) {
        Type::Var(var) => types.disjuncts(types.upper(var)).len() > 1,
        _ => types.conjuncts(value).iter().any(|&part| types.disjuncts(part).len() > 1),
    };
    let is_split = |types: &Types, part| match types.kind(part) {
        Type::Unknown(unknown) => is_union(types, values[unknown.0 as usize]),
        _ => false,
    };
    let has_split = |types: &Types, part| types.conjuncts(part).len() > 1 && world.has_part(part, &is_split);
    world.has_part(sub, &has_split) || world.has_part(sup, &has_split)
}

/// Whether a wildcard stands for a parameter that occurs in its own bound. The capture has ever closer
/// supertypes that do not name it, and a formula keeps just one.
fn has_recursive_capture(types: &Types, ty: TypeId) -> bool {
    let params = types.class_of(ty).map(|class| types.class_def(class).params.clone()).unwrap_or_default();
    params.iter().zip(types.args(ty)).any(|(&param, arg)| {
        let bounds = [types.upper(param), types.lower(param)];
        types.is_wildcard(arg) && bounds.iter().any(|&bound| types.mentions(bound, &|var| var == param))
    })
}

#[test]
fn formulas_characterise_subtyping() {
    try_law(60, Forms::All, &["satisfied", "not satisfied"], |world, tally| {
        let params = world.variables(&["P", "Q"], 0);
        let unknowns = Subst::new(&params, &[0, 1].map(|id| world.types.unknown(UnknownId(id))));
        let (open, pool) = (world.pool(20, &params), world.pool(15, &[]));
        for _ in 0..25 {
            let (one, other) = (world.random.pick(&open), world.random.pick(&open));
            let planted = [world.random.pick(&pool), world.random.pick(&pool)];
            let instance = world.types.subst(one, &Subst::new(&params, &planted));
            let near = world.relative(instance, other);
            let (sub, sup) = world.random.pick(&[(one, other), (one, near), (near, one), (instance, one)]);
            let [sub, sup] = [sub, sup].map(|side| world.types.subst(side, &unknowns));
            if world.types.is_proper(sub) && world.types.is_proper(sup) {
                continue;
            }
            let formula = world.types.reduce(sub, sup);
            for round in 0..8 {
                let values = planted.map(|value| if round == 0 { value } else { world.random.pick(&pool) });
                let [low, high] = [sub, sup].map(|side| with_values(&mut world.types, side, &values));
                if !world.is_type(low) || !world.is_type(high) {
                    continue;
                }
                let holds = world.types.is_subtype(low, high);
                let is_satisfied = is_satisfied(&mut world.types, &formula, &values);
                let example =
                    || format!("{} <: {} with {}", world.show(sub), world.show(sup), world.types.show_list(&values));
                match is_satisfied {
                    true => tally.check("satisfied", holds, example),
                    false if holds && needs_distribution(world, sub, sup, &values) => {
                        tally.count("missed, since DIST splits the value of an unknown")
                    }
                    false if holds && [sub, sup].iter().any(|&side| world.has_part(side, &has_recursive_capture)) => {
                        tally.count("missed, since a capture is bounded by itself")
                    }
                    false => tally.check("not satisfied", !holds, example),
                }
            }
        }
    });
}

/// A generic call: its parameters, and the goals from its arguments and its expected type.
struct Call {
    params: Vec<VarId>,
    goals: Vec<Goal>,
}

impl Call {
    /// Mostly a call that `planted` answers, or nearly does.
    fn draw(world: &mut World, params: &[VarId], open: &[TypeId], pool: &[TypeId], planted: &[TypeId]) -> Call {
        let goals = (0..1 + world.random.below(3)).map(|index| {
            let (declared, is_result) = (world.random.pick(open), index == 1);
            let instance = world.types.subst(declared, &Subst::new(params, planted));
            let other = world.random.pick(pool);
            let mut actuals = [&[instance, world.relative(instance, other)], pool].concat();
            let goal = |declared, actual| if is_result { (declared, actual) } else { (actual, declared) };
            actuals.retain(|&actual| {
                let (sub, sup) = goal(instance, actual);
                actual != TypeId::NULL && world.types.is_subtype(sub, sup) && world.is_type(actual)
            });
            let is_wild = actuals.is_empty() || world.random.chance(10);
            goal(declared, if is_wild { other } else { world.random.pick(&actuals) })
        });
        Call { params: params.to_vec(), goals: goals.collect() }
    }

    fn infer(&self, types: &mut Types) -> Option<Vec<TypeId>> {
        let mut solver = Solver::<()>::default();
        let unknowns = solver.fresh(types, &self.params);
        let subst = Subst::new(&self.params, &unknowns);
        solver.declare_bounds(types, &self.params, &subst, |_| ()).ok()?;
        for &(sub, sup) in &self.goals {
            let (sub, sup) = (types.subst(sub, &subst), types.subst(sup, &subst));
            solver.constrain(types, sub, sup, ()).ok()?;
        }
        let ids: Vec<UnknownId> = (0..unknowns.len() as u32).map(UnknownId).collect();
        solver.solve(types, &ids).ok()?;
        ids.into_iter().map(|id| solver.value(id)).collect()
    }

    fn instances(&self, types: &mut Types, args: &[TypeId]) -> Vec<Goal> {
        let subst = Subst::new(&self.params, args);
        self.goals.iter().map(|&(sub, sup)| (types.subst(sub, &subst), types.subst(sup, &subst))).collect()
    }

    fn is_answer(&self, types: &mut Types, args: &[TypeId]) -> bool {
        types.check_bounds(args, &self.params, &Subst::default()).is_ok()
            && self.instances(types, args).into_iter().all(|(sub, sup)| types.is_subtype(sub, sup))
    }

    fn show(&self, world: &World, args: &[TypeId]) -> String {
        let goals: Vec<String> =
            self.goals.iter().map(|&(sub, sup)| format!("{} <: {}", world.show(sub), world.show(sup))).collect();
        format!("{} {} with {}", world.show_vars(&self.params), goals.join(", "), world.types.show_list(args))
    }
}

#[test]
fn inference_is_sound_and_complete() {
    try_law(60, Forms::Checked, &["answers", "refusals"], |world, tally| {
        let params = world.variables(&["P", "Q"], 30);
        let (mut open, pool) = (world.pool(20, &params), world.pool(12, &[]));
        open.retain(|&ty| world.types.mentions(ty, &|var| params.contains(&var)));
        let mut choices: Vec<_> = pairs(&pool).chain(pool.iter().map(|&ty| (ty, ty))).map(|(p, q)| [p, q]).collect();
        choices.retain(|args| world.types.check_bounds(args, &params, &Subst::default()).is_ok());
        for _ in 0..if choices.is_empty() { 0 } else { 12 } {
            let planted = world.random.pick(&choices);
            let call = Call::draw(world, &params, &open, &pool, &planted);
            if let Some(args) = call.infer(&mut world.types) {
                tally.check("answers", call.is_answer(&mut world.types, &args), || call.show(world, &args));
                continue;
            }
            let missed = choices.iter().find(|args| call.is_answer(&mut world.types, *args));
            tally.check("refusals", missed.is_none(), || call.show(world, missed.unwrap()));
        }
    });
}
