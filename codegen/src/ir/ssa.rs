//! Turns the builder's variables into block parameters.
//!
//! A read that its own block cannot answer becomes a tentative parameter. Once the graph is complete,
//! each asks its predecessors, or its dominators if no two values can meet there. Those that merge a
//! single value are replaced by it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Block, Code, Constant, Edge, Graph, Id, Inst, Op, Pos, Table, Type, Value, Var};

#[derive(Default)]
pub(crate) struct Variables {
    types: Table<Var, Type>,
    at_entry: FxHashMap<(Block, Var), Value>,
    last_set: FxHashMap<(Block, Var), Value>,
    /// The entries of `at_entry` that are assignments rather than merges.
    entry_sets: Vec<(Var, Block)>,
    merges: Vec<Merge>,
}

struct Merge {
    block: Block,
    var: Var,
    value: Value,
    inputs: SmallVec<[Value; 2]>,
}

impl Variables {
    pub fn declare(&mut self, ty: Type) -> Var {
        self.types.push(ty)
    }

    pub fn set(&mut self, block: Block, var: Var, value: Value) {
        self.last_set.insert((block, var), value);
    }

    /// As [`Variables::set`], but the block's handler sees it too.
    pub fn set_at_entry(&mut self, block: Block, var: Var, value: Value) {
        self.at_entry.insert((block, var), value);
        self.entry_sets.push((var, block));
    }

    pub fn get(&mut self, code: &mut Code, block: Block, var: Var) -> Value {
        match self.last_set.get(&(block, var)) {
            // The null type would lose what the variable's type says of arrays.
            Some(&value) if code.values[value] == Type::NULL && self.types[var] != Type::NULL => {
                self.null_at_type(code, block, var)
            }
            Some(&value) => value,
            None => self.get_at_entry(code, block, var),
        }
    }

    fn null_at_type(&mut self, code: &mut Code, block: Block, var: Var) -> Value {
        let value = code.values.push(self.types[var]);
        code.blocks[block].insts.push(zero(code.values[value], value));
        self.set(block, var, value);
        value
    }

    fn get_at_entry(&mut self, code: &mut Code, block: Block, var: Var) -> Value {
        *self.at_entry.entry((block, var)).or_insert_with(|| {
            let value = code.values.push(self.types[var]);
            self.merges.push(Merge { block, var, value, inputs: SmallVec::new() });
            value
        })
    }

    pub fn resolve(mut self, code: &mut Code) {
        let graph = Graph::new(code);
        self.gather_inputs(code, &graph);
        let replacements = self.replacements(code, &graph);
        for merge in &self.merges {
            if !graph.is_reachable(merge.block) || replacements[merge.value] != merge.value {
                continue;
            }
            if merge.block == Code::ENTRY {
                code.blocks[Code::ENTRY].insts.insert(0, zero(self.types[merge.var], merge.value));
                continue;
            }
            code.blocks[merge.block].params.push(merge.value);
            let mut inputs = merge.inputs.iter();
            for from in graph.predecessors[merge.block].chunk_by(|a, b| a == b) {
                let edges = code.blocks[from[0]].edges_mut().filter(|edge| edge.target == merge.block);
                edges.zip(&mut inputs).for_each(|(edge, &input)| edge.args.push(input));
            }
        }
        let mut blocks = std::mem::take(&mut code.blocks);
        for &id in &graph.order {
            let mut block = std::mem::take(&mut blocks[id]);
            block.for_each_use_mut(|value| *value = replacements[*value]);
            block.edges_mut().for_each(|edge| edge.target = Block::new(graph.rank(edge.target) as usize));
            code.blocks.push(block);
        }
    }

    fn gather_inputs(&mut self, code: &mut Code, graph: &Graph) {
        if self.merges.is_empty() {
            return;
        }
        let mut sets = std::mem::take(&mut self.entry_sets);
        sets.extend(self.last_set.keys().map(|&(block, var)| (var, block)));
        sets.sort_unstable_by_key(|&(var, _)| var.index());
        self.merges.sort_by_key(|merge| merge.var.index());
        let (mut joins, reads) = (Joins::new(code, graph), self.merges.len());
        let mut start = 0;
        while start < reads {
            let var = self.merges[start].var;
            let end = start + self.merges[start..reads].partition_point(|merge| merge.var == var);
            let first_set = sets.partition_point(|(other, _)| other.index() < var.index());
            let own_sets = sets[first_set..].iter().take_while(|(other, _)| *other == var);
            joins.find(code, var, own_sets.map(|&(_, block)| block).filter(|&block| graph.is_reachable(block)));
            self.merges[start..end].iter().for_each(|merge| joins.stops[merge.block] = Some(var));
            let mut next = self.merges.len();
            (start..end).for_each(|index| self.ask(code, graph, &mut joins, index));
            while next < self.merges.len() {
                self.ask(code, graph, &mut joins, next);
                next += 1;
            }
            start = end;
        }
    }

    /// Fills in the inputs of one merge, which may add more merges of the same variable.
    fn ask(&mut self, code: &mut Code, graph: &Graph, joins: &mut Joins, index: usize) {
        let Merge { block, var, .. } = self.merges[index];
        joins.stops[block] = Some(var);
        if joins.meeting[block] != Some(var) {
            let input = joins.stop_above(block, var).map(|source| self.get(code, source, var));
            return self.merges[index].inputs.extend(input);
        }
        for &from in &graph.predecessors[block] {
            let thrown = matches!(code.blocks[from].handler, Some(Edge { target, .. }) if target == block);
            let input = if thrown { self.get_at_entry(code, from, var) } else { self.get(code, from, var) };
            self.merges[index].inputs.push(input);
        }
    }

    /// Maps each value to itself, or to the one value that it merges.
    fn replacements(&mut self, code: &Code, graph: &Graph) -> Table<Value, Value> {
        fn find(table: &Table<Value, Value>, mut value: Value) -> Value {
            while table[value] != value {
                value = table[value];
            }
            value
        }
        self.merges.sort_by_key(|merge| graph.rank(merge.block));
        let mut table: Table<Value, Value> = code.values.ids().collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for merge in &self.merges {
                if table[merge.value] != merge.value {
                    table[merge.value] = find(&table, merge.value);
                    continue;
                }
                let mut others = merge.inputs.iter().map(|&input| find(&table, input)).filter(|&v| v != merge.value);
                if let Some(first) = others.next()
                    && others.all(|other| other == first)
                {
                    table[merge.value] = first;
                    changed = true;
                }
            }
        }
        table
    }
}

/// Where the values of one variable at a time can meet: the iterated dominance frontier of its assignments.
struct Joins {
    dominators: Table<Block, Option<Block>>,
    frontiers: Table<Block, SmallVec<[Block; 2]>>,
    /// The last variable whose values meet as the block starts.
    meeting: Table<Block, Option<Var>>,
    /// The last variable that the block sets, reads or merges.
    stops: Table<Block, Option<Var>>,
}

impl Joins {
    fn new(code: &Code, graph: &Graph) -> Self {
        let (dominators, count) = (graph.dominators(), code.blocks.len());
        let mut frontiers: Table<Block, SmallVec<[Block; 2]>> = Table::filled(count, SmallVec::new());
        for &block in &graph.order {
            for &from in &graph.predecessors[block] {
                let mut runner = from;
                while Some(runner) != dominators[block] && frontiers[runner].last() != Some(&block) {
                    frontiers[runner].push(block);
                    runner = dominators[runner].unwrap_or(Code::ENTRY);
                }
            }
        }
        Self { dominators, frontiers, meeting: Table::filled(count, None), stops: Table::filled(count, None) }
    }

    fn find(&mut self, code: &Code, var: Var, sets: impl Iterator<Item = Block>) {
        let mut reached: SmallVec<[Block; 16]> = SmallVec::new();
        for block in sets {
            self.stops[block] = Some(var);
            // A handler sees the value from before the assignment.
            reached.extend(code.blocks[block].handler.as_ref().map(|edge| edge.target));
            reached.extend_from_slice(&self.frontiers[block]);
        }
        while let Some(block) = reached.pop() {
            if self.meeting[block].replace(var) != Some(var) {
                self.stops[block] = Some(var);
                reached.extend_from_slice(&self.frontiers[block]);
            }
        }
    }

    /// The dominator that ends with the value with which `block` starts. Nothing for the entry or dead code.
    fn stop_above(&self, block: Block, var: Var) -> Option<Block> {
        let mut above = self.dominators[block].filter(|_| block != Code::ENTRY)?;
        while above != Code::ENTRY && self.stops[above] != Some(var) {
            above = self.dominators[above]?;
        }
        Some(above)
    }
}

fn zero(ty: Type, result: Value) -> Inst {
    Inst { op: Op::Const(Constant::zero(ty)), result: Some(result), pos: Pos::new(0) }
}
