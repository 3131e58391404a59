//! The order, predecessors and dominators of a function's reachable blocks.
//!
//! Edges to handlers count like any other. Dominators follow Cooper, Harvey and Kennedy.

use smallvec::SmallVec;

use super::{Block, Code, Table};

const UNREACHED: u32 = u32::MAX;

pub struct Graph {
    /// The reachable blocks in reverse postorder.
    pub order: Vec<Block>,
    /// One entry for each edge from a reachable block.
    pub predecessors: Table<Block, SmallVec<[Block; 2]>>,
    rank: Table<Block, u32>,
}

impl Graph {
    pub fn new(code: &Code) -> Self {
        let count = code.blocks.len();
        let mut rank = Table::filled(count, UNREACHED);
        let mut predecessors: Table<Block, SmallVec<_>> = Table::filled(count, SmallVec::new());
        let mut order = Vec::with_capacity(count);
        let mut stack = vec![(Code::ENTRY, false)];
        while let Some((block, finished)) = stack.pop() {
            if finished {
                order.push(block);
            } else if rank[block] == UNREACHED {
                rank[block] = 0;
                stack.push((block, true));
                for edge in code.blocks[block].edges() {
                    predecessors[edge.target].push(block);
                    stack.push((edge.target, false));
                }
            }
        }
        order.reverse();
        for (index, &block) in order.iter().enumerate() {
            rank[block] = index as u32;
        }
        Self { order, predecessors, rank }
    }

    pub fn is_reachable(&self, block: Block) -> bool {
        self.rank[block] != UNREACHED
    }

    /// The block's index in [`Graph::order`].
    pub fn rank(&self, block: Block) -> u32 {
        self.rank[block]
    }

    /// Whether an edge that goes backwards in the order leads to the block.
    pub fn is_loop_header(&self, block: Block) -> bool {
        self.predecessors[block].iter().any(|&from| self.rank[from] >= self.rank[block])
    }

    /// The immediate dominator of each reachable block. The entry is its own.
    pub fn dominators(&self) -> Table<Block, Option<Block>> {
        let mut parents = Table::filled(self.rank.len(), None);
        parents[Code::ENTRY] = Some(Code::ENTRY);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &block in &self.order[1..] {
                let done = self.predecessors[block].iter().copied().filter(|&from| parents[from].is_some());
                let parent = done.reduce(|mut a, mut b| {
                    while a != b {
                        let later = if self.rank[a] > self.rank[b] { &mut a } else { &mut b };
                        *later = parents[*later].unwrap_or(Code::ENTRY);
                    }
                    a
                });
                changed |= std::mem::replace(&mut parents[block], parent) != parent;
            }
        }
        parents
    }
}
