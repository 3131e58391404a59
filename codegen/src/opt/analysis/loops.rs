//! The loops of a function.

use super::Flow;
use crate::ir::{Block, Code, Table};

pub(in crate::opt) struct Loop {
    pub header: Block,
    /// In reverse postorder, those of inner loops included.
    pub blocks: Vec<Block>,
    pub is_innermost: bool,
    pub parent: Option<usize>,
}

pub(in crate::opt) struct Loops {
    /// Inner loops come before those around them.
    pub all: Vec<Loop>,
    innermost: Table<Block, Option<usize>>,
}

impl Loop {
    /// The number of its instructions and terminators.
    pub fn size(&self, code: &Code) -> usize {
        self.blocks.iter().map(|&id| code.blocks[id].insts.len() + 1).sum()
    }
}

impl Loops {
    pub fn new(code: &Code, flow: &Flow) -> Self {
        let graph = &flow.graph;
        let mut loops = Self { all: Vec::new(), innermost: Table::filled(code.blocks.len(), None) };
        for &header in graph.order.iter().rev().filter(|&&block| graph.is_loop_header(block)) {
            let index = loops.all.len();
            loops.all.push(Loop { header, blocks: Vec::new(), is_innermost: true, parent: None });
            loops.innermost[header] = Some(index);
            let latches = graph.predecessors[header].iter().copied().filter(|&from| flow.is_back_edge(from, header));
            let mut pending: Vec<Block> = latches.collect();
            while let Some(block) = pending.pop() {
                match loops.around(block).last() {
                    None => {
                        loops.innermost[block] = Some(index);
                        pending.extend(&graph.predecessors[block]);
                    }
                    Some(inner) if inner != index => {
                        loops.all[inner].parent = Some(index);
                        loops.all[index].is_innermost = false;
                        pending.extend(&graph.predecessors[loops.all[inner].header]);
                    }
                    Some(_) => {}
                }
            }
        }
        for &block in &graph.order {
            let mut next = loops.innermost[block];
            while let Some(index) = next {
                loops.all[index].blocks.push(block);
                next = loops.all[index].parent;
            }
        }
        loops
    }

    /// The loops that hold the block, innermost first.
    pub fn around(&self, block: Block) -> impl Iterator<Item = usize> {
        std::iter::successors(self.innermost.get(block).copied().flatten(), |&index| self.all[index].parent)
    }

    pub fn contains(&self, index: usize, block: Block) -> bool {
        self.around(block).any(|around| around == index)
    }

    pub fn headed_by(&self, block: Block) -> Option<usize> {
        self.innermost[block].filter(|&index| self.all[index].header == block)
    }
}
