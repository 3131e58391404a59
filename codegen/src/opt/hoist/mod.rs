//! Takes invariant loads and checks, and the bounds checks of counted loops, out of innermost loops.
//!
//! The loop becomes a *fast* one that holds only its usual paths, behind tests that prove what it leaves out. If
//! a test fails or a rare path is taken, the iteration goes on in an unchanged *slow* copy, which then tries
//! the tests again. So nothing is thrown or read out of order, and a rare call costs the fast loop nothing.

mod guards;
mod paths;

use guards::Guards;
use paths::{always_run, usual_paths};
use rustc_hash::FxHashSet;

use super::analysis::{Counter, Loop, LoopSurvey, Slot, Writes, counters};
use super::dead::is_pure;
use super::duplicate::{copy_blocks, reshape};
use super::work::Work;
use crate::ir::{BasicBlock, BinaryOp, Block, Comparison, Constant, Edge, Op, Terminator, Value};

const MAX_LOOP_SIZE: usize = 400;
const MIN_TRIPS: f64 = 4.0;
/// The least share of the heaviest block's weight that earns a loop a copy.
const MIN_WEIGHT: f64 = 0.01;
/// The least share of the iterations in which a block must run for its loads to be taken out.
const OFTEN: f64 = 0.2;

/// What to do with one loop.
struct Plan {
    /// In reverse postorder.
    fast: Vec<Block>,
    /// The edges that leave for the slow copy, by their index in their block.
    rare_edges: Vec<(Block, usize)>,
    /// In an order in which they can run before the loop.
    steps: Vec<Step>,
    counters: Vec<Counter>,
}

enum Step {
    /// The instruction moves out, or gives way to a test.
    Invariant(Block, usize),
    /// The invariant branch always goes this way in the fast loop.
    Unswitch(Block, bool),
    /// A bounds check whose index follows a counter, by way of these additions and subtractions.
    Range { block: Block, index: usize, counter: usize, path: Vec<(Op, Value)>, rises: bool },
}

pub(super) fn run(work: &mut Work) -> bool {
    let Some(survey) = LoopSurvey::new(work) else { return false };
    let plans = survey.hot_loops(MIN_WEIGHT).filter_map(|it| Some((it, plan(work, &survey, it)?))).collect();
    reshape(work, plans, |work, (it, plan)| apply(work, it, plan))
}

fn is_worth_a_copy(work: &Work, survey: &LoopSurvey, it: &Loop) -> bool {
    let catches = |&from: &Block| work.code.blocks[from].handler.iter().any(|edge| edge.target == it.header);
    survey.weights.trips[it.header] >= MIN_TRIPS
        && it.size(&work.code) <= MAX_LOOP_SIZE
        && !survey.flow.graph.predecessors[it.header].iter().any(catches)
}

fn plan(work: &mut Work, survey: &LoopSurvey, it: &Loop) -> Option<Plan> {
    if !is_worth_a_copy(work, survey, it) {
        return None;
    }
    let (fast, rare_edges) = usual_paths(work, &survey.weights, it);
    let share = |id: Block| survey.weights.blocks[id] / survey.weights.blocks[it.header];
    let calls = |id: Block| work.code.blocks[id].insts.iter().any(|inst| work.runs_code(&inst.op));
    let returns = |&id: &Block| work.code.blocks[id].terminator.edges().any(|edge| edge.target == it.header);
    let latches: Vec<Block> = fast.iter().copied().filter(returns).collect();
    // A call would spill whatever was hoisted.
    if latches.is_empty() || fast.iter().any(|&id| calls(id) && share(id) > 0.5) {
        return None;
    }
    let writes = work.writes_in(&fast, false);
    let mut planner = Planner::new(work, it, &fast, writes);
    let always = always_run(work, &fast, &rare_edges);
    for &id in fast.iter().filter(|&&id| share(id) >= OFTEN) {
        planner.find_invariants(id, always.contains(&id), &rare_edges);
    }
    let mut counters = counters(work, &survey.flow, &survey.definitions, it, &latches);
    counters.retain(|counter| planner.is_invariant(counter.limit) && planner.is_invariant(counter.step));
    for &id in &always {
        planner.find_ranges(survey, id, &counters);
    }
    (planner.gain > 0).then_some(Plan { fast, rare_edges, steps: planner.steps, counters })
}

struct Planner<'w, 'a> {
    work: &'w Work<'a>,
    writes: Writes,
    varying: FxHashSet<Value>,
    /// What the loop tests for null or for a type, and so may not be what an access would need.
    doubtful: FxHashSet<Value>,
    /// Whether a class is initialised in the loop, before which its statics may not be read.
    initializes: bool,
    steps: Vec<Step>,
    gain: usize,
}

impl<'w, 'a> Planner<'w, 'a> {
    fn new(work: &'w Work<'a>, it: &Loop, fast: &[Block], writes: Writes) -> Self {
        let blocks = it.blocks.iter().map(|&id| &work.code.blocks[id]);
        let results = |block: &'w BasicBlock| block.insts.iter().filter_map(|inst| inst.result);
        let varying = blocks.flat_map(|block| block.params.iter().copied().chain(results(block))).collect();
        let tested = fast.iter().flat_map(|&id| &work.code.blocks[id].insts).filter_map(|inst| match inst.op {
            Op::Compare(Comparison::Eq | Comparison::Ne, a, b) if work.constant_of(b) == Some(Constant::Null) => {
                Some(a)
            }
            Op::InstanceOf(a, _) | Op::HasClass(a, _) => Some(a),
            _ => None,
        });
        let mut insts = it.blocks.iter().flat_map(|&id| &work.code.blocks[id].insts);
        let initializes = insts.any(|inst| matches!(inst.op, Op::InitClass(_)));
        Self { work, writes, varying, doubtful: tested.collect(), initializes, steps: Vec::new(), gain: 0 }
    }

    fn is_invariant(&self, value: Value) -> bool {
        !self.varying.contains(&value)
    }

    fn find_invariants(&mut self, id: Block, always: bool, rare_edges: &[(Block, usize)]) {
        let (work, block) = (self.work, &self.work.code.blocks[id]);
        let (program, writes) = (work.program, self.writes);
        for (index, inst) in block.insts.iter().enumerate() {
            let mut is_invariant = true;
            inst.op.for_each_operand(|value| is_invariant &= self.is_invariant(value));
            let is_safe = |object: Value| always || !self.doubtful.contains(&object);
            let is_stable = |slot: Slot| !writes.touches(program, slot);
            let (moves, gain) = match inst.op {
                Op::GetField(object, field) => (is_safe(object) && is_stable(Slot::Field(field)), 1),
                Op::GetStatic(field) => {
                    let is_ready = !self.initializes || work.facts.is_initialized(program.statics[field].class);
                    (is_ready && is_stable(Slot::Static(field)), 1)
                }
                Op::GetElement { array, .. } => (always && is_stable(Slot::element(program, work.type_of(array))), 1),
                Op::NullCheck(object, _) | Op::ArrayLength(object) | Op::HasClass(object, _) => (is_safe(object), 1),
                Op::BoundsCheck { .. } | Op::DivisorCheck(_) | Op::Cast(..) => (always, 1),
                Op::Refine(..) => (always, 0),
                Op::Binary(BinaryOp::Div | BinaryOp::Rem, ..) => (always, 1),
                Op::Call(_, ref args) => (is_pure(work, &inst.op) && !work.type_of(args[0]).is_reference(), 0),
                _ => (is_pure(work, &inst.op), 0),
            };
            if is_invariant && moves {
                self.steps.push(Step::Invariant(id, index));
                self.gain += gain;
                inst.result.into_iter().for_each(|result| _ = self.varying.remove(&result));
            }
        }
        if let Terminator::Branch { condition, .. } = block.terminator
            && always
            && self.is_invariant(condition)
            && let Some(rare) = (0..2).find(|&index| rare_edges.contains(&(id, index)))
        {
            self.steps.push(Step::Unswitch(id, rare == 1));
            self.gain += 1;
        }
    }

    fn find_ranges(&mut self, survey: &LoopSurvey, id: Block, counters: &[Counter]) {
        for (index, inst) in self.work.code.blocks[id].insts.iter().enumerate() {
            let Op::BoundsCheck { index: mut value, length } = inst.op else { continue };
            let (mut path, mut is_mirrored) = (Vec::new(), false);
            while let Some(op @ &Op::Binary(operator @ (BinaryOp::Add | BinaryOp::Sub), a, b)) =
                survey.definitions.op(&self.work.code, value)
                && self.is_invariant(a) != self.is_invariant(b)
            {
                path.push((op.clone(), value));
                is_mirrored ^= operator == BinaryOp::Sub && self.is_invariant(a);
                value = if self.is_invariant(a) { b } else { a };
            }
            let covers = |counter: &Counter| counter.value == value && survey.flow.dominates(counter.passed, id);
            if let Some(counter) = counters.iter().position(covers).filter(|_| self.is_invariant(length)) {
                let rises = counters[counter].rises != is_mirrored;
                self.steps.push(Step::Range { block: id, index, counter, path, rises });
                self.gain += 1;
            }
        }
    }
}

/// The old header keeps the edges into the loop and starts the tests.
fn apply(work: &mut Work, it: &Loop, plan: Plan) {
    let (slow, fast) = (copy_blocks(work, &it.blocks), copy_blocks(work, &plan.fast));
    for &id in slow.values() {
        let back_edges = work.code.blocks[id].edges_mut().filter(|edge| edge.target == slow[&it.header]);
        back_edges.for_each(|edge| edge.target = it.header);
    }
    for &(id, index) in &plan.rare_edges {
        let target = work.code.blocks[id].edges().nth(index).map(|edge| slow[&edge.target]);
        let edge = work.code.blocks[fast[&id]].edges_mut().nth(index);
        edge.into_iter().zip(target).for_each(|(edge, target)| edge.target = target);
    }
    let given = work.code.blocks[it.header].params.clone();
    let firsts: Vec<Value> = given.into_iter().map(|param| work.code.values.push(work.type_of(param))).collect();
    work.code.blocks[it.header] = BasicBlock { params: firsts.clone(), ..BasicBlock::default() };
    let enter = |header: Block| Edge { target: header, args: firsts.iter().copied().collect() };
    let mut guards = Guards::new(work, it.header, enter(slow[&it.header]));
    let mut moved = FxHashSet::default();
    for step in plan.steps {
        match step {
            Step::Invariant(id, index) => {
                moved.insert((id, index));
                guards.hoist(guards.work.code.blocks[fast[&id]].insts[index].clone());
            }
            Step::Unswitch(id, holds) => guards.unswitch(fast[&id], holds),
            Step::Range { block, index, counter, path, rises } => {
                moved.insert((block, index));
                let check = guards.work.code.blocks[fast[&block]].insts[index].op.clone();
                let (Op::BoundsCheck { length, .. }, counter) = (check, &plan.counters[counter]) else { continue };
                guards.cover(counter, firsts[counter.index], path, rises, length);
            }
        }
    }
    guards.finish(enter(fast[&it.header]));
    for id in plan.fast {
        let mut indices = 0..;
        work.code.blocks[fast[&id]].insts.retain(|_| indices.next().is_some_and(|index| !moved.contains(&(id, index))));
    }
}
