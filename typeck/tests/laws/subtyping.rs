//! Subtyping is a preorder, survives substitution, and is what the declarative rules derive.

use crate::declarative::Derivations;
use crate::try_law;
use crate::world::{Forms, World};
use jl5_typeck::calculus::{Subst, Type, TypeId, Types};

/// The same type in other words, so that equality of ids cannot answer for the rules.
fn respelled(types: &mut Types, ty: TypeId) -> TypeId {
    let ty = types.map_components(ty, respelled);
    match types.kind(ty) {
        Type::Intersection(parts) => types.intersection(types.list(parts).into_iter().rev()),
        Type::Union(members) => types.union(types.list(members).into_iter().rev()),
        Type::Class(_, args) if args.is_empty() && ty != TypeId::OBJECT => types.intersection([TypeId::OBJECT, ty]),
        Type::Var(_) => types.union([TypeId::NULL, ty]),
        _ => ty,
    }
}

pub fn pairs(pool: &[TypeId]) -> impl Iterator<Item = (TypeId, TypeId)> {
    pool.iter().flat_map(move |&a| pool.iter().map(move |&b| (a, b))).filter(|(a, b)| a != b)
}

fn goal(world: &World, sub: TypeId, sup: TypeId) -> String {
    format!("{} <: {}", world.show(sub), world.show(sup))
}

#[test]
fn is_reflexive() {
    try_law(60, Forms::All, &["equivalent"], |world, tally| {
        for ty in world.pool(25, &[]) {
            let same = respelled(&mut world.types, ty);
            tally.check("equivalent", world.types.is_equivalent(ty, same), || goal(world, ty, same));
        }
    });
}

#[test]
fn is_transitive() {
    try_law(60, Forms::All, &["chains"], |world, tally| {
        let pool = world.pool(30, &[]);
        let related: Vec<_> = pairs(&pool).filter(|&(sub, sup)| world.types.is_subtype(sub, sup)).collect();
        for &(low, middle) in related.iter().filter(|&&(low, _)| low != TypeId::NULL) {
            for &(_, high) in related.iter().filter(|&&(sub, high)| sub == middle && high != TypeId::OBJECT) {
                let holds = world.types.is_subtype(low, high);
                tally.check("chains", holds, || format!("{} <: {}", goal(world, low, middle), world.show(high)));
            }
        }
    });
}

#[test]
fn survives_substitution() {
    try_law(60, Forms::All, &["instances"], |world, tally| {
        let params = world.variables(&["P", "Q"], 40);
        let (open, values) = (world.pool(20, &params), world.pool(15, &[]));
        let mut related: Vec<_> = pairs(&open).filter(|&(sub, sup)| world.types.is_subtype(sub, sup)).collect();
        related.retain(|&(sub, sup)| sub != TypeId::NULL && sup != TypeId::OBJECT);
        let mut choices: Vec<_> = pairs(&values).map(|(p, q)| [p, q]).collect();
        choices.retain(|args| world.types.check_bounds(args, &params, &Subst::default()).is_ok());
        world.random.thin(&mut choices, 6);
        for args in choices {
            for &(sub, sup) in &related {
                let [low, high] = [sub, sup].map(|side| world.types.subst(side, &Subst::new(&params, &args)));
                tally.check("instances", world.types.is_subtype(low, high), || {
                    let (params, args) = (world.show_vars(&params), world.types.show_list(&args));
                    format!("{} with {params} = {args}", goal(world, sub, sup))
                });
            }
        }
    });
}

#[test]
fn agrees_with_the_declarative_rules() {
    try_law(60, Forms::All, &["derived", "not derived"], |world, tally| {
        let pool = world.pool(16, &[]);
        for roots in pool.chunks(8) {
            let derivations = Derivations::new(&mut world.types, roots);
            for (sub, sup) in pairs(roots) {
                let holds = world.types.is_subtype(sub, sup);
                match (derivations.holds(sub, sup), derivations.is_complete) {
                    (true, _) => tally.check("derived", holds, || goal(world, sub, sup)),
                    (false, true) => tally.check("not derived", !holds, || goal(world, sub, sup)),
                    (false, false) => tally.count("undecided, since the universe is too large"),
                }
            }
        }
    });
}

/// The other laws draw only well-formed types, so they would not notice if too few were.
#[test]
fn capture_respects_declared_bounds() {
    try_law(60, Forms::All, &["unbounded wildcards"], |world, tally| {
        for class in world.classes.clone() {
            let args = vec![TypeId::UNBOUNDED; world.types.class_def(class).params.len()];
            let ty = world.types.class(class, &args);
            tally.check("unbounded wildcards", world.types.is_well_formed(ty), || world.show(ty));
        }
    });
}
