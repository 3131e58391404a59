//! Dominators that know about handlers, and a walk of their tree.
//!
//! Invariant: what a block's instructions establish holds in a block that it dominates only if no path
//! gets there through its handler.

use crate::ir::{Block, Code, Graph, Table};

/// The start or the end of a block.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Point {
    block: Block,
    at_end: bool,
}

pub(in crate::opt) struct Flow {
    pub graph: Graph,
    /// The dominator tree in preorder. Each block follows all its predecessors but those in its own loop.
    pub walk: Vec<Block>,
    parents: Table<Block, Option<Point>>,
    /// Where each block's subtree starts in the walk, and its size.
    subtrees: Table<Block, (u32, u32)>,
}

impl Flow {
    pub fn new(code: &Code) -> Self {
        let graph = Graph::new(code);
        let parents = parents(code, &graph);
        let parent = |block: Block| parents[block].map_or(Code::ENTRY, |point| point.block);
        let mut subtrees = Table::<Block, (u32, u32)>::filled(code.blocks.len(), (0, 1));
        // The next free place for children that see a block's end, and for those that see only its start.
        let mut free = Table::<Block, [u32; 2]>::filled(code.blocks.len(), [1, 1]);
        let sees_end = |block: Block| parents[block].is_some_and(|point| point.at_end);
        for &block in graph.order[1..].iter().rev() {
            let size = subtrees[block].1;
            subtrees[parent(block)].1 += size;
            free[parent(block)][1] += if sees_end(block) { size } else { 0 };
        }
        let mut walk = graph.order.clone();
        for &block in &graph.order[1..] {
            let offset = &mut free[parent(block)][usize::from(!sees_end(block))];
            subtrees[block].0 = subtrees[parent(block)].0 + *offset;
            *offset += subtrees[block].1;
            walk[subtrees[block].0 as usize] = block;
        }
        Self { graph, walk, parents, subtrees }
    }

    pub fn dominates(&self, above: Block, below: Block) -> bool {
        let (start, size) = self.subtrees[above];
        (start..start + size).contains(&self.subtrees[below].0)
    }

    pub fn common_dominator(&self, mut a: Block, b: Block) -> Block {
        while !self.dominates(a, b) {
            a = self.parents[a].map_or(Code::ENTRY, |point| point.block);
        }
        a
    }

    pub fn is_back_edge(&self, from: Block, to: Block) -> bool {
        self.graph.rank(from) >= self.graph.rank(to)
    }

    /// Whether each loop has one entry, as all of Java's have. The other analyses rely on it.
    pub fn is_reducible(&self, code: &Code) -> bool {
        self.graph.order.iter().all(|&from| {
            code.blocks[from].edges().all(|to| !self.is_back_edge(from, to.target) || self.dominates(to.target, from))
        })
    }
}

/// One pass is enough, since a back edge cannot change the dominators of a reducible graph.
fn parents(code: &Code, graph: &Graph) -> Table<Block, Option<Point>> {
    let mut parents = Table::<Block, Option<Point>>::filled(code.blocks.len(), None);
    for &block in &graph.order[1..] {
        let forward = graph.predecessors[block].iter().filter(|&&from| graph.rank(from) < graph.rank(block));
        let departures = forward.map(|&from| Point {
            block: from,
            at_end: code.blocks[from].handler.as_ref().is_none_or(|edge| edge.target != block),
        });
        parents[block] = departures.reduce(|mut a, mut b| {
            while a.block != b.block {
                let later = if graph.rank(a.block) > graph.rank(b.block) { &mut a } else { &mut b };
                *later = parents[later.block].unwrap_or(Point { block: Code::ENTRY, at_end: true });
            }
            Point { block: a.block, at_end: a.at_end && b.at_end }
        });
    }
    parents
}

/// Tells a pass that follows [`Flow::walk`] how much of its log of facts still holds.
pub(in crate::opt) struct Scopes(Table<Block, [usize; 2]>);

impl Scopes {
    pub fn new(code: &Code) -> Self {
        Self(Table::filled(code.blocks.len(), [0; 2]))
    }

    pub fn inherited(&self, flow: &Flow, block: Block) -> usize {
        flow.parents[block].map_or(0, |point| self.0[point.block][usize::from(point.at_end)])
    }

    /// Notes the length of the log before and after the block's instructions.
    pub fn record(&mut self, block: Block, at_start: usize, at_end: usize) {
        self.0[block] = [at_start, at_end];
    }
}
