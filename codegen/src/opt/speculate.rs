//! Turns a virtual call into tests for its likely receivers, each with a direct call that can be inlined.
//!
//! The virtual call stays as the last case. If the likely callee makes an object, as `iterator` does, the code
//! that uses it is copied for that last case, so that the usual path knows the object's class and can remove it.

use rustc_hash::FxHashSet;

use super::analysis::{Flow, NEVER, Weights};
use super::duplicate::{copy_blocks, repair};
use super::inline::is_inlinable;
use super::work::{Definitions, Work, for_each_use};
use crate::ir::{BasicBlock, Block, ClassId, Code, Edge, FuncId, Inst, Op, Pos, SelectorId, Site, Terminator, Value};

const MAX_GUARDS: usize = 3;
/// The least share of a call's receivers that earns a class a test.
const MIN_SHARE: f32 = 0.15;
/// The least share of the heaviest block's weight that earns a call tests.
const MIN_WEIGHT: f64 = 0.004;
const MAX_SPLITS: usize = 8;
const MAX_SPLIT_SIZE: usize = 250;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Receivers {
    /// Those of which inlining can show nothing more.
    Settled,
    All,
}

#[derive(Default)]
pub(super) struct Speculator {
    guarded: FxHashSet<(Pos, SelectorId)>,
    splits: usize,
}

struct Case {
    class: ClassId,
    target: FuncId,
    /// Given that the earlier tests have failed.
    odds: f32,
}

struct Plan {
    block: Block,
    index: usize,
    key: (Pos, SelectorId),
    cases: Vec<Case>,
}

impl Speculator {
    pub fn run(&mut self, work: &mut Work, receivers: Receivers) -> bool {
        let mut plans = self.plans(work, receivers);
        let makes_object = |plan: &Plan| match &plan.cases[..] {
            [only] => only.odds > 0.95 && returns_new(work, only.target, 3),
            _ => false,
        };
        if let Some(at) = plans.iter().position(makes_object).filter(|_| self.splits < MAX_SPLITS) {
            self.splits += 1;
            let plan = plans.swap_remove(at);
            if plans.iter().all(|other| other.key != plan.key) {
                self.guarded.insert(plan.key);
            }
            let (fallback, rest) = guard(work, plan);
            separate_uses(work, fallback, rest);
            return true;
        }
        let changed = !plans.is_empty();
        for plan in plans.into_iter().rev() {
            self.guarded.insert(plan.key);
            guard(work, plan);
        }
        changed
    }

    fn plans(&self, work: &mut Work, receivers: Receivers) -> Vec<Plan> {
        let mut plans = Vec::new();
        let is_open =
            |inst: &Inst| matches!(inst.op, Op::CallVirtual(it, _) if !self.guarded.contains(&(inst.pos, it)));
        if !work.code.blocks.values().flat_map(|block| &block.insts).any(is_open) {
            return plans;
        }
        let flow = Flow::new(&work.code);
        let (weights, definitions) = (Weights::of(&work.code, &flow), work.definitions(&flow.graph));
        let least = weights.heaviest() * MIN_WEIGHT;
        for &block in flow.graph.order.iter().filter(|&&block| weights.blocks[block] >= least) {
            for index in 0..work.code.blocks[block].insts.len() {
                let inst = &work.code.blocks[block].insts[index];
                let Op::CallVirtual(selector, ref args) = inst.op else { continue };
                let (key, receiver) = ((inst.pos, selector), args[0]);
                if is_open(inst) && (receivers == Receivers::All || is_settled(work, &definitions, receiver)) {
                    let cases = cases(work, key, receiver);
                    plans.extend((!cases.is_empty()).then_some(Plan { block, index, key, cases }));
                }
            }
        }
        plans
    }
}

/// Whether the value is read from a parameter or a static.
fn is_settled(work: &Work, definitions: &Definitions, mut value: Value) -> bool {
    loop {
        match definitions.op(&work.code, value) {
            Some(&Op::Cast(from, _) | &Op::Refine(from, _) | &Op::GetField(from, _)) => value = from,
            Some(Op::GetStatic(_) | Op::GetElement { .. }) => return true,
            Some(_) => return false,
            None => return work.code.blocks[Code::ENTRY].params.contains(&value),
        }
    }
}

fn cases(work: &mut Work, (pos, selector): (Pos, SelectorId), receiver: Value) -> Vec<Case> {
    let (program, ty) = (work.program, work.type_of(receiver));
    let mut seen = work.facts.receivers(Site { caller: None, ..work.code.sites[pos] }, selector);
    if !work.facts.has_profile()
        && let Some(classes) = work.hierarchy.instances(program, ty).filter(|classes| classes.len() <= 2)
    {
        seen.extend(classes.iter().map(|&class| (class, 1)));
    }
    seen.retain(|&(class, _)| program.is_subtype(program.class_type(class), ty));
    let total: f32 = seen.iter().map(|&(_, count)| count as f32).sum();
    let (mut left, mut cases) = (total, Vec::new());
    for (class, count) in seen.into_iter().take(MAX_GUARDS) {
        let count = count as f32;
        if let Some(&target) = program.classes[class].methods.get(&selector)
            && (count >= total * MIN_SHARE || count >= left && count >= total * 0.01)
            && is_inlinable(work, target)
        {
            cases.push(Case { class, target, odds: (count / left).min(1.0 - NEVER) });
            left -= count;
        }
    }
    cases
}

/// Whether every result of the function is an object that it, or what it calls last, has just made.
fn returns_new(work: &Work, function: FuncId, depth: usize) -> bool {
    let Some(code) = work.program.functions[function].code() else { return false };
    let definition = |value: Value| code.blocks.values().flat_map(|it| &it.insts).find(|it| it.result == Some(value));
    let is_new = |value: Value| match definition(value).map(|inst| &inst.op) {
        Some(&Op::New(class)) => !work.program.classes[class].name.starts_with("java.lang."),
        Some(&Op::Call(callee, _)) => depth > 0 && returns_new(work, callee, depth - 1),
        _ => false,
    };
    let mut results = code.blocks.values().filter(|it| matches!(it.terminator, Terminator::Return(_))).peekable();
    results.peek().is_some() && results.all(|block| block.terminator.operand().is_some_and(is_new))
}

/// Returns the block of the virtual call, and that in which the cases meet.
fn guard(work: &mut Work, plan: Plan) -> (Block, Block) {
    let (call, rest) = work.cut_out(plan.block, plan.index);
    let handler = work.code.blocks[plan.block].handler.clone();
    let new_block =
        |work: &mut Work| work.code.blocks.push(BasicBlock { handler: handler.clone(), ..Default::default() });
    let finish = |work: &mut Work, block: Block, op: Op| {
        let result = call.result.map(|result| work.code.values.push(work.type_of(result)));
        work.code.blocks[block].insts.push(Inst { op, result, pos: call.pos });
        work.code.blocks[block].terminator =
            Terminator::Jump(Edge { target: rest, args: result.into_iter().collect() });
    };
    let mut args = smallvec::SmallVec::<[Value; 4]>::new();
    call.op.for_each_operand(|arg| args.push(arg));
    let mut current = plan.block;
    for Case { class, target, odds } in plan.cases {
        let (direct, next) = (new_block(work), new_block(work));
        let condition = work.emit(current, Op::HasClass(args[0], class), call.pos);
        let test = &mut work.code.blocks[current];
        test.terminator = Terminator::Branch { condition, then: direct.into(), otherwise: next.into() };
        test.odds = Some(odds);
        let mut args = args.clone();
        args[0] = work.emit(direct, Op::Refine(args[0], work.program.class_type(class)), call.pos);
        finish(work, direct, Op::Call(target, args));
        current = next;
    }
    finish(work, current, call.op.clone());
    (current, rest)
}

/// Gives `fallback` its own copy of the blocks from `meeting` to the last use of the call's result.
fn separate_uses(work: &mut Work, fallback: Block, meeting: Block) {
    let flow = Flow::new(&work.code);
    let mut derived: FxHashSet<Value> = work.code.blocks[meeting].params.iter().copied().collect();
    let mut pending = Vec::new();
    for &id in flow.graph.order.iter().filter(|&&id| flow.dominates(meeting, id)) {
        let block = &work.code.blocks[id];
        for inst in &block.insts {
            if matches!(inst.op, Op::Cast(from, _) | Op::Refine(from, _) if derived.contains(&from)) {
                derived.extend(inst.result);
            }
        }
        for_each_use(block, |value| pending.extend(derived.contains(&value).then_some(id)));
    }
    let (mut inside, mut region) = (work.block_table(false), vec![meeting]);
    inside[meeting] = true;
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut inside[id], true) {
            region.push(id);
            pending.extend(&flow.graph.predecessors[id]);
        }
    }
    if region.iter().map(|&id| work.code.blocks[id].insts.len() + 1).sum::<usize>() <= MAX_SPLIT_SIZE {
        let copy = copy_blocks(work, &region)[&meeting];
        work.code.blocks[fallback].terminator.edges_mut().for_each(|edge| edge.target = copy);
        repair(work);
    }
}
