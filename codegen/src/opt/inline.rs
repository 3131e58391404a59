//! Replaces calls by copies of their callees, the most rewarding first, within a budget.
//!
//! Invariant: each copied position records the call that it came from, so stack traces keep every frame.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::analysis::{Flow, Hierarchy, Weights};
use super::with_odds;
use super::work::Work;
use crate::ir::{Block, Code, Edge, FuncId, Id, Op, Pos, Table, Terminator};

/// No larger than the call that it replaces.
const TRIVIAL: usize = 7;
const SMALL: usize = 32;
const LARGE: usize = 170;
/// Without a profile every function is optimised, and only loops are known to be hot.
const LARGE_UNPROFILED: usize = 70;
/// The largest function that is inlined into itself, once.
const RECURSIVE: usize = 48;
/// The size to which inlining may take a function.
const BUDGET: usize = 1100;
const BUDGET_UNPROFILED: usize = 400;
const MAX_DEPTH: usize = 24;
/// Shares of the weight of the function's heaviest block.
const HOT: f64 = 0.02;
const WARM: f64 = 0.002;
/// A call that runs more instructions than this costs next to nothing beside them.
const LONG_RUNNING: f64 = 250.0;

struct Callee {
    code: Code,
    size: usize,
    /// The instructions that one call runs.
    cost: f64,
    weights: Table<Block, f64>,
}

struct Call {
    block: Block,
    index: usize,
    callee: Rc<Callee>,
    /// As a share of the heaviest block's.
    weight: f64,
}

#[derive(Default)]
pub(super) struct Inliner {
    callees: FxHashMap<FuncId, Option<Rc<Callee>>>,
    sizes: FxHashMap<FuncId, usize>,
    room: usize,
}

/// Boxing stays a call, which other passes understand, until this inlines what is left of it.
pub(super) fn boxes(work: &mut Work) -> bool {
    let weights = Weights::of(&work.code, &Flow::new(&work.code));
    let (mut inliner, heaviest) = (Inliner { room: BUDGET, ..Inliner::default() }, weights.heaviest());
    let mut changed = false;
    for block in work.code.blocks.ids() {
        let weight = weights.blocks[block] / heaviest;
        for index in (0..work.code.blocks[block].insts.len()).rev() {
            if let Op::Call(function, _) = work.code.blocks[block].insts[index].op
                && weight >= WARM
                && Hierarchy::boxed_field(work.program, function).is_some()
                && let Some(callee) = inliner.callee(work, function).filter(|callee| callee.size <= inliner.room)
            {
                inliner.room -= callee.size;
                inliner.inline(work, Call { block, index, callee, weight });
                changed = true;
            }
        }
    }
    changed
}

/// Whether a hot call of the function would be inlined.
pub(super) fn is_inlinable(work: &Work, function: FuncId) -> bool {
    let limit = if work.facts.has_profile() { LARGE } else { SMALL };
    work.program.functions[function].code().is_some_and(|code| size(code) <= limit) && work.size() < budget(work)
}

fn budget(work: &Work) -> usize {
    if work.facts.has_profile() { BUDGET } else { BUDGET_UNPROFILED }
}

fn block_size(code: &Code, block: Block) -> usize {
    let block = &code.blocks[block];
    block.insts.iter().filter(|inst| !matches!(inst.op, Op::Const(_) | Op::Refine(..))).count()
        + block.terminator.edges().count().saturating_sub(1)
}

fn size(code: &Code) -> usize {
    code.blocks.ids().map(|block| block_size(code, block)).sum()
}

impl Inliner {
    pub fn run(&mut self, work: &mut Work) -> bool {
        let flow = Flow::new(&work.code);
        let (weights, definitions) = (Weights::of(&work.code, &flow), work.definitions(&flow.graph));
        let heaviest = weights.heaviest();
        self.room = budget(work).saturating_sub(work.size());
        let mut calls = Vec::new();
        for &block in &flow.graph.order {
            let weight = weights.blocks[block] / heaviest;
            for (index, inst) in work.code.blocks[block].insts.iter().enumerate() {
                let Op::Call(function, ref args) = inst.op else { continue };
                let takes_new = args.iter().any(|&arg| matches!(definitions.op(&work.code, arg), Some(Op::New(_))));
                // Without a profile, only loops and new objects promise a gain.
                let promising = work.facts.has_profile() || takes_new || weights.blocks[block] > 2.0;
                let limit = match weight {
                    _ if weights.doomed[block] && (weight < HOT || !work.facts.has_profile()) => 0,
                    HOT.. if promising && work.facts.has_profile() => LARGE,
                    HOT.. if promising => LARGE_UNPROFILED,
                    WARM.. if takes_new => LARGE_UNPROFILED,
                    WARM.. => SMALL,
                    _ if takes_new && weights.blocks[block] >= HOT => SMALL,
                    _ => TRIVIAL,
                };
                let callee = self.admit(work, function, inst.pos, limit);
                let callee = callee.filter(|callee| takes_new || callee.cost < LONG_RUNNING);
                calls.extend(callee.map(|callee| Call { block, index, callee, weight }));
            }
        }
        let reward = |call: &Call| call.weight / (call.callee.size + TRIVIAL) as f64;
        calls.sort_by(|a, b| reward(b).total_cmp(&reward(a)));
        calls.retain(|call| self.pay(&call.callee));
        // From the end of each block, so that the earlier calls stay where they are.
        calls.sort_by_key(|call| std::cmp::Reverse((call.block, call.index)));
        let changed = !calls.is_empty();
        calls.into_iter().for_each(|call| self.inline(work, call));
        changed
    }

    fn pay(&mut self, callee: &Callee) -> bool {
        let is_leaf = || callee.code.blocks.values().flat_map(|it| &it.insts).all(|it| !matches!(it.op, Op::Call(..)));
        let affordable = callee.size < self.room || callee.size <= TRIVIAL && is_leaf();
        self.room = self.room.saturating_sub(if affordable { callee.size + 1 } else { 0 });
        affordable
    }

    fn admit(&mut self, work: &Work, function: FuncId, pos: Pos, limit: usize) -> Option<Rc<Callee>> {
        let body = work.program.functions[function].code()?;
        let size = *self.sizes.entry(function).or_insert_with(|| size(body));
        if size > limit || size > TRIVIAL && work.facts.is_cold(function) {
            return None;
        }
        let sites = &work.code.sites;
        let frames = || std::iter::successors(Some(sites[pos]), |site| site.caller.map(|caller| sites[caller]));
        let allowed = match frames().filter(|site| site.function == function).count() {
            0 => true,
            1 => size <= RECURSIVE && work.facts.has_profile(),
            _ => false,
        };
        let waits = Hierarchy::boxed_field(work.program, function).is_some();
        (allowed && !waits && frames().count() < MAX_DEPTH).then(|| self.callee(work, function))?
    }

    fn callee(&mut self, work: &Work, function: FuncId) -> Option<Rc<Callee>> {
        let prepare = || {
            let code = with_odds(function, work.program.functions[function].code()?, work.facts);
            let flow = Flow::new(&code);
            let weights = flow.is_reducible(&code).then(|| Weights::of(&code, &flow).blocks)?;
            let calls = |block: Block| code.blocks[block].insts.iter().filter(|inst| work.runs_code(&inst.op)).count();
            let steps = |block: Block| (block_size(&code, block) + calls(block) * TRIVIAL) as f64;
            let cost = flow.graph.order.iter().map(|&block| weights[block] * steps(block)).sum();
            Some(Rc::new(Callee { size: size(&code), cost, weights, code }))
        };
        self.callees.entry(function).or_insert_with(prepare).clone()
    }

    /// Small functions that the callee calls come with it, which saves rounds.
    fn inline(&mut self, work: &mut Work, Call { block, index, callee, weight }: Call) {
        let first = splice(work, block, index, &callee.code);
        for (original, &share) in callee.weights.iter() {
            let (block, weight) = (Block::new(first.index() + original.index()), weight * share.min(1.0));
            let limit = if weight >= HOT { SMALL } else { TRIVIAL };
            for index in (0..work.code.blocks[block].insts.len()).rev().filter(|_| weight >= WARM) {
                let inst = &work.code.blocks[block].insts[index];
                if let Op::Call(function, _) = inst.op
                    && let Some(callee) = self.admit(work, function, inst.pos, limit)
                    && callee.cost < LONG_RUNNING
                    && self.pay(&callee)
                {
                    self.inline(work, Call { block, index, callee, weight });
                }
            }
        }
    }
}

/// Returns the first block of the copy.
fn splice(work: &mut Work, block: Block, index: usize, callee: &Code) -> Block {
    let (call, rest) = work.cut_out(block, index);
    let mut args = Vec::new();
    call.op.for_each_operand(|arg| args.push(arg));
    let first = work.import(callee, &args, Some(call.pos));
    let handler = work.code.blocks[block].handler.clone();
    work.code.blocks[block].terminator = Terminator::Jump(first.into());
    for copy in work.code.blocks.values_mut().skip(first.index()) {
        if copy.handler.is_none() {
            copy.handler.clone_from(&handler);
        }
        if let Terminator::Return(value) = copy.terminator {
            copy.terminator =
                Terminator::Jump(Edge { target: rest, args: call.result.and(value).into_iter().collect() });
        }
    }
    first
}
