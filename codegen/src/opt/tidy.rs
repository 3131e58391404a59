//! Simplifies the control-flow graph: drops idle handlers, empty blocks and parameters that merge one value,
//! and joins blocks that follow each other.
//!
//! Afterwards the blocks are all reachable, and in reverse postorder.

use super::work::{Renames, Work, incoming, retain_params};
use crate::ir::{BasicBlock, Block, Code, Edge, Graph, Id, Table, Terminator};

/// Keeps the work linear in a chain of empty blocks.
const MAX_HOPS: usize = 8;

pub(super) fn run(work: &mut Work) -> bool {
    let before = work.code.blocks.len();
    drop_idle_handlers(work);
    let graph = Graph::new(&work.code);
    drop_trivial_params(&mut work.code, &graph);
    skip_empty_blocks(work, &graph);
    let graph = Graph::new(&work.code);
    join_blocks(work, &graph);
    work.code.blocks.len() != before
}

fn can_throw(work: &Work, block: &BasicBlock) -> bool {
    matches!(block.terminator, Terminator::Throw(_)) || block.insts.iter().any(|inst| inst.op.may_throw(work.program))
}

fn drop_idle_handlers(work: &mut Work) {
    for id in work.code.blocks.ids() {
        if work.code.blocks[id].handler.is_some() && !can_throw(work, &work.code.blocks[id]) {
            work.code.blocks[id].handler = None;
        }
    }
}

fn drop_trivial_params(code: &mut Code, graph: &Graph) {
    let mut renames = Renames::default();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &id in &graph.order[1..] {
            for (index, &param) in code.blocks[id].params.iter().enumerate() {
                if renames.get(param) != param {
                    continue;
                }
                let args =
                    incoming(code, graph, id).map(|(edge, skipped)| Some(edge.args[index.checked_sub(skipped)?]));
                let mut others = args.map(|arg| arg.map(|arg| renames.get(arg))).filter(|&arg| arg != Some(param));
                if let Some(Some(first)) = others.next()
                    && others.all(|other| other == Some(first))
                {
                    renames.set(param, Some(first));
                    changed = true;
                }
            }
        }
    }
    if !renames.is_empty() {
        retain_params(code, graph, |param| renames.get(param) == param);
        renames.apply(code);
    }
}

fn skip_empty_blocks(work: &mut Work, graph: &Graph) {
    let uses = work.use_counts(graph);
    let code = &mut work.code;
    let is_passage = |(id, block): (Block, &BasicBlock)| match &block.terminator {
        Terminator::Jump(edge) if block.insts.is_empty() && graph.is_reachable(id) && !graph.is_loop_header(id) => {
            let passed = |param| edge.args.iter().filter(|&&arg| arg == param).count() as u32;
            block.params.iter().all(|&param| uses[param] == passed(param))
        }
        _ => false,
    };
    let passages: Table<Block, bool> = code.blocks.iter().map(is_passage).collect();
    for &id in graph.order.iter().rev() {
        let mut terminator = std::mem::replace(&mut code.blocks[id].terminator, Terminator::Unreachable);
        for edge in terminator.edges_mut() {
            for _ in 0..MAX_HOPS {
                let passage = &code.blocks[edge.target];
                let (true, Terminator::Jump(next)) = (passages[edge.target], &passage.terminator) else { break };
                let given = |arg| passage.params.iter().position(|&param| param == arg).map_or(arg, |at| edge.args[at]);
                *edge = Edge { target: next.target, args: next.args.iter().copied().map(given).collect() };
            }
        }
        code.blocks[id].terminator = match terminator {
            Terminator::Branch { then, otherwise, .. } if then == otherwise => Terminator::Jump(then),
            other => other,
        };
    }
}

fn join_blocks(work: &mut Work, graph: &Graph) {
    let mut renames = Renames::default();
    let mut numbers = work.block_table(Some(Code::ENTRY));
    let mut joined = Table::<Block, BasicBlock>::default();
    for &id in &graph.order {
        if numbers[id].is_none() {
            continue;
        }
        let mut block = std::mem::take(&mut work.code.blocks[id]);
        while let Terminator::Jump(edge) = &block.terminator
            && id != Code::ENTRY
            && graph.predecessors[edge.target].len() == 1
            && let next = &work.code.blocks[edge.target]
            && (next.handler == block.handler || next.handler.is_none() && !can_throw(work, next))
        {
            numbers[edge.target] = None;
            let next = std::mem::take(&mut work.code.blocks[edge.target]);
            next.params.iter().zip(&edge.args).for_each(|(&param, &arg)| _ = renames.set(param, Some(arg)));
            block.insts.extend(next.insts);
            (block.terminator, block.odds) = (next.terminator, next.odds);
        }
        numbers[id] = Some(joined.push(block));
    }
    let edges = joined.values_mut().flat_map(BasicBlock::edges_mut);
    edges.for_each(|edge| edge.target = numbers[edge.target].unwrap_or(Block::new(0)));
    work.code.blocks = joined;
    renames.apply(&mut work.code);
}
