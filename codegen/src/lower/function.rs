//! Translates one function's blocks and terminators to CLIF.
//!
//! Invariant: blocks are translated in reverse postorder, and each instruction's source location is the
//! index of its position.

use cranelift_codegen::ir::{self as clif, BlockArg, InstBuilder, SourceLoc, StackSlotData, StackSlotKind, types};
use cranelift_codegen::isa::{CallConv, TargetFrontendConfig};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use jl5_runtime::Service;
use smallvec::SmallVec;

use super::calls::{Callee, Imports};
use super::checks::Failure;
use super::layout::number;
use super::liveness::Bits;
use super::objects::Area;
use super::roots::{Crossing, RootPlan, Safepoint};
use super::values::{Values, machine_type};
use super::{Counting, Job, Layout, Tier, Unit};
use crate::ir::{BasicBlock, Block, Code, Edge, FuncId, Graph, Op, Pos, Program, Table, Terminator, Value};
use crate::opt::{Facts, Placement};

pub(super) struct Lowering<'a> {
    pub program: &'a Program,
    pub layout: &'a mut Layout,
    pub facts: &'a dyn Facts,
    pub function: FuncId,
    pub code: &'a Code,
    pub optimized: bool,
    pub counting: Option<Counting<'a>>,
    pub out: FunctionBuilder<'a>,
    pub plan: &'a RootPlan<'a>,
    pub values: Values,
    pub imports: Imports,
    blocks: Table<Block, Option<clif::Block>>,
    pub pos: Pos,
    /// For the safepoint being translated.
    pub crossing: Crossing,
    /// The current block's way to its handler, once something needs it, and the roots that the handler needs.
    pub landing: Option<clif::Block>,
    pub handler_roots: Option<Bits>,
    /// The current block's calls that throw, which are emitted after it.
    pub failures: Vec<Failure>,
    /// The newest object, if the collector cannot have run since it was made.
    pub newborn: Option<Value>,
}

/// Returns the callees, in the order in which the function imports them.
pub(super) fn translate(
    job: Job<'_>,
    func: &mut clif::Function,
    frontend: &mut FunctionBuilderContext,
    config: TargetFrontendConfig,
) -> Vec<Callee> {
    let Job { program, layout, facts, function, code, tier } = job;
    let optimized = matches!(tier, Tier::Optimized);
    let graph = Graph::new(code);
    let plan = RootPlan::new(program, code, &graph, optimized);
    let param = |ty| clif::AbiParam::new(machine_type(ty));
    func.signature.call_conv = CallConv::Tail;
    func.signature.params.extend(code.blocks[Code::ENTRY].params.iter().map(|&value| param(code.values[value])));
    func.signature.returns.extend(program.functions[function].signature.result.map(param));
    // Locations are kept relative to this, and the one just below it would count as none.
    func.params.ensure_base_srcloc(SourceLoc::new(0));
    let mut out = FunctionBuilder::new(func, frontend);
    let slot = StackSlotData::new(StackSlotKind::ExplicitSlot, plan.frame_size, 2);
    let frame = out.create_sized_stack_slot(slot);
    let mut lowering = Lowering {
        program,
        layout,
        facts,
        function,
        code,
        optimized,
        counting: if let Tier::Baseline(counting) = tier {
            counting.map(|Counting { profile, loops, origins }| Counting { profile, loops, origins })
        } else {
            None
        },
        values: Values::new(&mut out, code, &plan, frame, optimized),
        out,
        plan: &plan,
        imports: Imports::default(),
        blocks: Table::filled(code.blocks.len(), None),
        pos: crate::ir::Id::new(0),
        crossing: Crossing::default(),
        landing: None,
        handler_roots: None,
        failures: Vec::new(),
        newborn: None,
    };
    lowering.lower_blocks(&graph);
    lowering.out.seal_all_blocks();
    lowering.out.finalize(config);
    lowering.imports.callees
}

impl Lowering<'_> {
    fn lower_blocks(&mut self, graph: &Graph) {
        let code = self.code;
        let placement = self.optimized.then(|| Placement::new(code));
        let mut edges_left: Table<Block, usize> = graph.predecessors.values().map(|from| from.len()).collect();
        let mut newborns = Table::<Block, Option<Value>>::filled(code.blocks.len(), None);
        for &id in &graph.order {
            let block = &code.blocks[id];
            let target = self.block(id);
            self.out.switch_to_block(target);
            if id == Code::ENTRY {
                self.out.seal_block(target);
            } else if placement.as_ref().is_some_and(|placement| placement.rare[id]) {
                self.out.set_cold_block(target);
            }
            let left_by = |&from: &Block| newborns[from].filter(|_| code.blocks[from].handler.is_none());
            let arriving = graph.predecessors[id].iter().map(left_by);
            self.newborn = arriving.reduce(|a, b| a.filter(|_| a == b)).flatten();
            self.enter_block(id, target);
            self.count_iteration(id);
            self.lower_block(id, block, placement.as_ref());
            newborns[id] = self.newborn;
            for edge in block.edges() {
                edges_left[edge.target] -= 1;
                if edges_left[edge.target] == 0 {
                    let finished = self.block(edge.target);
                    self.out.seal_block(finished);
                }
            }
        }
    }

    fn block(&mut self, id: Block) -> clif::Block {
        *self.blocks[id].get_or_insert_with(|| {
            let block = self.out.create_block();
            for &param in &self.code.blocks[id].params {
                self.out.append_block_param(block, machine_type(self.code.values[param]));
            }
            block
        })
    }

    fn lower_block(&mut self, id: Block, block: &BasicBlock, placement: Option<&Placement>) {
        self.handler_roots = block.handler.as_ref().map(|_| self.plan.for_handler(block));
        let mut crossings = self.plan.crossings(block);
        for inst in &block.insts {
            self.set_pos(inst.pos);
            let safepoint = self.plan.references.safepoint(&inst.op);
            if safepoint != Safepoint::None {
                self.crossing = crossings.pop().unwrap_or_default();
                self.newborn = None;
            }
            let result = self.lower_op(&inst.op, inst.result);
            if safepoint == Safepoint::Call {
                self.forget_registers();
            }
            if let (Some(value), Some(result)) = (inst.result, result) {
                self.define(value, result);
                if placement.is_some_and(|placement| placement.early[value]) {
                    self.pin(result);
                }
            }
            if let (Op::New(_) | Op::NewArray(..), Some(object)) = (&inst.op, inst.result) {
                self.learn_non_null(object);
                self.newborn = Some(object);
            }
        }
        self.restore(&self.plan.wanted_at_exit(block));
        if let Terminator::Branch { condition, .. } = block.terminator {
            self.count_branch(id, condition);
        }
        self.lower_terminator(&block.terminator, placement.is_some_and(|placement| placement.falls_into_then[id]));
        self.emit_failures();
        if let (Some(landing), Some(handler)) = (self.landing.take(), &block.handler) {
            self.emit_landing(landing, handler);
        }
    }

    /// Cranelift moves a computation to its first use, and often fails to take it out of a loop again. A store
    /// that nothing reads keeps it here.
    fn pin(&mut self, value: clif::Value) {
        let slot = self.out.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 8, 3));
        let (flags, address) = (self.flags(Area::Roots), self.out.ins().stack_addr(types::I64, slot, 0));
        self.out.ins().store(flags, value, address, 0);
    }

    pub fn set_pos(&mut self, pos: Pos) {
        self.pos = pos;
        self.out.set_srcloc(SourceLoc::new(number(pos)));
    }

    fn lower_op(&mut self, op: &Op, result: Option<Value>) -> Option<clif::Value> {
        match *op {
            Op::Const(_) | Op::Refine(..) => {}
            Op::Neg(a) => return Some(self.negate(a)),
            Op::Binary(operator, a, b) => return Some(self.binary(operator, a, b)),
            Op::Compare(comparison, a, b) => return Some(self.compare(comparison, a, b)),
            Op::Convert(a, to) => return Some(self.convert(a, to)),
            Op::Select { condition, then, otherwise } => {
                let (condition, then, otherwise) = (self.condition(condition), self.value(then), self.value(otherwise));
                return Some(self.out.ins().select(condition, then, otherwise));
            }
            Op::NullCheck(object, message) => self.null_check(object, message),
            Op::BoundsCheck { index, length } => self.bounds_check(index, length),
            Op::DivisorCheck(divisor) => self.divisor_check(divisor),
            Op::StoreCheck { array, value } => self.store_check(array, value),
            Op::InitClass(class) => self.init_class(class),
            Op::Cast(object, ty) => self.cast(object, ty),
            Op::InstanceOf(object, ty) => return Some(self.instance_of(object, ty)),
            Op::HasClass(object, class) => return Some(self.has_type(object, self.program.class_type(class))),
            Op::New(class) => return Some(self.new_object(class)),
            Op::NewArray(ty, length) => return Some(self.new_array(ty, length)),
            Op::GetField(object, field) => return Some(self.get_field(object, field)),
            Op::SetField { object, field, value } => self.set_field(object, field, value),
            Op::GetStatic(field) => return Some(self.get_static(field)),
            Op::SetStatic(field, value) => self.set_static(field, value),
            Op::ArrayLength(array) => return Some(self.array_length(array)),
            Op::GetElement { array, index } => return Some(self.get_element(array, index, self.code.values[result?])),
            Op::SetElement { array, index, value } => self.set_element(array, index, value),
            Op::Vector(ref kernel, ref operands) => return self.kernel(kernel, operands),
            Op::Call(callee, ref args) => return self.call_function(callee, args),
            Op::Resume { at, ref live, .. } => return self.continue_as(Unit::Rest(self.function, at), live),
            Op::CallVirtual(selector, ref args) => return self.call_virtual(selector, args),
        }
        None
    }

    pub fn edge(&mut self, edge: &Edge) -> (clif::Block, SmallVec<[BlockArg; 4]>) {
        (self.block(edge.target), edge.args.iter().map(|&arg| self.value(arg).into()).collect())
    }

    /// Cranelift lays out the second target of a branch first.
    fn lower_terminator(&mut self, terminator: &Terminator, falls_into_then: bool) {
        match terminator {
            Terminator::Jump(edge) => {
                let (target, args) = self.edge(edge);
                self.out.ins().jump(target, &args);
            }
            Terminator::Branch { condition, then, otherwise } => {
                let (condition, then, otherwise) = (self.condition(*condition), self.edge(then), self.edge(otherwise));
                if falls_into_then {
                    let opposite = self.opposite(condition);
                    self.out.ins().brif(opposite, otherwise.0, &otherwise.1, then.0, &then.1);
                } else {
                    self.out.ins().brif(condition, then.0, &then.1, otherwise.0, &otherwise.1);
                }
            }
            Terminator::Switch { value, cases, default } => self.lower_switch(*value, cases, default),
            Terminator::Return(value) => {
                let value = value.map(|value| self.value(value));
                self.out.ins().return_(value.as_slice());
            }
            Terminator::Throw(thrown) => {
                let thrown = self.value(*thrown);
                match self.landing() {
                    Some(landing) => _ = self.out.ins().jump(landing, &[thrown.into()]),
                    None => self.fail_now(Service::Throw, &[thrown]),
                }
            }
            Terminator::Unreachable => self.fail_now(Service::Unreachable, &[]),
        }
    }

    /// Where an exception goes, as a block that takes it; `None` if it leaves the function.
    pub fn landing(&mut self) -> Option<clif::Block> {
        self.handler_roots.as_ref()?;
        if self.landing.is_none() {
            let landing = self.cold_block();
            self.out.append_block_param(landing, types::I64);
            self.landing = Some(landing);
        }
        self.landing
    }

    fn emit_landing(&mut self, landing: clif::Block, handler: &Edge) {
        self.continue_in(landing);
        self.forget_registers();
        self.restore(&self.plan.wanted_at_entry(handler.target));
        let (target, mut args) = self.edge(handler);
        args.insert(0, self.out.block_params(landing)[0].into());
        self.out.ins().jump(target, &args);
    }

    pub fn cold_block(&mut self) -> clif::Block {
        let block = self.out.create_block();
        self.out.set_cold_block(block);
        block
    }

    /// A block that is as cold as the current one.
    pub fn next_block(&mut self) -> clif::Block {
        let is_cold = self.out.current_block().is_some_and(|block| self.out.func.layout.is_cold(block));
        if is_cold { self.cold_block() } else { self.out.create_block() }
    }

    /// Goes on in a block whose predecessors are all emitted.
    pub fn continue_in(&mut self, block: clif::Block) {
        self.out.seal_block(block);
        self.out.switch_to_block(block);
    }

    /// Runs `slow` out of line unless `condition` holds.
    pub fn unless(&mut self, condition: clif::Value, slow: impl FnOnce(&mut Self)) {
        let (rare, next) = (self.cold_block(), self.next_block());
        self.out.ins().brif(condition, next, &[], rare, &[]);
        self.continue_in(rare);
        slow(self);
        self.out.ins().jump(next, &[]);
        self.continue_in(next);
    }

    /// What `fast` gives if `condition` holds, and otherwise what `slow` gives, out of line.
    pub fn either(
        &mut self,
        condition: clif::Value,
        fast: impl FnOnce(&mut Self) -> clif::Value,
        slow: impl FnOnce(&mut Self) -> clif::Value,
    ) -> clif::Value {
        let (usual, rare, next) = (self.next_block(), self.cold_block(), self.next_block());
        self.out.ins().brif(condition, usual, &[], rare, &[]);
        self.continue_in(usual);
        let result = fast(self);
        self.out.ins().jump(next, &[result.into()]);
        self.continue_in(rare);
        let result = slow(self);
        self.out.ins().jump(next, &[result.into()]);
        let merged = self.out.append_block_param(next, self.out.func.dfg.value_type(result));
        self.continue_in(next);
        merged
    }
}
