//! Makes variants of a function that start in its middle, so that a running call can change tier.
//!
//! The blocks that follow the start are copied. An edge back to an enclosing loop leads to a further copy
//! that starts there. So each loop keeps its one entry, and no definition needs a new block parameter.
//!
//! Invariant: a variant's parameters are the values that are live at its start, constants aside.

use rustc_hash::FxHashMap;

use crate::ir::{BasicBlock, Block, Code, Edge, Graph, Id, Inst, Op, Pos, Table, Terminator, Type, Value};
use crate::lower::{LiveValues, LoopHead};

/// The loops of a function's own body, by their first blocks.
pub(super) fn loop_heads(code: &Code) -> FxHashMap<Block, LoopHead> {
    let jumps_back = |(id, block): (Block, &BasicBlock)| block.edges().any(|edge| edge.target <= id);
    if !code.blocks.iter().any(jumps_back) {
        return FxHashMap::default();
    }
    let body = Body::new(code);
    let headers = body.graph.order.iter().copied().filter(|&block| body.graph.is_loop_header(block));
    headers.map(|header| (header, LoopHead { header, live: body.passed(header) })).collect()
}

/// A function's own body, analysed.
pub(super) struct Body<'a> {
    code: &'a Code,
    pub graph: Graph,
    live: LiveValues,
    constants: Table<Value, Option<&'a Inst>>,
}

pub(super) struct Variant {
    pub code: Code,
    pub loops: FxHashMap<Block, LoopHead>,
    /// The block of the function's own body that each block is a copy of.
    pub origins: FxHashMap<Block, Block>,
}

impl<'a> Body<'a> {
    pub fn new(code: &'a Code) -> Self {
        let graph = Graph::new(code);
        let mut constants = Table::filled(code.values.len(), None);
        for inst in graph.order.iter().flat_map(|&block| &code.blocks[block].insts) {
            if let (Op::Const(_), Some(result)) = (&inst.op, inst.result) {
                constants[result] = Some(inst);
            }
        }
        Self { code, live: LiveValues::new(code, &graph), graph, constants }
    }

    fn passed(&self, block: Block) -> Vec<Value> {
        self.live.at(self.code, block).filter(|&value| self.constants[value].is_none()).collect()
    }

    /// The blocks from which `target` can be reached.
    pub fn leading_to(&self, target: Block) -> Table<Block, bool> {
        let mut leads = Table::filled(self.code.blocks.len(), false);
        let mut pending = vec![target];
        while let Some(block) = pending.pop() {
            if !std::mem::replace(&mut leads[block], true) {
                pending.extend(&self.graph.predecessors[block]);
            }
        }
        leads
    }

    /// Where `leaves_at` holds, the variant resumes unoptimised code. `result` is the function's.
    pub fn variant(&self, start: Block, result: Option<Type>, leaves_at: &dyn Fn(Block) -> bool) -> Variant {
        let mut code = Code { sites: self.code.sites.clone(), ..Code::default() };
        let mut entry = BasicBlock::default();
        let mut given = FxHashMap::default();
        for value in self.live.at(self.code, start) {
            let copy = code.values.push(self.code.values[value]);
            given.insert(value, copy);
            match self.constants[value] {
                Some(inst) => entry.insts.push(Inst { result: Some(copy), ..inst.clone() }),
                None => entry.params.push(copy),
            }
        }
        code.blocks.push(entry);
        let args = self.code.blocks[start].params.iter().map(|param| given[param]).collect();
        let variant = Variant { code, loops: FxHashMap::default(), origins: FxHashMap::default() };
        let (dominators, copies) = (self.graph.dominators(), FxHashMap::default());
        let mut copier = Copier { body: self, result, leaves_at, dominators, variant, given, copies };
        let target = copier.copy_from(start);
        copier.variant.code.blocks[Code::ENTRY].terminator = Terminator::Jump(Edge { target, args });
        copier.variant
    }
}

struct Copier<'a> {
    body: &'a Body<'a>,
    result: Option<Type>,
    leaves_at: &'a dyn Fn(Block) -> bool,
    dominators: Table<Block, Option<Block>>,
    variant: Variant,
    /// The entry's copies of the values that were defined before it.
    given: FxHashMap<Value, Value>,
    /// The first block of the copy that starts at each block.
    copies: FxHashMap<Block, Block>,
}

impl Copier<'_> {
    fn copy_from(&mut self, start: Block) -> Block {
        if let Some(&copy) = self.copies.get(&start) {
            return copy;
        }
        let original = self.body.code;
        let region = self.region(start);
        let code = &mut self.variant.code;
        let blocks: FxHashMap<_, _> = region.iter().map(|&id| (id, code.blocks.push(BasicBlock::default()))).collect();
        self.copies.insert(start, blocks[&start]);
        let mut values = self.given.clone();
        for &id in &region {
            let block = &original.blocks[id];
            let results = block.insts.iter().filter(|_| !(self.leaves_at)(id)).filter_map(|inst| inst.result);
            for value in block.params.iter().copied().chain(results) {
                values.insert(value, code.values.push(original.values[value]));
            }
        }
        for id in region {
            let live = || self.body.passed(id).iter().map(|value| values[value]).collect();
            let mut block = if (self.leaves_at)(id) {
                self.exit(id, live())
            } else {
                if self.body.graph.is_loop_header(id) {
                    self.variant.loops.insert(blocks[&id], LoopHead { header: id, live: live() });
                }
                let mut block = original.blocks[id].clone();
                block.for_each_use_mut(|value| *value = values[value]);
                block.insts.iter_mut().filter_map(|inst| inst.result.as_mut()).for_each(|value| *value = values[value]);
                block
            };
            block.params = original.blocks[id].params.iter().map(|param| values[param]).collect();
            for edge in block.edges_mut() {
                edge.target = blocks.get(&edge.target).copied().unwrap_or_else(|| self.copy_from(edge.target));
            }
            self.variant.code.blocks[blocks[&id]] = block;
            self.variant.origins.insert(blocks[&id], id);
        }
        blocks[&start]
    }

    /// The blocks that can be reached from `start` without going through one that dominates it.
    fn region(&self, start: Block) -> Vec<Block> {
        let parent = |&block: &Block| self.dominators[block].filter(|&parent| parent != block);
        let mut closed = Table::<Block, bool>::filled(self.dominators.len(), false);
        std::iter::successors(parent(&start), parent).for_each(|block| closed[block] = true);
        let (mut region, mut pending) = (Vec::new(), vec![start]);
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut closed[id], true) {
                region.push(id);
                pending.extend(self.body.code.blocks[id].edges().filter(|_| !(self.leaves_at)(id)).map(|to| to.target));
            }
        }
        region
    }

    fn exit(&mut self, at: Block, live: Vec<Value>) -> BasicBlock {
        let result = self.result.map(|ty| self.variant.code.values.push(ty));
        let resume = Inst { op: Op::Resume { at, result: self.result, live: live.into() }, result, pos: Pos::new(0) };
        BasicBlock { insts: vec![resume], terminator: Terminator::Return(result), ..BasicBlock::default() }
    }
}
