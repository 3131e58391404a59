//! The function being optimised, and the edits that passes share.
//!
//! Invariant: the entry block holds the constants, each once, and nothing else. Only handler edges lead to a
//! handler.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Facts;
use super::analysis::{Effects, Hierarchy};
use crate::ir::{
    BasicBlock, Block, Code, Constant, Edge, Graph, Id, Inst, Op, Pos, Program, Site, Table, Terminator, Type, Value,
};

pub(super) struct Work<'a> {
    pub program: &'a Program,
    pub facts: &'a dyn Facts,
    pub hierarchy: &'a mut Hierarchy,
    pub effects: &'a mut Effects,
    pub code: Code,
    /// Parameters of the function, such as `this`.
    pub never_null: Vec<Value>,
    constant_values: FxHashMap<Constant, Value>,
    constants: Table<Value, Option<Constant>>,
}

impl<'a> Work<'a> {
    pub fn new(
        program: &'a Program,
        facts: &'a dyn Facts,
        hierarchy: &'a mut Hierarchy,
        effects: &'a mut Effects,
        source: &Code,
    ) -> Self {
        let mut code = Code::default();
        let given = &source.blocks[Code::ENTRY].params;
        let params: Vec<Value> = given.iter().map(|&param| code.values.push(source.values[param])).collect();
        code.blocks.push(BasicBlock { params: params.clone(), ..BasicBlock::default() });
        let trusted = used_unchecked(source);
        let never_null = given.iter().zip(&params).filter(|(old, _)| trusted.contains(old)).map(|(_, &new)| new);
        let (never_null, constant_values, constants) = (never_null.collect(), FxHashMap::default(), Table::default());
        let mut work = Self { program, facts, hierarchy, effects, code, never_null, constant_values, constants };
        let start = work.import(source, &params, None);
        work.code.blocks[Code::ENTRY].terminator = Terminator::Jump(start.into());
        work
    }

    /// Appends a copy of each block of `source`, in order, with `args` for its parameters. Returns the first.
    pub fn import(&mut self, source: &Code, args: &[Value], caller: Option<Pos>) -> Block {
        let (first_block, first_site) = (self.code.blocks.len(), self.code.sites.len());
        let moved = |pos: Pos| Pos::new(first_site + pos.index());
        for site in source.sites.values() {
            self.code.sites.push(Site { caller: site.caller.map(moved).or(caller), ..*site });
        }
        let mut values = Table::<Value, Option<Value>>::filled(source.values.len(), None);
        source.blocks[Code::ENTRY].params.iter().zip(args).for_each(|(&param, &arg)| values[param] = Some(arg));
        for inst in source.blocks.values().flat_map(|block| &block.insts) {
            if let (Op::Const(constant), Some(result)) = (&inst.op, inst.result) {
                values[result] = Some(self.constant(*constant));
            }
        }
        for (id, block) in source.blocks.iter() {
            let mut block = block.clone();
            if id == Code::ENTRY {
                block.params.clear();
            }
            block.insts.retain(|inst| !matches!(inst.op, Op::Const(_)));
            let mut rename = |value: &mut Value| {
                *value = *values[*value].get_or_insert_with(|| self.code.values.push(source.values[*value]));
            };
            block.for_each_use_mut(&mut rename);
            block.params.iter_mut().for_each(&mut rename);
            for inst in &mut block.insts {
                inst.result.iter_mut().for_each(&mut rename);
                inst.pos = moved(inst.pos);
            }
            block.edges_mut().for_each(|edge| edge.target = Block::new(first_block + edge.target.index()));
            self.code.blocks.push(block);
        }
        Block::new(first_block)
    }

    pub fn constant(&mut self, constant: Constant) -> Value {
        if let Some(&value) = self.constant_values.get(&constant) {
            return value;
        }
        let op = Op::Const(constant);
        let value = self.code.values.push(op.result_type(self.program, |_| Type::NULL).unwrap_or(Type::NULL));
        self.code.blocks[Code::ENTRY].insts.push(Inst { op, result: Some(value), pos: Pos::new(0) });
        self.constant_values.insert(constant, value);
        while self.constants.len() < value.index() {
            self.constants.push(None);
        }
        self.constants.push(Some(constant))
    }

    pub fn int(&mut self, value: i32) -> Value {
        self.constant(Constant::Int(value))
    }

    pub fn constant_of(&self, value: Value) -> Option<Constant> {
        self.constants.get(value).copied().flatten()
    }

    pub fn int_of(&self, value: Value) -> Option<i32> {
        if let Some(Constant::Int(int)) = self.constant_of(value) { Some(int) } else { None }
    }

    /// The value of an `int` or `long` constant.
    pub fn integer_of(&self, value: Value) -> Option<i64> {
        match self.constant_of(value)? {
            Constant::Int(int) => Some(int.into()),
            Constant::Long(long) => Some(long),
            _ => None,
        }
    }

    /// A constant of an integer type; it wraps.
    pub fn integer(&mut self, ty: Type, value: i64) -> Value {
        self.constant(if ty == Type::LONG { Constant::Long(value) } else { Constant::Int(value as i32) })
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.code.values[value]
    }

    /// Whether `value` may stand wherever `replaced` does.
    pub fn fits(&self, value: Value, replaced: Value) -> bool {
        self.program.is_assignable(self.type_of(value), self.type_of(replaced))
    }

    /// Instructions and blocks, constants aside.
    pub fn size(&self) -> usize {
        self.code.blocks.values().skip(1).map(|block| block.insts.len() + 1).sum()
    }

    pub fn value_table<T: Clone>(&self, item: T) -> Table<Value, T> {
        Table::filled(self.code.values.len(), item)
    }

    pub fn block_table<T: Clone>(&self, item: T) -> Table<Block, T> {
        Table::filled(self.code.blocks.len(), item)
    }

    /// Appends an instruction that has a result.
    pub fn emit(&mut self, block: Block, op: Op, pos: Pos) -> Value {
        let ty = op.result_type(self.program, |value| self.type_of(value)).unwrap_or(Type::NULL);
        let result = self.code.values.push(ty);
        self.code.blocks[block].insts.push(Inst { op, result: Some(result), pos });
        result
    }

    /// Moves the instructions from `index` on to a new block, to which this one jumps.
    pub fn split(&mut self, id: Block, index: usize) -> Block {
        let tail = Block::new(self.code.blocks.len());
        let block = &mut self.code.blocks[id];
        let rest = BasicBlock {
            params: Vec::new(),
            insts: block.insts.split_off(index),
            terminator: std::mem::replace(&mut block.terminator, Terminator::Jump(tail.into())),
            handler: block.handler.clone(),
            odds: block.odds.take(),
        };
        self.code.blocks.push(rest)
    }

    /// Takes a call out of its block, which then ends there. Also returns the rest, which takes the result.
    pub fn cut_out(&mut self, block: Block, index: usize) -> (Inst, Block) {
        let call = self.code.blocks[block].insts.remove(index);
        let rest = self.split(block, index);
        self.code.blocks[rest].params.extend(call.result);
        (call, rest)
    }

    /// The instruction that defines each value, in reachable blocks.
    pub fn definitions(&self, graph: &Graph) -> Definitions {
        let mut places = self.value_table(None);
        for &id in &graph.order {
            for (index, inst) in self.code.blocks[id].insts.iter().enumerate() {
                inst.result.into_iter().for_each(|result| places[result] = Some((id, index as u32)));
            }
        }
        Definitions(places)
    }

    pub fn use_counts(&self, graph: &Graph) -> Table<Value, u32> {
        let mut counts = self.value_table(0);
        for &id in &graph.order {
            for_each_use(&self.code.blocks[id], |value| counts[value] += 1);
        }
        counts
    }
}

/// Holds until instructions are added or removed.
pub(super) struct Definitions(Table<Value, Option<(Block, u32)>>);

impl Definitions {
    pub fn op<'c>(&self, code: &'c Code, value: Value) -> Option<&'c Op> {
        let (block, index) = self.0.get(value).copied().flatten()?;
        Some(&code.blocks[block].insts[index as usize].op)
    }
}

/// Values that stand for others.
#[derive(Default)]
pub(super) struct Renames(Table<Value, Option<Value>>);

impl Renames {
    /// Returns what it stood for before.
    pub fn set(&mut self, value: Value, to: Option<Value>) -> Option<Value> {
        while self.0.len() <= value.index() {
            self.0.push(None);
        }
        std::mem::replace(&mut self.0[value], to)
    }

    pub fn get(&self, mut value: Value) -> Value {
        while let Some(&Some(next)) = self.0.get(value) {
            value = next;
        }
        value
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn apply(&self, code: &mut Code) {
        if !self.is_empty() {
            code.blocks.values_mut().for_each(|block| block.for_each_use_mut(|value| *value = self.get(*value)));
        }
    }
}

pub(super) fn for_each_use(block: &BasicBlock, mut visit: impl FnMut(Value)) {
    block.insts.iter().for_each(|inst| inst.op.for_each_operand(&mut visit));
    block.edges().flat_map(|edge| &edge.args).copied().chain(block.terminator.operand()).for_each(visit);
}

/// The edges into a block, each with the index of the parameter that its first argument fills.
pub(super) fn incoming<'c>(code: &'c Code, graph: &'c Graph, to: Block) -> impl Iterator<Item = (&'c Edge, usize)> {
    graph.predecessors[to].chunk_by(|a, b| a == b).flat_map(move |from| {
        let skipped = move |edge: &'c Edge| (edge, code.blocks[to].params.len() - edge.args.len());
        code.blocks[from[0]].edges().filter(move |edge| edge.target == to).map(skipped)
    })
}

/// Keeps only the chosen parameters, and their arguments. Those of the function and thrown values always stay.
pub(super) fn retain_params(code: &mut Code, graph: &Graph, keep: impl Fn(Value) -> bool) {
    let mut is_handler = Table::<Block, bool>::filled(code.blocks.len(), false);
    let loses: Table<Block, bool> = code.blocks.values().map(|it| !it.params.iter().all(|&p| keep(p))).collect();
    for &id in &graph.order {
        code.blocks[id].handler.iter().for_each(|edge| is_handler[edge.target] = true);
        if !code.blocks[id].edges().any(|edge| loses[edge.target]) {
            continue;
        }
        let mut terminator = std::mem::replace(&mut code.blocks[id].terminator, Terminator::Unreachable);
        let mut handler = code.blocks[id].handler.take();
        for edge in terminator.edges_mut().chain(&mut handler) {
            let params = &code.blocks[edge.target].params;
            let mut params = params[params.len() - edge.args.len()..].iter();
            edge.args.retain(|_| params.next().is_some_and(|&param| keep(param)));
        }
        (code.blocks[id].terminator, code.blocks[id].handler) = (terminator, handler);
    }
    for &id in graph.order[1..].iter().filter(|&&id| loses[id]) {
        let thrown = code.blocks[id].params.first().copied().filter(|_| is_handler[id]);
        code.blocks[id].params.retain(|&param| keep(param) || Some(param) == thrown);
    }
}

/// Erasure leaves a null check out only where it knows the answer, so a parameter that is accessed and never
/// tested cannot be null.
fn used_unchecked(code: &Code) -> FxHashSet<Value> {
    let (mut accessed, mut tested) = (FxHashSet::default(), FxHashSet::default());
    for inst in code.blocks.values().flat_map(|block| &block.insts) {
        match inst.op {
            Op::GetField(object, _) | Op::SetField { object, .. } => _ = accessed.insert(object),
            Op::NullCheck(..) | Op::Compare(..) | Op::InstanceOf(..) | Op::Cast(..) | Op::Refine(..) => {
                inst.op.for_each_operand(|value| _ = tested.insert(value));
            }
            _ => {}
        }
    }
    &accessed - &tested
}
