//! The type whose members a union has lies between the union and its join.

use crate::try_law;
use crate::world::{Forms, World};
use jl5_typeck::calculus::{ThroughUnion, TypeId};

/// Two or three types. Most are instances of generic classes or arrays, since only there can uniting matter.
fn members(world: &mut World, pool: &[TypeId]) -> Vec<TypeId> {
    let (shared, roll) = (world.random.pick(&world.classes[3..]), world.random.below(10));
    let draw = |_| {
        let any = world.random.pick(pool);
        let member = match roll {
            0..4 => world.instance(shared, 1, pool, 30),
            4..7 => {
                let class = world.random.pick(&world.classes[3..]);
                world.instance(class, 1, pool, 30)
            }
            7 => world.types.array(any),
            _ => any,
        };
        if world.is_type(member) { member } else { any }
    };
    (0..2 + roll % 2).map(draw).collect()
}

#[test]
fn lies_between_the_members_and_their_join() {
    try_law(40, Forms::All, &["upper bounds", "below the join", "strictly below"], |world, tally| {
        let pool = world.pool(12, &[]);
        for _ in 0..15 {
            let members = members(world, &pool);
            let [joined, united] = [ThroughUnion::Joined, ThroughUnion::United].map(|through_union| {
                world.types.through_union = through_union;
                world.types.common_supertype(&members)
            });
            let is_above = members.iter().all(|&member| world.types.is_subtype(member, united));
            let is_below = world.types.is_subtype(united, joined);
            if is_below && !world.types.is_subtype(joined, united) {
                tally.count("strictly below");
            }
            let show = || {
                let members = world.types.show_list(&members);
                format!("{members} unite to {} and join to {}", world.show(united), world.show(joined))
            };
            tally.check("upper bounds", is_above, show);
            tally.check("below the join", is_below, show);
        }
    });
}
