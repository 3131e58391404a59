//! Describes a loop as a kernel, if it can be one.
//!
//! Invariant: only integers are reduced, since the order of floating-point sums matters.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::kernel::{Access, Combiner, Kernel, Reduction, Step};
use crate::ir::{BinaryOp, Body, Inst, Intrinsic, Native, Op, Terminator, Type, Value};
use crate::opt::analysis::{Counter, Flow, Loop, counters};
use crate::opt::work::{Definitions, Work};

const MAX_INSTS: usize = 40;
const MAX_HAZARDS: usize = 6;

/// What is added to or subtracted from the counter, in turn.
type Offsets = Vec<(BinaryOp, Value)>;

#[derive(PartialEq, Eq)]
pub(super) enum Operand {
    Invariant(Value),
    /// The first value of one of the header's parameters.
    Param(usize),
    /// The first value of an index.
    Start(Offsets),
}

pub(super) struct Plan {
    pub counter: Counter,
    pub kernel: Kernel,
    /// Those that follow the number of iterations.
    pub operands: Vec<Operand>,
    /// The header's parameter that the kernel's result is for.
    pub accumulator: Option<usize>,
}

impl Plan {
    /// The pairs of accesses that must not be near each other in one array.
    pub fn hazards(&self) -> Vec<(Access, Access)> {
        let mut pairs = Vec::new();
        for (store, _) in self.kernel.accesses().filter(|&(_, is_store)| is_store) {
            for (other, _) in self.kernel.accesses().filter(|(other, _)| other.start != store.start) {
                if !pairs.contains(&(store, other)) && !pairs.contains(&(other, store)) {
                    pairs.push((store, other));
                }
            }
        }
        pairs
    }
}

struct Recognizer<'w, 'a> {
    work: &'w Work<'a>,
    definitions: &'w Definitions,
    varying: FxHashSet<Value>,
    indices: FxHashMap<Value, Offsets>,
    /// The step that computes each value.
    lanes: FxHashMap<Value, usize>,
    plan: Plan,
}

pub(super) fn recognize(work: &Work, flow: &Flow, definitions: &Definitions, it: &Loop) -> Option<Plan> {
    let [header, body] = <[_; 2]>::try_from(&it.blocks[..]).ok()?.map(|id| &work.code.blocks[id]);
    let Terminator::Jump(back) = &body.terminator else { return None };
    let is_plain = header.insts.len() == 1 && body.insts.len() <= MAX_INSTS && body.params.is_empty();
    if !is_plain || header.params.len() > 2 || header.handler.is_some() || body.handler.is_some() {
        return None;
    }
    let counter = counters(work, flow, definitions, it, &it.blocks[1..]).pop()?;
    let results = header.insts.iter().chain(&body.insts).filter_map(|inst| inst.result);
    let varying: FxHashSet<Value> = header.params.iter().copied().chain(results).collect();
    let component = body.insts.iter().find_map(|inst| match inst.op {
        Op::GetElement { array, .. } | Op::SetElement { array, .. } => work.program.component(work.type_of(array)),
        _ => None,
    })?;
    if work.int_of(counter.step)?.unsigned_abs() != 1 || varying.contains(&counter.limit) || component.is_reference() {
        return None;
    }
    let accumulator = (0..header.params.len()).find(|&index| index != counter.index);
    let indices = FxHashMap::from_iter([(counter.value, Vec::new())]);
    let kernel = Kernel { component, descends: !counter.rises, steps: Vec::new(), reduction: None };
    let plan = Plan { counter, kernel, operands: Vec::new(), accumulator };
    let mut recognizer = Recognizer { work, definitions, varying, indices, lanes: FxHashMap::default(), plan };
    for inst in &body.insts {
        match accumulator.filter(|&index| inst.result == Some(back.args[index])) {
            Some(index) => recognizer.reduce(&inst.op, index, header.params[index])?,
            None => recognizer.visit(inst)?,
        }
    }
    let hazards = recognizer.plan.hazards();
    let can_run = hazards.len() <= MAX_HAZARDS && !hazards.iter().any(|&(a, b)| recognizer.always_overlap(a, b));
    (can_run && accumulator.is_some() == recognizer.plan.kernel.reduction.is_some()).then_some(recognizer.plan)
}

impl Recognizer<'_, '_> {
    fn operand(&mut self, operand: Operand) -> usize {
        let operands = &mut self.plan.operands;
        1 + operands.iter().position(|known| *known == operand).unwrap_or_else(|| {
            operands.push(operand);
            operands.len() - 1
        })
    }

    fn invariant(&mut self, value: Value) -> Option<usize> {
        (!self.varying.contains(&value)).then(|| self.operand(Operand::Invariant(value)))
    }

    fn step(&mut self, step: Step) -> usize {
        self.plan.kernel.steps.push(step);
        self.plan.kernel.steps.len() - 1
    }

    fn lanes(&mut self, value: Value) -> Option<usize> {
        if let Some(&step) = self.lanes.get(&value) {
            return Some(step);
        }
        let fits = self.work.type_of(value).promoted() == self.plan.kernel.component.promoted();
        let operand = self.invariant(value).filter(|_| fits)?;
        Some(self.step(Step::Splat(operand)))
    }

    fn access(&mut self, array: Value, index: Value) -> Option<Access> {
        let fits = self.work.program.component(self.work.type_of(array)) == Some(self.plan.kernel.component);
        let start = Operand::Start(self.indices.get(&index).filter(|_| fits)?.clone());
        Some(Access { array: self.invariant(array)?, start: self.operand(start) })
    }

    fn visit(&mut self, inst: &Inst) -> Option<()> {
        let is_int = self.plan.kernel.component == Type::INT;
        let step = match inst.op {
            Op::Binary(operator @ (BinaryOp::Add | BinaryOp::Sub), index, offset)
            | Op::Binary(operator @ BinaryOp::Add, offset, index)
                if self.indices.contains_key(&index) && !self.varying.contains(&offset) =>
            {
                let offsets = [&self.indices[&index][..], &[(operator, offset)]].concat();
                self.indices.insert(inst.result?, offsets);
                return Some(());
            }
            // It is read where a selection uses it.
            Op::Compare(..) => return Some(()),
            Op::GetElement { array, index } => Step::Load(self.access(array, index)?),
            Op::SetElement { array, index, value } => Step::Store(self.access(array, index)?, self.lanes(value)?),
            Op::Binary(operator @ (BinaryOp::Shl | BinaryOp::Shr | BinaryOp::UnsignedShr), a, count) if is_int => {
                Step::Shift { operator, lanes: self.lanes(a)?, count: self.invariant(count)? }
            }
            Op::Select { condition, then, otherwise } if is_int => {
                let &Op::Compare(test, a, b) = self.definitions.op(&self.work.code, condition)? else { return None };
                let compared = [self.lanes(a)?, self.lanes(b)?];
                Step::Choose { test, compared, then: self.lanes(then)?, otherwise: self.lanes(otherwise)? }
            }
            _ => {
                let (combiner, a, b) = self.combination(&inst.op)?;
                Step::Combine(combiner, self.lanes(a)?, self.lanes(b)?)
            }
        };
        let step = self.step(step);
        self.lanes.extend(inst.result.map(|result| (result, step)));
        Some(())
    }

    /// The operations that every x86-64-v2 processor has for lanes of the kernel's type.
    fn combination(&self, op: &Op) -> Option<(Combiner, Value, Value)> {
        use BinaryOp::*;
        match (op, self.plan.kernel.component) {
            (&Op::Binary(operator @ (Add | Sub | Mul | And | Or | Xor), a, b), Type::INT)
            | (&Op::Binary(operator @ (Add | Sub | And | Or | Xor), a, b), Type::LONG)
            | (&Op::Binary(operator @ (Add | Sub | Mul | Div), a, b), Type::FLOAT | Type::DOUBLE) => {
                Some((Combiner::Operator(operator), a, b))
            }
            (Op::Call(callee, args), Type::INT) => match self.work.program.functions[*callee].body {
                Body::Native(Native::Intrinsic(Intrinsic::Min)) => Some((Combiner::Min, args[0], args[1])),
                Body::Native(Native::Intrinsic(Intrinsic::Max)) => Some((Combiner::Max, args[0], args[1])),
                _ => None,
            },
            _ => None,
        }
    }

    /// Neither the parameter nor the result gets lanes, so any other use of them refuses the loop.
    fn reduce(&mut self, op: &Op, index: usize, param: Value) -> Option<()> {
        let (combiner, a, b) = self.combination(op)?;
        let commutes = !matches!(combiner, Combiner::Operator(BinaryOp::Sub | BinaryOp::Mul));
        let other = if a == param { b } else { Some(a).filter(|_| b == param)? };
        let lanes = self.lanes(other).filter(|_| commutes && !self.plan.kernel.component.is_floating())?;
        self.plan.kernel.reduction = Some(Reduction { combiner, first: self.operand(Operand::Param(index)), lanes });
        Some(())
    }

    fn always_overlap(&self, a: Access, b: Access) -> bool {
        let offset = |access: Access| -> Option<i64> {
            let Operand::Start(offsets) = &self.plan.operands[access.start - 1] else { return None };
            let added = |&(operator, offset): &(BinaryOp, Value)| {
                self.work.integer_of(offset).filter(|_| operator == BinaryOp::Add)
            };
            offsets.iter().map(added).sum()
        };
        let is_near = |(x, y): (i64, i64)| x.abs_diff(y) < self.plan.kernel.width().into();
        a.array == b.array && offset(a).zip(offset(b)).is_some_and(is_near)
    }
}
