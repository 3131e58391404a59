//! Removes the instructions and block parameters whose values nothing needs.

use super::analysis::Hierarchy;
use super::work::{Work, incoming, retain_params};
use crate::ir::{Body, Code, Graph, Native, Op, Value};

/// An unused array longer than this is still made, since the program may mean to fill the heap.
const MAX_REMOVED_LENGTH: i32 = 1024;

pub(super) fn run(work: &mut Work) -> bool {
    let graph = Graph::new(&work.code);
    let (code, definitions) = (&work.code, work.definitions(&graph));
    let mut params = work.value_table(None);
    let mut pending: Vec<Value> = Vec::new();
    for &id in &graph.order[1..] {
        let block = &code.blocks[id];
        block.params.iter().enumerate().for_each(|(index, &param)| params[param] = Some((id, index)));
        pending.extend(block.terminator.operand());
        for inst in block.insts.iter().filter(|inst| !is_removable(work, &inst.op)) {
            inst.op.for_each_operand(|value| pending.push(value));
            pending.extend(inst.result);
        }
    }
    let mut needed = work.value_table(false);
    while let Some(value) = pending.pop() {
        if std::mem::replace(&mut needed[value], true) {
            continue;
        }
        if let Some((block, index)) = params[value] {
            let edges = incoming(code, &graph, block);
            pending.extend(edges.filter_map(|(edge, skipped)| Some(edge.args[index.checked_sub(skipped)?])));
        } else if let Some(op) = definitions.op(code, value) {
            op.for_each_operand(|value| pending.push(value));
        }
    }
    let before = work.size();
    for &id in graph.order.iter().filter(|&&id| id != Code::ENTRY) {
        let mut insts = std::mem::take(&mut work.code.blocks[id].insts);
        insts.retain(|inst| inst.result.map_or_else(|| !is_removable(work, &inst.op), |result| needed[result]));
        work.code.blocks[id].insts = insts;
    }
    retain_params(&mut work.code, &graph, |param| needed[param]);
    work.size() != before
}

/// Whether the instruction gives the same result for the same operands, and does nothing else.
pub(super) fn is_pure(work: &Work, op: &Op) -> bool {
    match *op {
        Op::Call(callee, _) => matches!(work.program.functions[callee].body, Body::Native(Native::Intrinsic(_))),
        _ => matches!(
            op,
            Op::Const(_)
                | Op::Neg(_)
                | Op::Binary(..)
                | Op::Compare(..)
                | Op::Convert(..)
                | Op::Select { .. }
                | Op::Refine(..)
                | Op::InstanceOf(..)
                | Op::HasClass(..)
                | Op::ArrayLength(_)
        ),
    }
}

fn is_removable(work: &Work, op: &Op) -> bool {
    match *op {
        Op::New(_) | Op::GetField(..) | Op::GetStatic(_) | Op::GetElement { .. } => true,
        Op::NewArray(_, length) => work.int_of(length).is_some_and(|length| (0..=MAX_REMOVED_LENGTH).contains(&length)),
        Op::Call(callee, _) if Hierarchy::boxed_field(work.program, callee).is_some() => true,
        _ => is_pure(work, op),
    }
}
