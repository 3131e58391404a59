//! What instructions and calls may write to the heap.
//!
//! Invariant: a call changes a final field only if it is that of a constructor, on the object under construction.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Hierarchy;
use crate::ir::{
    Block, Body, Code, FieldId, FuncId, Graph, Id, Native, Op, Program, StaticId, Table, Terminator, Type, Value,
};
use crate::opt::Facts;
use crate::opt::work::Work;
use jl5_runtime::Service;

/// A call that can reach more functions than this may write anything.
const MAX_FOLLOWED: usize = 48;

/// A kind of place in the heap. Places of different kinds never overlap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::opt) enum Slot {
    Field(FieldId),
    Static(StaticId),
    /// By primitive type, or the null type for all references.
    Element(Type),
}

impl Slot {
    pub fn element(program: &Program, array: Type) -> Self {
        Self::Element(program.component(array).map_or(Type::NULL, |component| component.min(Type::NULL)))
    }

    fn is_final(self, program: &Program) -> bool {
        match self {
            Self::Field(field) => program.fields[field].is_final,
            Self::Static(field) => program.statics[field].is_final,
            Self::Element(_) => false,
        }
    }

    /// Slots may share a bit.
    fn bit(self) -> usize {
        match self {
            Self::Element(ty) => ty.index(),
            Self::Static(field) => 16 + field.index() % 112,
            Self::Field(field) => 128 + field.index() % 384,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::opt) struct Writes {
    bits: [u64; 8],
    /// Every slot that is not final, besides those listed.
    anything: bool,
}

impl Writes {
    pub const ANYTHING: Self = Self { bits: [0; 8], anything: true };
    const ELEMENTS: Self = Self { bits: [0xFFFF, 0, 0, 0, 0, 0, 0, 0], anything: false };

    fn add(&mut self, slot: Slot) {
        self.bits[slot.bit() / 64] |= 1 << (slot.bit() % 64);
    }

    pub fn add_all(&mut self, other: Self) {
        self.bits.iter_mut().zip(other.bits).for_each(|(word, more)| *word |= more);
        self.anything |= other.anything;
    }

    pub fn touches(&self, program: &Program, slot: Slot) -> bool {
        self.bits[slot.bit() / 64] >> (slot.bit() % 64) & 1 == 1 || self.anything && !slot.is_final(program)
    }
}

#[derive(Default)]
pub(in crate::opt) struct Effects {
    own: FxHashMap<FuncId, (Writes, Vec<FuncId>)>,
    total: FxHashMap<FuncId, Writes>,
}

struct Survey<'a> {
    program: &'a Program,
    facts: &'a dyn Facts,
    hierarchy: &'a mut Hierarchy,
}

impl Survey<'_> {
    /// What the instruction itself writes. It adds the functions that it may call to `callees`.
    fn visit(&mut self, code: &Code, op: &Op, callees: &mut Vec<FuncId>) -> Writes {
        let (program, mut writes) = (self.program, Writes::default());
        match *op {
            Op::SetField { field, .. } => writes.add(Slot::Field(field)),
            Op::SetStatic(field, _) => writes.add(Slot::Static(field)),
            Op::SetElement { array, .. } => writes.add(Slot::element(program, code.values[array])),
            // The library's initialisers set only their own fields, which nothing has read yet.
            Op::InitClass(class) => {
                writes.anything = !program.classes[class].flags.is_library && !self.facts.is_initialized(class);
            }
            Op::Call(callee, ref args) => match program.functions[callee].body {
                Body::Native(Native::Service(Service::ArrayCopy)) => match code.values[args[2]] {
                    target if program.component(target).is_some() => writes.add(Slot::element(program, target)),
                    _ => writes = Writes::ELEMENTS,
                },
                Body::Native(Native::Leaf(_)) => {
                    let params = program.functions[callee].signature.params.iter();
                    let arrays = params.filter(|&&param| program.component(param).is_some());
                    arrays.for_each(|&array| writes.add(Slot::element(program, array)));
                }
                Body::Native(native) => writes.anything = native.needs_enum_values(),
                Body::Missing => writes.anything = true,
                Body::Code(_) if Hierarchy::boxed_field(program, callee).is_some() => {}
                Body::Code(_) => callees.push(callee),
            },
            Op::CallVirtual(selector, ref args) => {
                match self.hierarchy.targets(program, selector, code.values[args[0]]) {
                    Some(targets) if targets.len() <= MAX_FOLLOWED => callees.extend(targets.iter()),
                    _ => writes.anything = true,
                }
            }
            Op::Vector(ref kernel, _) => writes.add(Slot::Element(kernel.component)),
            Op::Resume { .. } => writes.anything = true,
            _ => {}
        }
        writes
    }

    /// What a call that returns may have written to objects that its caller knows, and what it may have called.
    fn function(&mut self, function: FuncId) -> (Writes, Vec<FuncId>) {
        let (mut writes, mut callees) = (Writes::default(), Vec::new());
        let Some(code) = self.program.functions[function].code() else { return (Writes::ANYTHING, callees) };
        let mut doomed = Table::<Block, bool>::filled(code.blocks.len(), false);
        let made = allocated(code, code.blocks.ids());
        for &id in Graph::new(code).order.iter().rev() {
            let block = &code.blocks[id];
            doomed[id] =
                !matches!(block.terminator, Terminator::Return(_)) && block.edges().all(|to| doomed[to.target]);
            for inst in block.insts.iter().filter(|inst| !doomed[id] && !initializes(&inst.op, &made)) {
                let is_final = matches!(inst.op, Op::SetField { field, .. } if self.program.fields[field].is_final);
                let count = callees.len();
                if !is_final {
                    writes.add_all(self.visit(code, &inst.op, &mut callees));
                }
                // What a callee writes before it throws has not been surveyed.
                writes.anything |= block.handler.is_some() && callees.len() > count;
            }
        }
        (writes, callees)
    }
}

/// The objects and arrays that the blocks make.
fn allocated(code: &Code, blocks: impl Iterator<Item = Block>) -> FxHashSet<Value> {
    let insts = blocks.flat_map(|block| &code.blocks[block].insts);
    insts.filter(|inst| matches!(inst.op, Op::New(_) | Op::NewArray(..))).filter_map(|inst| inst.result).collect()
}

fn initializes(op: &Op, made: &FxHashSet<Value>) -> bool {
    matches!(op, Op::SetField { object, .. } | Op::SetElement { array: object, .. } if made.contains(object))
}

impl Work<'_> {
    /// What the instruction may have written, if it does not throw.
    pub(in crate::opt) fn writes(&mut self, op: &Op) -> Writes {
        let mut survey = Survey { program: self.program, facts: self.facts, hierarchy: self.hierarchy };
        let mut callees = Vec::new();
        let mut writes = survey.visit(&self.code, op, &mut callees);
        for callee in callees {
            if !writes.anything {
                writes.add_all(self.effects.of_call(&mut survey, callee));
            }
            let function = &self.program.functions[callee];
            if function.name == "<init>" {
                let classes = &self.program.classes;
                let lineage = std::iter::successors(Some(function.class), |&class| classes[class].superclass);
                lineage.flat_map(|class| &classes[class].fields).for_each(|&field| writes.add(Slot::Field(field)));
            }
        }
        writes
    }

    /// What the blocks may write to objects that were made before they ran. With `thrown`, on the way to
    /// their handlers too.
    pub(in crate::opt) fn writes_in(&mut self, blocks: &[Block], thrown: bool) -> Writes {
        let made = allocated(&self.code, blocks.iter().copied());
        let mut writes = Writes::default();
        for &id in blocks {
            let insts = std::mem::take(&mut self.code.blocks[id].insts);
            for inst in insts.iter().filter(|inst| !initializes(&inst.op, &made)) {
                writes.add_all(self.writes(&inst.op));
                writes.anything |= thrown && self.code.blocks[id].handler.is_some() && self.runs_code(&inst.op);
            }
            self.code.blocks[id].insts = insts;
        }
        writes
    }

    /// Whether the instruction calls a function that is not native.
    pub(in crate::opt) fn runs_code(&self, op: &Op) -> bool {
        match *op {
            Op::Call(callee, _) => !matches!(self.program.functions[callee].body, Body::Native(_)),
            _ => matches!(op, Op::CallVirtual(..) | Op::Resume { .. }),
        }
    }
}

impl Effects {
    fn of_call(&mut self, survey: &mut Survey, function: FuncId) -> Writes {
        if let Some(&known) = self.total.get(&function) {
            return known;
        }
        let (mut writes, mut reached, mut next) = (Writes::default(), vec![function], 0);
        while let Some(&callee) = reached.get(next).filter(|_| !writes.anything) {
            next += 1;
            if let Some(&known) = self.total.get(&callee) {
                writes.add_all(known);
                continue;
            }
            let (own, callees) = self.own.entry(callee).or_insert_with(|| survey.function(callee));
            writes.add_all(*own);
            for &callee in callees.iter() {
                writes.anything |= reached.len() > MAX_FOLLOWED;
                if !writes.anything && !reached.contains(&callee) {
                    reached.push(callee);
                }
            }
        }
        self.total.insert(function, writes);
        writes
    }
}
