//! Builds a function from mutable variables, and puts it in SSA form.
//!
//! There is nothing to seal, and blocks may be filled in any order. After a terminator, code goes to a
//! fresh unreachable block. Under a handler the builder splits blocks where a variable changes, so that
//! the handler sees each variable as it was at the throw.

use rustc_hash::FxHashMap;

use super::ids::ids;
use super::{
    BasicBlock, Block, Code, Constant, FuncId, Inst, KnownClass, Op, Pos, Program, Site, Table, Terminator, Type,
    Value, ssa,
};

ids! {
    /// A mutable variable. It holds zero or `null` until it is set.
    Var "var";
}

pub struct Builder {
    code: Code,
    variables: ssa::Variables,
    function: FuncId,
    lines: FxHashMap<u32, Pos>,
    pos: Pos,
    current: Block,
    handler: Option<Block>,
    /// Whether an edge leads to the block from one that was itself known to be reachable.
    reached: Table<Block, bool>,
    /// Whether the current block has set a variable.
    has_set: bool,
}

impl Builder {
    /// Starts the body of `function`, at `line`, in the entry block.
    pub fn new(program: &Program, function: FuncId, line: u32) -> Self {
        let mut code = Code::default();
        let params = program.functions[function].signature.params.iter().map(|&ty| code.values.push(ty)).collect();
        code.blocks.push(BasicBlock { params, ..BasicBlock::default() });
        let pos = code.sites.push(Site { function, line, caller: None });
        Self {
            code,
            variables: ssa::Variables::default(),
            function,
            lines: FxHashMap::from_iter([(line, pos)]),
            pos,
            current: Code::ENTRY,
            handler: None,
            reached: Table::filled(1, true),
            has_set: false,
        }
    }

    pub fn params(&self) -> &[Value] {
        &self.code.blocks[Code::ENTRY].params
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.code.values[value]
    }

    /// The line of the instructions that follow.
    pub fn set_line(&mut self, line: u32) {
        let site = Site { function: self.function, line, caller: None };
        self.pos = *self.lines.entry(line).or_insert_with(|| self.code.sites.push(site));
    }

    pub fn line(&self) -> u32 {
        self.code.sites[self.pos].line
    }

    pub fn variable(&mut self, ty: Type) -> Var {
        self.variables.declare(ty)
    }

    /// The variable's value, at its declared type or a subtype.
    pub fn get(&mut self, var: Var) -> Value {
        self.variables.get(&mut self.code, self.current, var)
    }

    pub fn set(&mut self, var: Var, value: Value) {
        self.has_set = true;
        self.variables.set(self.current, var, value);
    }

    pub fn block(&mut self) -> Block {
        self.reached.push(false);
        self.code.blocks.push(BasicBlock::default())
    }

    /// A block for [`Builder::set_handler`], and the `Throwable` that it receives. It catches everything:
    /// test the class there, and throw the rest again.
    pub fn handler_block(&mut self, program: &Program) -> (Block, Value) {
        let block = self.block();
        let thrown = self.code.values.push(program.known_type(KnownClass::Throwable));
        self.code.blocks[block].params.push(thrown);
        (block, thrown)
    }

    /// Sets the handler of the instructions that follow, in whichever block, and returns the previous one.
    pub fn set_handler(&mut self, handler: Option<Block>) -> Option<Block> {
        std::mem::replace(&mut self.handler, handler)
    }

    /// Continues in an empty block. A block that is left without a terminator must be unreachable.
    pub fn switch_to(&mut self, block: Block) {
        self.current = block;
        self.has_set = false;
    }

    /// Whether the edges made so far lead here, given that blocks are filled after one of their predecessors.
    pub fn is_reachable(&self) -> bool {
        self.reached[self.current]
    }

    /// Appends an instruction, and returns its result if it has one.
    pub fn emit(&mut self, program: &Program, op: Op) -> Option<Value> {
        if op.may_throw(program) {
            self.prepare_to_throw();
        }
        let result = op.result_type(program, |value| self.code.values[value]).map(|ty| self.code.values.push(ty));
        self.code.blocks[self.current].insts.push(Inst { op, result, pos: self.pos });
        result
    }

    /// [`Builder::emit`] for an instruction that has a result.
    pub fn value(&mut self, program: &Program, op: Op) -> Value {
        self.emit(program, op).expect("the instruction has a result")
    }

    pub fn constant(&mut self, program: &Program, constant: Constant) -> Value {
        self.value(program, Op::Const(constant))
    }

    pub fn jump(&mut self, target: Block) {
        self.terminate(Terminator::Jump(target.into()));
    }

    pub fn branch(&mut self, condition: Value, then: Block, otherwise: Block) {
        self.terminate(Terminator::Branch { condition, then: then.into(), otherwise: otherwise.into() });
    }

    pub fn switch(&mut self, value: Value, cases: impl IntoIterator<Item = (i32, Block)>, default: Block) {
        let cases = cases.into_iter().map(|(key, target)| (key, target.into())).collect();
        self.terminate(Terminator::Switch { value, cases, default: default.into() });
    }

    pub fn ret(&mut self, value: Option<Value>) {
        self.terminate(Terminator::Return(value));
    }

    pub fn throw(&mut self, thrown: Value) {
        self.prepare_to_throw();
        self.terminate(Terminator::Throw(thrown));
    }

    pub fn unreachable(&mut self) {
        self.terminate(Terminator::Unreachable);
    }

    /// The body, without its unreachable blocks.
    pub fn finish(mut self) -> Code {
        self.variables.resolve(&mut self.code);
        self.code
    }

    fn terminate(&mut self, terminator: Terminator) {
        let next = self.block();
        self.end_block(terminator, next);
    }

    fn end_block(&mut self, terminator: Terminator, next: Block) {
        let reached = self.is_reachable();
        for edge in terminator.edges() {
            self.reached[edge.target] |= reached;
        }
        self.code.blocks[self.current].terminator = terminator;
        self.switch_to(next);
    }

    fn prepare_to_throw(&mut self) {
        let block = &self.code.blocks[self.current];
        let same_handler = block.handler.as_ref().map(|edge| edge.target) == self.handler;
        let fits = match self.handler {
            None => same_handler,
            Some(_) => !self.has_set && (same_handler || block.insts.is_empty() && self.current != Code::ENTRY),
        };
        if !fits {
            let next = self.block();
            self.end_block(Terminator::Jump(next.into()), next);
        }
        if let Some(handler) = self.handler {
            self.reached[handler] |= self.is_reachable();
            self.code.blocks[self.current].handler = Some(handler.into());
        }
    }
}
