//! Moves an allocation, with the stores that fill it, to the only part of the function that needs the object.
//!
//! Invariant: it never moves into a loop, so every use still sees one and the same object.

use rustc_hash::FxHashMap;

use super::analysis::{Flow, Hierarchy, Loops, Weights};
use super::work::Work;
use crate::ir::{Block, Inst, Op, Value};

/// An allocation moves only to a block that has less than this share of its own block's weight.
const MAX_SHARE: f64 = 0.7;

pub(super) fn run(work: &mut Work) -> bool {
    let flow = Flow::new(&work.code);
    let mut homes = FxHashMap::default();
    for &id in &flow.graph.order {
        let made = work.code.blocks[id].insts.iter().filter(|inst| allocates(work, &inst.op));
        homes.extend(made.filter_map(|inst| Some((inst.result?, id))));
    }
    if homes.is_empty() {
        return false;
    }
    let loops = Loops::new(&work.code, &flow);
    let weights = Weights::new(&work.code, &flow, &loops);
    let mut targets = users(work, &flow, &homes);
    targets.retain(|object, &mut target| {
        let home = homes[object];
        weights.blocks[target] < weights.blocks[home] * MAX_SHARE
            && loops.around(target).next().is_none_or(|index| loops.contains(index, home))
            && work.code.blocks[target].handler.is_none()
    });
    let mut moved = FxHashMap::<Block, Vec<Inst>>::default();
    for &id in &flow.graph.order {
        work.code.blocks[id].insts.retain(|inst| {
            let object = if let Op::SetField { object, .. } = inst.op { Some(object) } else { inst.result };
            let target = object.filter(|object| homes.get(object) == Some(&id)).and_then(|object| targets.get(&object));
            target.inspect(|&&target| moved.entry(target).or_default().push(inst.clone())).is_none()
        });
    }
    for (target, insts) in moved {
        work.code.blocks[target].insts.splice(..0, insts);
    }
    !targets.is_empty()
}

fn allocates(work: &Work, op: &Op) -> bool {
    match *op {
        Op::Call(callee, _) => Hierarchy::boxed_field(work.program, callee).is_some(),
        _ => matches!(op, Op::New(_)),
    }
}

/// For each object, the last block that dominates its uses, stores into it in its own block aside.
fn users(work: &Work, flow: &Flow, homes: &FxHashMap<Value, Block>) -> FxHashMap<Value, Block> {
    let mut users = FxHashMap::default();
    for &id in &flow.graph.order {
        let mut note = |value: Value| {
            if homes.contains_key(&value) {
                users.entry(value).and_modify(|user| *user = flow.common_dominator(*user, id)).or_insert(id);
            }
        };
        let block = &work.code.blocks[id];
        for inst in &block.insts {
            match inst.op {
                Op::SetField { object, value, .. } if homes.get(&object) == Some(&id) => note(value),
                _ => inst.op.for_each_operand(&mut note),
            }
        }
        block.edges().flat_map(|edge| &edge.args).copied().chain(block.terminator.operand()).for_each(note);
    }
    users
}
