//! The join is the least upper bound among the types without unions (thesis §5.1.5).

use crate::subtyping::pairs;
use crate::world::{Forms, World};
use crate::{Tally, try_law};
use jl5_typeck::calculus::TypeId;

/// Checks that some joins are upper bounds, and gives them with their operands.
fn joins(world: &mut World, tally: &mut Tally, pool: &[TypeId]) -> Vec<[TypeId; 3]> {
    let mut operands: Vec<_> = pairs(pool).collect();
    world.random.thin(&mut operands, 25);
    let joins = operands.into_iter().map(|(a, b)| {
        let joined = world.types.join(a, b);
        let is_above = world.types.is_subtype(a, joined) && world.types.is_subtype(b, joined);
        tally.check("upper bounds", is_above, || show(world, [a, b, joined]));
        [a, b, joined]
    });
    joins.collect()
}

fn show(world: &World, [a, b, joined]: [TypeId; 3]) -> String {
    format!("join({}, {}) = {}", world.show(a), world.show(b), world.show(joined))
}

#[test]
fn is_an_upper_bound() {
    try_law(40, Forms::All, &["upper bounds"], |world, tally| {
        let pool = world.pool(20, &[]);
        joins(world, tally, &pool);
    });
}

#[test]
fn is_least() {
    try_law(40, Forms::NoUnions, &["rivals"], |world, tally| {
        let pool = world.pool(30, &[]);
        for join @ [a, b, joined] in joins(world, tally, &pool) {
            let nearby: Vec<TypeId> = (0..20)
                .map(|round| (0..=round % 3).fold([a, b][round % 2], |ty, _| world.relative(ty, TypeId::OBJECT)))
                .collect();
            for &rival in pool.iter().chain(&nearby).filter(|&&rival| rival != TypeId::OBJECT) {
                if world.types.is_subtype(a, rival) && world.types.is_subtype(b, rival) && world.is_type(rival) {
                    let is_below = world.types.is_subtype(joined, rival);
                    tally.check("rivals", is_below, || {
                        format!("{}, not below {}", show(world, join), world.show(rival))
                    });
                }
            }
        }
    });
}
