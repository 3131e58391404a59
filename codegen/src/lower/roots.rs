//! Plans where references wait while the collector may run.
//!
//! A reference that lives across a call is *resident*: it is stored in its stack slot when it is defined,
//! and loaded again only when it is next wanted. One that lives across nothing but slow paths stays in a
//! register, and those paths save and restore it. So loops that allocate pay nothing for the collector.

use jl5_runtime::Service;

use super::liveness::{Bits, Problem, Solution};
use crate::ir::{
    BasicBlock, Block, Body, Code, Constant, FuncId, Graph, Inst, Native, Op, Program, Table, Type, Value,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Safepoint {
    None,
    /// Only the instruction's slow path collects.
    Rare,
    Call,
}

/// Numbers the references that can move.
pub(super) struct References<'a> {
    program: &'a Program,
    code: &'a Code,
    optimized: bool,
    /// The value that each one is a cast of, or itself.
    pub origins: Table<Value, Value>,
    pub constants: Table<Value, Option<Constant>>,
    numbers: Table<Value, Option<u32>>,
    pub values: Vec<Value>,
}

impl<'a> References<'a> {
    fn new(program: &'a Program, code: &'a Code, graph: &Graph, optimized: bool) -> Self {
        let count = code.values.len();
        let (constants, numbers) = (Table::filled(count, None), Table::filled(count, None));
        let origins = code.values.ids().collect();
        let mut references = Self { program, code, optimized, origins, constants, numbers, values: Vec::new() };
        for block in graph.order.iter().map(|&block| &code.blocks[block]) {
            block.params.iter().for_each(|&param| references.add(param));
            for inst in &block.insts {
                let Some(result) = inst.result else { continue };
                match inst.op {
                    Op::Const(constant) => references.constants[result] = Some(constant),
                    Op::Cast(value, _) | Op::Refine(value, _) => references.origins[result] = references.origins[value],
                    _ => references.add(result),
                }
            }
        }
        references
    }

    fn add(&mut self, value: Value) {
        if self.code.values[value].is_reference() {
            self.numbers[value] = Some(self.values.len() as u32);
            self.values.push(value);
        }
    }

    /// The component type, if this is an `arraycopy` that is compiled to a plain copy of bytes.
    pub fn plain_copy(&self, callee: FuncId, args: &[Value]) -> Option<Type> {
        let Body::Native(Native::Service(Service::ArrayCopy)) = self.program.functions[callee].body else {
            return None;
        };
        let (from, to) = (self.code.values[args[0]], self.code.values[args[2]]);
        self.program.component(from).filter(|component| self.optimized && from == to && !component.is_reference())
    }

    pub fn safepoint(&self, op: &Op) -> Safepoint {
        match op {
            Op::New(_) | Op::NewArray(..) | Op::InitClass(_) if self.optimized => Safepoint::Rare,
            Op::New(_) | Op::NewArray(..) | Op::InitClass(_) | Op::CallVirtual(..) | Op::Resume { .. } => {
                Safepoint::Call
            }
            Op::Call(callee, args) if self.plain_copy(*callee, args).is_some() => Safepoint::None,
            Op::Call(callee, _) => match self.program.functions[*callee].body {
                Body::Native(native) if !native.may_throw() => Safepoint::None,
                _ => Safepoint::Call,
            },
            _ => Safepoint::None,
        }
    }
}

impl Problem for References<'_> {
    fn count(&self) -> usize {
        self.values.len()
    }

    fn used(&self, value: Value) -> Option<usize> {
        self.defined(self.origins[value])
    }

    fn defined(&self, value: Value) -> Option<usize> {
        self.numbers[value].map(|number| number as usize)
    }

    fn includes_handlers(&self) -> bool {
        true
    }

    fn forgets_at(&self, _: &Inst) -> bool {
        false
    }
}

/// A reference is wanted in a register if it may be used before the next call.
struct Wanted<'a>(&'a References<'a>);

impl Problem for Wanted<'_> {
    fn count(&self) -> usize {
        self.0.count()
    }

    fn used(&self, value: Value) -> Option<usize> {
        self.0.used(value)
    }

    fn defined(&self, value: Value) -> Option<usize> {
        self.0.defined(value)
    }

    fn includes_handlers(&self) -> bool {
        false
    }

    fn forgets_at(&self, inst: &Inst) -> bool {
        self.0.safepoint(&inst.op) == Safepoint::Call
    }
}

pub(super) struct RootPlan<'a> {
    pub references: References<'a>,
    live: Solution,
    /// Unoptimised code wants nothing: each block loads what it uses.
    wanted: Option<Solution>,
    pub resident: Bits,
    /// The offset of each reference's slot, if it lives across a safepoint.
    pub slots: Vec<Option<u32>>,
    pub frame_size: u32,
}

/// The references around one safepoint.
#[derive(Default)]
pub(super) struct Crossing {
    pub live: Bits,
    /// Known only for a rare safepoint.
    pub wanted: Bits,
}

/// Gives each reference in `crossing` the first slot that nothing live in its block has.
fn assign_slots(
    code: &Code,
    graph: &Graph,
    references: &References,
    live: &Solution,
    crossing: &Bits,
) -> Vec<Option<u32>> {
    let mut slots = vec![None; references.count()];
    let mut taken = Bits::new(references.count());
    for &id in &graph.order {
        let block = &code.blocks[id];
        let defined = block.params.iter().copied().chain(block.insts.iter().filter_map(|inst| inst.result));
        let mut needy =
            defined.filter_map(|value| references.defined(value)).filter(|&n| crossing.contains(n)).peekable();
        if needy.peek().is_some() {
            taken.clear();
            live.at_entry[id]
                .iter()
                .filter_map(|n| slots[n])
                .for_each(|offset: u32| taken.set(offset as usize / 4, true));
            let free = (0..references.count()).filter(|&slot| !taken.contains(slot));
            needy.zip(free).for_each(|(number, slot)| slots[number] = Some(slot as u32 * 4));
        }
    }
    slots
}

impl<'a> RootPlan<'a> {
    pub fn new(program: &'a Program, code: &'a Code, graph: &Graph, optimized: bool) -> Self {
        let references = References::new(program, code, graph, optimized);
        let live = Solution::new(code, graph, &references);
        let wanted = optimized.then(|| Solution::new(code, graph, &Wanted(&references)));
        let mut resident = Bits::new(references.count());
        let mut crossing = resident.clone();
        for block in graph.order.iter().map(|&block| &code.blocks[block]) {
            resident.add_all(&live.for_handler(block, &references));
            live.walk(block, &references, |index, across| match references.safepoint(&block.insts[index].op) {
                Safepoint::None => {}
                Safepoint::Rare => crossing.add_all(across),
                Safepoint::Call => resident.add_all(across),
            });
        }
        crossing.add_all(&resident);
        let slots = assign_slots(code, graph, &references, &live, &crossing);
        let frame_size = slots.iter().flatten().max().map_or(0, |last| last + 4);
        Self { references, live, wanted, resident, slots, frame_size }
    }

    pub fn for_handler(&self, block: &BasicBlock) -> Bits {
        self.live.for_handler(block, &self.references)
    }

    pub fn wanted_at_entry(&self, block: Block) -> Bits {
        self.wanted.as_ref().map(|wanted| wanted.at_entry[block].clone()).unwrap_or_default()
    }

    pub fn wanted_at_exit(&self, block: &BasicBlock) -> Bits {
        self.wanted.as_ref().map(|wanted| wanted.at_exit(block, &Wanted(&self.references))).unwrap_or_default()
    }

    /// One for each safepoint of the block, last first.
    pub fn crossings(&self, block: &BasicBlock) -> Vec<Crossing> {
        let safepoint = |index: usize| self.references.safepoint(&block.insts[index].op);
        let mut crossings = Vec::new();
        if (0..block.insts.len()).all(|index| safepoint(index) == Safepoint::None) {
            return crossings;
        }
        let for_handler = self.for_handler(block);
        self.live.walk(block, &self.references, |index, across| {
            if safepoint(index) != Safepoint::None {
                let mut live = across.clone();
                live.add_all(&for_handler);
                crossings.push(Crossing { live, wanted: Bits::default() });
            }
        });
        if let Some(wanted) = &self.wanted {
            let mut remaining = crossings.iter_mut();
            wanted.walk(block, &Wanted(&self.references), |index, across| {
                if safepoint(index) != Safepoint::None
                    && let Some(crossing) = remaining.next()
                {
                    crossing.wanted = across.clone();
                }
            });
        }
        crossings
    }
}
