//! Keeps boxed numbers out of the heap where paths meet.
//!
//! A block parameter that is only ever given boxes gets a twin that carries the number. The boxes are then
//! dead unless something else needs them.

use rustc_hash::FxHashMap;

use super::analysis::Hierarchy;
use super::work::{Renames, Work, incoming};
use crate::ir::{Block, FieldId, Graph, Inst, Op, Value};

/// The field of a box, and the number in it.
type Boxes = FxHashMap<Value, (FieldId, Value)>;

pub(super) fn run(work: &mut Work) -> bool {
    let graph = Graph::new(&work.code);
    let insts = graph.order.iter().flat_map(|&id| &work.code.blocks[id].insts);
    let boxes: Boxes = insts.filter_map(|inst| Some((inst.result?, boxing(work, inst)?))).collect();
    !boxes.is_empty() && unbox_params(work, &graph, boxes)
}

fn boxing(work: &Work, inst: &Inst) -> Option<(FieldId, Value)> {
    let Op::Call(callee, args) = &inst.op else { return None };
    Hierarchy::boxed_field(work.program, *callee).map(|field| (field, args[0]))
}

/// The parameters, in order, that are only given boxes of one class or other such parameters.
fn boxed_params(work: &Work, graph: &Graph, boxes: &Boxes) -> Vec<(Block, usize, FieldId)> {
    let args = |id: Block, index: usize| {
        incoming(&work.code, graph, id).map(move |(edge, skipped)| index.checked_sub(skipped).map(|at| edge.args[at]))
    };
    let mut fields: FxHashMap<Value, FieldId> = boxes.iter().map(|(&value, &(field, _))| (value, field)).collect();
    let mut params = Vec::new();
    for &id in &graph.order[1..] {
        for (index, &param) in work.code.blocks[id].params.iter().enumerate() {
            if let Some(field) = args(id, index).find_map(|arg| fields.get(&arg?).copied()) {
                fields.insert(param, field);
                params.push((id, index, field));
            }
        }
    }
    loop {
        let count = params.len();
        params.retain(|&(id, index, field)| {
            let holds = args(id, index).all(|arg| arg.and_then(|arg| fields.get(&arg)) == Some(&field));
            holds || fields.remove(&work.code.blocks[id].params[index]).is_none()
        });
        if params.len() == count {
            return params;
        }
    }
}

fn unbox_params(work: &mut Work, graph: &Graph, mut boxes: Boxes) -> bool {
    let params = boxed_params(work, graph, &boxes);
    for &(id, index, field) in &params {
        let twin = work.code.values.push(work.program.fields[field].ty);
        boxes.insert(work.code.blocks[id].params[index], (field, twin));
    }
    let (mut renames, mut origins, mut changed) = (Renames::default(), Renames::default(), false);
    for &id in &graph.order {
        work.code.blocks[id].insts.retain_mut(|inst| {
            let (Op::GetField(object, _) | Op::NullCheck(object, _) | Op::Cast(object, _) | Op::Refine(object, _)) =
                inst.op
            else {
                return true;
            };
            let Some(&(field, number)) = boxes.get(&origins.get(object)) else { return true };
            let wrapper = work.program.class_type(work.program.fields[field].class);
            match (&inst.op, inst.result) {
                (&Op::GetField(_, read), Some(result)) if read == field => _ = renames.set(result, Some(number)),
                (Op::NullCheck(..), _) => {}
                (&Op::Cast(_, ty) | &Op::Refine(_, ty), Some(result)) if work.program.is_subtype(wrapper, ty) => {
                    inst.op = Op::Refine(object, ty);
                    origins.set(result, Some(object));
                    return true;
                }
                _ => return true,
            }
            changed = true;
            false
        });
    }
    if renames.is_empty() {
        return changed;
    }
    for (id, index, _) in params {
        let params = &mut work.code.blocks[id].params;
        let from_end = params.len() - index;
        params.push(boxes[&params[index]].1);
        for from in graph.predecessors[id].chunk_by(|a, b| a == b) {
            for edge in work.code.blocks[from[0]].edges_mut().filter(|edge| edge.target == id) {
                edge.args.push(boxes[&edge.args[edge.args.len() - from_end]].1);
            }
        }
    }
    renames.apply(&mut work.code);
    true
}
