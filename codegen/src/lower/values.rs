//! Tracks where each value is, following the plan in `roots.rs`.
//!
//! Invariant: a resident reference is in a register only if it was defined or loaded in the current
//! *epoch*, which starts with each block and after each call. Code that runs out of line reads no IR value.

use cranelift_codegen::ir::{self as clif, InstBuilder, UserStackMapEntry, types};
use cranelift_frontend::{FunctionBuilder, Variable};
use jl5_runtime::abi;

use super::function::Lowering;
use super::layout::number;
use super::liveness::{Bits, Problem};
use super::objects::Area;
use super::roots::RootPlan;
use crate::ir::{Block, Code, Constant, Table, Type, Value};

/// A reference is held zero-extended, ready to be an index.
pub(super) fn machine_type(ty: Type) -> clif::Type {
    match ty.promoted() {
        Type::INT => types::I32,
        Type::FLOAT => types::F32,
        Type::DOUBLE => types::F64,
        _ => types::I64,
    }
}

pub(super) struct Values {
    /// The result of a test is kept as Cranelift's `i8`.
    lowered: Table<Value, Option<clif::Value>>,
    /// In optimised code, for each reference that has a slot.
    variables: Vec<Option<Variable>>,
    loaded_in: Vec<u32>,
    epoch: u32,
    frame: clif::StackSlot,
    /// The copy of the pinned register. It is taken again after a call, rather than kept across it.
    base_variable: Option<Variable>,
    base: Option<clif::Value>,
    /// The block in which a reference was last seen not to be null; the entry if it never is.
    non_null_in: Table<Value, Option<Block>>,
    block: Block,
}

impl Values {
    pub fn new(
        out: &mut FunctionBuilder,
        code: &Code,
        plan: &RootPlan,
        frame: clif::StackSlot,
        optimized: bool,
    ) -> Self {
        let mut variable = |needed: bool| (optimized && needed).then(|| out.declare_var(types::I64));
        Self {
            lowered: Table::filled(code.values.len(), None),
            variables: plan.slots.iter().map(|slot| variable(slot.is_some())).collect(),
            loaded_in: vec![0; plan.slots.len()],
            epoch: 0,
            frame,
            base_variable: variable(true),
            base: None,
            non_null_in: Table::filled(code.values.len(), None),
            block: Code::ENTRY,
        }
    }
}

impl Lowering<'_> {
    pub fn enter_block(&mut self, id: Block, block: clif::Block) {
        self.values.block = id;
        if id == Code::ENTRY {
            self.forget_registers();
        }
        self.values.epoch += 1;
        self.values.base = None;
        self.plan.wanted_at_entry(id).iter().for_each(|number| self.values.loaded_in[number] = self.values.epoch);
        for (index, &param) in self.code.blocks[id].params.iter().enumerate() {
            self.define(param, self.out.block_params(block)[index]);
        }
    }

    /// Starts an epoch after a call.
    pub fn forget_registers(&mut self) {
        self.values.epoch += 1;
        self.values.base = None;
        if let Some(variable) = self.values.base_variable {
            let base = self.out.ins().get_pinned_reg(types::I64);
            self.out.def_var(variable, base);
        }
    }

    /// The address of the program's mapping.
    pub fn base(&mut self) -> clif::Value {
        match self.values.base_variable {
            Some(variable) => self.out.use_var(variable),
            None => *self.values.base.get_or_insert_with(|| self.out.ins().get_pinned_reg(types::I64)),
        }
    }

    pub fn define(&mut self, value: Value, lowered: clif::Value) {
        self.values.lowered[value] = Some(lowered);
        if let Some(number) = self.plan.references.defined(value) {
            self.hold(number, lowered);
            if self.plan.resident.contains(number) {
                self.save(number, lowered);
            }
        }
    }

    pub fn constant_of(&self, value: Value) -> Option<Constant> {
        self.plan.references.constants[self.plan.references.origins[value]]
    }

    pub fn value(&mut self, value: Value) -> clif::Value {
        let lowered = self.condition(value);
        if self.out.func.dfg.value_type(lowered) == types::I8 {
            self.out.ins().uextend(types::I32, lowered)
        } else {
            lowered
        }
    }

    /// The value, for a branch or a selection.
    pub fn condition(&mut self, value: Value) -> clif::Value {
        if let Some(constant) = self.constant_of(value) {
            return self.constant(constant);
        }
        match self.plan.references.used(value) {
            Some(number) => self.reference(number),
            None => self.values.lowered[value].expect("a definition comes before its uses"),
        }
    }

    pub fn constant(&mut self, constant: Constant) -> clif::Value {
        let reference = |offset: u32| i64::from(offset >> abi::REFERENCE_SHIFT);
        let ins = self.out.ins();
        match constant {
            Constant::Int(value) => ins.iconst(types::I32, i64::from(value as u32)),
            Constant::Long(value) => ins.iconst(types::I64, value),
            Constant::Float(bits) => ins.f32const(f32::from_bits(bits)),
            Constant::Double(bits) => ins.f64const(f64::from_bits(bits)),
            Constant::Null => ins.iconst(types::I64, 0),
            Constant::String(string) => ins.iconst(types::I64, reference(abi::STRINGS.offset(number(string)))),
            Constant::Class(ty) => ins.iconst(types::I64, reference(abi::TYPES.offset(number(ty)))),
        }
    }

    fn is_in_register(&self, number: usize) -> bool {
        !self.plan.resident.contains(number) || self.values.loaded_in[number] == self.values.epoch
    }

    fn reference(&mut self, number: usize) -> clif::Value {
        match self.values.variables[number] {
            _ if !self.is_in_register(number) => self.reload(number),
            Some(variable) => self.out.use_var(variable),
            None => self.values.lowered[self.plan.references.values[number]].expect("a definition comes first"),
        }
    }

    fn hold(&mut self, number: usize, lowered: clif::Value) {
        self.values.loaded_in[number] = self.values.epoch;
        match self.values.variables[number] {
            Some(variable) => self.out.def_var(variable, lowered),
            None => self.values.lowered[self.plan.references.values[number]] = Some(lowered),
        }
    }

    fn slot_address(&mut self, number: usize) -> clif::Value {
        let offset = self.plan.slots[number].expect("a reference that crosses a safepoint has a slot");
        self.out.ins().stack_addr(types::I64, self.values.frame, offset as i32)
    }

    fn save(&mut self, number: usize, lowered: clif::Value) {
        let (flags, address) = (self.flags(Area::Roots), self.slot_address(number));
        self.out.ins().istore32(flags, lowered, address, 0);
    }

    fn reload(&mut self, number: usize) -> clif::Value {
        let (flags, address) = (self.flags(Area::Roots), self.slot_address(number));
        let loaded = self.out.ins().uload32(flags, address, 0);
        self.hold(number, loaded);
        loaded
    }

    /// Brings references into registers.
    pub fn restore(&mut self, wanted: &Bits) {
        for number in wanted.iter() {
            if !self.is_in_register(number) {
                self.reload(number);
            }
        }
    }

    /// Runs the slow path of a rare safepoint, with the references that are in registers saved around it.
    pub fn saving_registers<T>(&mut self, slow: impl FnOnce(&mut Self) -> T) -> T {
        let live = self.crossing.live.clone();
        for number in live.iter().filter(|&number| !self.plan.resident.contains(number)) {
            let current = self.reference(number);
            self.save(number, current);
        }
        let result = slow(self);
        for number in live.iter().filter(|_| self.optimized).collect::<Vec<_>>() {
            if self.is_in_register(number) && self.crossing.wanted.contains(number) {
                self.reload(number);
            }
        }
        result
    }

    pub fn add_stack_map(&mut self, call: clif::Inst, roots: &Bits) {
        for offset in roots.iter().filter_map(|number| self.plan.slots[number]) {
            let entry = UserStackMapEntry { ty: types::I32, slot: self.values.frame, offset };
            self.out.func.dfg.append_user_stack_map_entry(call, entry);
        }
    }

    /// Notes that a reference is not null from here on, and returns whether that was known.
    pub fn learn_non_null(&mut self, value: Value) -> bool {
        let seen = &mut self.values.non_null_in[self.plan.references.origins[value]];
        let entry_dominates = self.code.blocks[Code::ENTRY].handler.is_none();
        let known = seen.is_some_and(|block| block == self.values.block || block == Code::ENTRY && entry_dominates);
        if !known {
            *seen = Some(self.values.block);
        }
        known
    }
}
