//! Which values are live where.
//!
//! What a handler needs is live throughout each block that it covers.

use smallvec::{SmallVec, smallvec};

use crate::ir::{BasicBlock, Block, Code, Graph, Id, Inst, Table, Value};

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Bits(SmallVec<[u64; 2]>);

impl Bits {
    pub fn new(count: usize) -> Self {
        Self(smallvec![0; count.div_ceil(64)])
    }

    pub fn contains(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 != 0
    }

    pub fn set(&mut self, index: usize, present: bool) {
        let word = &mut self.0[index / 64];
        *word = *word & !(1 << (index % 64)) | u64::from(present) << (index % 64);
    }

    pub fn add_all(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let rest = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
            rest.take_while(|&word| word != 0).map(move |word| index * 64 + word.trailing_zeros() as usize)
        })
    }
}

/// A backward problem over a numbering of some of a function's values.
pub(super) trait Problem {
    fn count(&self) -> usize;
    /// The number under which a use of the value counts.
    fn used(&self, value: Value) -> Option<usize>;
    /// The number whose life the value's definition starts.
    fn defined(&self, value: Value) -> Option<usize>;
    /// Whether uses in handlers count.
    fn includes_handlers(&self) -> bool;
    /// Whether uses after the instruction stop counting before it.
    fn forgets_at(&self, inst: &Inst) -> bool;
}

pub(super) struct Solution {
    /// Without the block's own parameters.
    pub at_entry: Table<Block, Bits>,
}

impl Solution {
    pub fn new(code: &Code, graph: &Graph, problem: &impl Problem) -> Self {
        let mut solution = Self { at_entry: Table::filled(code.blocks.len(), Bits::new(problem.count())) };
        let has_loops = graph.order.iter().any(|&block| graph.is_loop_header(block));
        let mut changed = problem.count() > 0;
        while std::mem::take(&mut changed) {
            for &id in graph.order.iter().rev() {
                let block = &code.blocks[id];
                let mut live = solution.walk(block, problem, |_, _| {});
                live.add_all(&solution.for_handler(block, problem));
                block.params.iter().filter_map(|&param| problem.defined(param)).for_each(|bit| live.set(bit, false));
                changed |= has_loops && live != solution.at_entry[id];
                solution.at_entry[id] = live;
            }
        }
        solution
    }

    /// What the block's successors need, apart from the arguments of edges.
    pub fn at_exit(&self, block: &BasicBlock, problem: &impl Problem) -> Bits {
        let mut live = Bits::new(problem.count());
        block.terminator.edges().for_each(|edge| live.add_all(&self.at_entry[edge.target]));
        live
    }

    pub fn for_handler(&self, block: &BasicBlock, problem: &impl Problem) -> Bits {
        let Some(edge) = block.handler.as_ref().filter(|_| problem.includes_handlers()) else {
            return Bits::new(problem.count());
        };
        let mut live = self.at_entry[edge.target].clone();
        edge.args.iter().filter_map(|&arg| problem.used(arg)).for_each(|bit| live.set(bit, true));
        live
    }

    /// Goes backwards through a block, showing what lives across each instruction, its handler aside.
    pub fn walk(&self, block: &BasicBlock, problem: &impl Problem, mut visit: impl FnMut(usize, &Bits)) -> Bits {
        let mut live = self.at_exit(block, problem);
        let used = block.terminator.edges().flat_map(|edge| &edge.args).copied().chain(block.terminator.operand());
        used.filter_map(|value| problem.used(value)).for_each(|bit| live.set(bit, true));
        for (index, inst) in block.insts.iter().enumerate().rev() {
            if let Some(bit) = inst.result.and_then(|result| problem.defined(result)) {
                live.set(bit, false);
            }
            visit(index, &live);
            if problem.forgets_at(inst) {
                live.clear();
            }
            inst.op.for_each_operand(|value| problem.used(value).into_iter().for_each(|bit| live.set(bit, true)));
        }
        live
    }
}

struct EveryValue(usize);

impl Problem for EveryValue {
    fn count(&self) -> usize {
        self.0
    }

    fn used(&self, value: Value) -> Option<usize> {
        Some(value.index())
    }

    fn defined(&self, value: Value) -> Option<usize> {
        Some(value.index())
    }

    fn includes_handlers(&self) -> bool {
        true
    }

    fn forgets_at(&self, _: &Inst) -> bool {
        false
    }
}

pub(crate) struct LiveValues(Solution);

impl LiveValues {
    pub fn new(code: &Code, graph: &Graph) -> Self {
        Self(Solution::new(code, graph, &EveryValue(code.values.len())))
    }

    /// A block's parameters, then the other values that are live as it starts.
    pub fn at(&self, code: &Code, block: Block) -> impl Iterator<Item = Value> {
        code.blocks[block].params.iter().copied().chain(self.0.at_entry[block].iter().map(Value::new))
    }
}
