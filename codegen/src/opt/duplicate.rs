//! Copies blocks, and restores SSA form afterwards.
//!
//! A copy defines the same values as its original, so until [`repair`] they act as variables.

use rustc_hash::FxHashMap;

use super::work::Work;
use crate::ir::{Block, Graph, Value, Var, Variables};

/// Edges among the blocks lead to copies in the copies. Returns the copy of each.
pub(super) fn copy_blocks(work: &mut Work, blocks: &[Block]) -> FxHashMap<Block, Block> {
    let all = &mut work.code.blocks;
    let copies: FxHashMap<Block, Block> = blocks.iter().map(|&id| (id, all.push(all[id].clone()))).collect();
    for &copy in copies.values() {
        all[copy].edges_mut().for_each(|edge| edge.target = copies.get(&edge.target).copied().unwrap_or(edge.target));
    }
    copies
}

/// Carries out each plan, which may copy blocks, and then restores SSA form. Returns whether there was any.
pub(super) fn reshape<Plan>(work: &mut Work, plans: Vec<Plan>, apply: impl Fn(&mut Work, Plan)) -> bool {
    if plans.is_empty() {
        return false;
    }
    plans.into_iter().for_each(|plan| apply(work, plan));
    repair(work);
    true
}

/// Gives each definition a value of its own, with block parameters where they meet. It renumbers the blocks.
pub(super) fn repair(work: &mut Work) {
    let graph = Graph::new(&work.code);
    let mut variables = Variables::default();
    let (mut is_defined, mut vars) = (work.value_table(false), work.value_table(None::<Var>));
    let code = &mut work.code;
    for block in graph.order.iter().map(|&id| &code.blocks[id]) {
        for value in block.params.iter().copied().chain(block.insts.iter().filter_map(|inst| inst.result)) {
            if std::mem::replace(&mut is_defined[value], true) && vars[value].is_none() {
                vars[value] = Some(variables.declare(code.values[value]));
            }
        }
    }
    for &id in &graph.order {
        let mut block = std::mem::take(&mut code.blocks[id]);
        for param in &mut block.params {
            if let Some(var) = vars[*param] {
                *param = code.values.push(code.values[*param]);
                variables.set_at_entry(id, var, *param);
            }
        }
        let read = |variables: &mut Variables, code: &mut _, value: &mut Value| {
            vars[*value].into_iter().for_each(|var| *value = variables.get(code, id, var));
        };
        block.handler.iter_mut().flat_map(|edge| &mut edge.args).for_each(|arg| read(&mut variables, code, arg));
        for inst in &mut block.insts {
            inst.op.for_each_operand_mut(|value| read(&mut variables, code, value));
            if let Some(result) = &mut inst.result
                && let Some(var) = vars[*result]
            {
                *result = code.values.push(code.values[*result]);
                variables.set(id, var, *result);
            }
        }
        block.terminator.operand_mut().into_iter().for_each(|value| read(&mut variables, code, value));
        block.terminator.edges_mut().flat_map(|edge| &mut edge.args).for_each(|arg| read(&mut variables, code, arg));
        code.blocks[id] = block;
    }
    variables.resolve(code);
}
