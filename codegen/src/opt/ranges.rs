//! Bounds each integer by constants and by other integers, and removes the bounds checks, divisor checks and
//! comparisons that this decides.
//!
//! Invariant: arithmetic that may wrap gives the whole range of its type.

use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis::{Counter, Flow, Loops, Scopes, counters};
use super::work::{Work, incoming};
use crate::ir::{
    BinaryOp, Block, Body, Comparison, Constant, Inst, Intrinsic, Native, Op, Table, Terminator, Type, Value,
};

/// How many definitions a proof of `a < b` may look through.
const MAX_STEPS: usize = 4;

/// Both ends are included.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Range(i128, i128);

impl Range {
    fn of(ty: Type) -> Self {
        match ty {
            Type::BOOLEAN => Self(0, 1),
            Type::BYTE => Self(i8::MIN.into(), i8::MAX.into()),
            Type::CHAR => Self(0, u16::MAX.into()),
            Type::SHORT => Self(i16::MIN.into(), i16::MAX.into()),
            Type::INT => Self(i32::MIN.into(), i32::MAX.into()),
            _ => Self(i64::MIN.into(), i64::MAX.into()),
        }
    }

    fn or(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.max(other.1))
    }

    fn fits(self, ty: Type) -> bool {
        self.or(Self::of(ty)) == Self::of(ty)
    }
}

enum Undo {
    Range(Value, Option<Range>),
    Order(Order),
}

/// `low < high`, or `low <= high`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Order {
    low: Value,
    high: Value,
    is_strict: bool,
}

struct Ranges<'w, 'a> {
    work: &'w mut Work<'a>,
    ranges: Table<Value, Option<Range>>,
    orders: FxHashSet<Order>,
    definitions: Table<Value, Option<Op>>,
    /// A value that each one is at most, wherever it is defined, and whether it is strictly less.
    ceilings: FxHashMap<Value, (Value, bool)>,
    log: Vec<Undo>,
    changed: bool,
}

pub(super) fn run(work: &mut Work) -> bool {
    let (flow, mut scopes) = (Flow::new(&work.code), Scopes::new(&work.code));
    let (loops, definitions) = (Loops::new(&work.code, &flow), work.definitions(&flow.graph));
    let mut counted = FxHashMap::default();
    for it in &loops.all {
        let (latches, entries): (Vec<Block>, Vec<Block>) =
            flow.graph.predecessors[it.header].iter().partition(|&&from| flow.is_back_edge(from, it.header));
        if let [entry] = entries[..] {
            counted.insert(it.header, (entry, counters(work, &flow, &definitions, it, &latches)));
        }
    }
    let (ranges, definitions) = (work.value_table(None), work.value_table(None));
    let (orders, ceilings, log) = Default::default();
    let mut pass = Ranges { work, ranges, orders, definitions, ceilings, log, changed: false };
    for &id in &flow.walk[1..] {
        pass.undo_to(scopes.inherited(&flow, id));
        match counted.get(&id) {
            Some((entry, counters)) => counters.iter().for_each(|counter| pass.bound_counter(*entry, id, counter)),
            None => pass.enter(&flow, id),
        }
        let at_start = pass.log.len();
        let mut insts = std::mem::take(&mut pass.work.code.blocks[id].insts);
        insts.retain_mut(|inst| pass.keeps(inst));
        pass.work.code.blocks[id].insts = insts;
        scopes.record(id, at_start, pass.log.len());
    }
    pass.changed
}

impl Ranges<'_, '_> {
    fn range(&self, value: Value) -> Range {
        let constant = self.work.integer_of(value).map(|constant| Range(constant.into(), constant.into()));
        constant.or_else(|| *self.ranges.get(value)?).unwrap_or(Range::of(self.work.type_of(value)))
    }

    fn narrow(&mut self, value: Value, Range(low, high): Range) {
        let old = self.range(value);
        let new = Range(old.0.max(low), old.1.min(high));
        // An empty range means that the code cannot run.
        if new != old && new.0 <= new.1 && self.work.constant_of(value).is_none() {
            self.log.push(Undo::Range(value, self.ranges[value].replace(new)));
        }
    }

    fn assume(&mut self, order: Order) {
        let (low, high, gap) = (self.range(order.low), self.range(order.high), i128::from(order.is_strict));
        self.narrow(order.low, Range(low.0, high.1 - gap));
        self.narrow(order.high, Range(low.0 + gap, high.1));
        if self.orders.insert(order) {
            self.log.push(Undo::Order(order));
        }
    }

    fn undo_to(&mut self, mark: usize) {
        for undo in self.log.drain(mark..).rev() {
            match undo {
                Undo::Range(value, old) => self.ranges[value] = old,
                Undo::Order(order) => _ = self.orders.remove(&order),
            }
        }
    }

    /// A counter that cannot wrap never goes back past its first value.
    fn bound_counter(&mut self, entry: Block, header: Block, counter: &Counter) {
        let mut edges = self.work.code.blocks[entry].edges().filter(|edge| edge.target == header);
        let (Some(first), Some(step)) = (edges.next(), self.work.int_of(counter.step)) else { return };
        let (first, limit) = (first.args[counter.index], self.range(counter.limit));
        drop(edges);
        let (step, gap, all) = (i128::from(step), i128::from(!counter.is_inclusive), Range::of(Type::INT));
        if counter.rises && limit.1 - gap + step <= all.1 {
            self.narrow(counter.value, Range(self.range(first).0, all.1));
        } else if !counter.rises && limit.0 + gap + step >= all.0 {
            self.narrow(counter.value, Range(all.0, self.range(first).1));
            self.ceilings.insert(counter.value, (first, false));
        }
    }

    fn enter(&mut self, flow: &Flow, id: Block) {
        for index in (0..self.work.code.blocks[id].params.len()).filter(|_| !flow.graph.is_loop_header(id)) {
            let param = self.work.code.blocks[id].params[index];
            if self.work.type_of(param) <= Type::LONG {
                let args = incoming(&self.work.code, &flow.graph, id).map(|(edge, skip)| edge.args[index - skip]);
                let range = args.map(|arg| self.range(arg)).reduce(Range::or);
                range.into_iter().for_each(|range| self.narrow(param, range));
            }
        }
        let [from] = flow.graph.predecessors[id][..] else { return };
        let Terminator::Branch { condition, then, otherwise } = &self.work.code.blocks[from].terminator else { return };
        let Some(&Some(Op::Compare(test, a, b))) = self.definitions.get(*condition) else { return };
        let holds = then.target == id;
        if self.work.type_of(a) > Type::LONG || !holds && otherwise.target != id {
            return;
        }
        match (test, holds) {
            (Comparison::Lt | Comparison::Le, true) => {
                self.assume(Order { low: a, high: b, is_strict: test == Comparison::Lt })
            }
            (Comparison::Lt | Comparison::Le, false) => {
                self.assume(Order { low: b, high: a, is_strict: test == Comparison::Le })
            }
            (Comparison::Ne, true) | (Comparison::Eq, false) => {
                let (range, other) = (self.range(a), self.range(b));
                if other == Range(range.0, range.0) {
                    self.narrow(a, Range(range.0 + 1, range.1));
                }
            }
            _ => {}
        }
    }

    fn proves(&self, order: Order, steps: usize) -> bool {
        let Order { low, high, is_strict } = order;
        let through = |&(ceiling, is_less): &(Value, bool)| {
            steps > 0 && self.proves(Order { low: ceiling, high, is_strict: is_strict && !is_less }, steps - 1)
        };
        low == high && !is_strict
            || self.range(low).1 + i128::from(is_strict) <= self.range(high).0
            || self.orders.contains(&order)
            || !is_strict && self.orders.contains(&Order { is_strict: true, ..order })
            || self.ceilings.get(&low).is_some_and(through)
    }

    fn keeps(&mut self, inst: &mut Inst) -> bool {
        match inst.op {
            Op::BoundsCheck { index, length } => {
                let order = Order { low: index, high: length, is_strict: true };
                let passes = self.range(index).0 >= 0 && self.proves(order, MAX_STEPS);
                self.narrow(index, Range(0, i32::MAX.into()));
                self.assume(order);
                return !passes;
            }
            Op::DivisorCheck(divisor) => return (self.range(divisor).0..=self.range(divisor).1).contains(&0),
            Op::NewArray(_, length) => self.narrow(length, Range(0, i32::MAX.into())),
            _ => {}
        }
        let Some(result) = inst.result.filter(|&result| self.work.type_of(result) <= Type::LONG) else { return true };
        if let Some(op) = self.simpler(&inst.op) {
            inst.op = op;
            self.changed = true;
        }
        let range = self.evaluate(&inst.op, result).filter(|range| range.fits(self.work.type_of(result)));
        // It holds wherever the value is defined, so it is never undone.
        self.ranges[result] = range;
        if let (&Op::Binary(BinaryOp::Add, a, b), Some(_)) = (&inst.op, range)
            && self.range(b).1 <= 0
        {
            self.ceilings.insert(result, (a, self.range(b).1 < 0));
        }
        self.definitions[result] = matches!(inst.op, Op::Compare(..)).then(|| inst.op.clone());
        true
    }

    fn simpler(&mut self, op: &Op) -> Option<Op> {
        let truth = |holds: bool| Op::Const(Constant::Int(holds.into()));
        match *op {
            Op::Compare(_, a, _) if self.work.type_of(a) > Type::LONG => None,
            Op::Compare(test @ (Comparison::Lt | Comparison::Le), a, b) => {
                let is_strict = test == Comparison::Lt;
                let holds = self.proves(Order { low: a, high: b, is_strict }, MAX_STEPS);
                (holds || self.proves(Order { low: b, high: a, is_strict: !is_strict }, MAX_STEPS))
                    .then(|| truth(holds))
            }
            Op::Compare(test @ (Comparison::Eq | Comparison::Ne), a, b) => {
                let differ =
                    [(a, b), (b, a)].iter().any(|&(low, high)| self.proves(Order { low, high, is_strict: true }, 1));
                differ.then(|| truth(test == Comparison::Ne))
            }
            Op::Binary(operator @ (BinaryOp::Div | BinaryOp::Rem), a, b) if self.range(a).0 >= 0 => {
                let divisor = self.work.integer_of(b).filter(|&divisor| divisor > 1 && divisor.count_ones() == 1)?;
                Some(match operator {
                    BinaryOp::Div => Op::Binary(BinaryOp::Shr, a, self.work.int(divisor.ilog2() as i32)),
                    _ => Op::Binary(BinaryOp::And, a, self.work.integer(self.work.type_of(b), divisor - 1)),
                })
            }
            _ => None,
        }
    }

    /// The range in unbounded arithmetic.
    fn evaluate(&mut self, op: &Op, result: Value) -> Option<Range> {
        match *op {
            Op::ArrayLength(_) => Some(Range(0, i32::MAX.into())),
            Op::Convert(a, to) => (self.work.type_of(a) <= Type::LONG && self.range(a).fits(to)).then(|| self.range(a)),
            Op::Select { then, otherwise, .. } => Some(self.range(then).or(self.range(otherwise))),
            Op::Binary(operator, a, b) => self.binary(operator, a, b, result),
            Op::Call(callee, ref args) => match (&self.work.program.functions[callee].body, &args[..]) {
                (Body::Native(Native::Intrinsic(Intrinsic::Min)), &[a, b]) => {
                    Some(Range(self.range(a).0.min(self.range(b).0), self.range(a).1.min(self.range(b).1)))
                }
                (Body::Native(Native::Intrinsic(Intrinsic::Max)), &[a, b]) => {
                    Some(Range(self.range(a).0.max(self.range(b).0), self.range(a).1.max(self.range(b).1)))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn binary(&mut self, operator: BinaryOp, a: Value, b: Value, result: Value) -> Option<Range> {
        let (x, y) = (self.range(a), self.range(b));
        let bits = if self.work.type_of(a) == Type::LONG { 64 } else { 32 };
        let count = self.work.integer_of(b).map(|count| count as u32 & (bits - 1));
        Some(match (operator, count) {
            (BinaryOp::Add, _) => Range(x.0 + y.0, x.1 + y.1),
            (BinaryOp::Sub, _) => Range(x.0 - y.1, x.1 - y.0),
            (BinaryOp::Mul, _) if x.0 >= 0 && y.0 >= 0 => Range(x.0 * y.0, x.1 * y.1),
            (BinaryOp::Div, _) if x.0 >= 0 && y.0 > 0 => Range(0, x.1 / y.0),
            (BinaryOp::Rem, _) if y.0 >= 0 && y.1 > 0 => {
                self.ceilings.insert(result, (b, true));
                Range(if x.0 >= 0 { 0 } else { 1 - y.1 }, y.1 - 1)
            }
            (BinaryOp::And, _) if x.0 >= 0 || y.0 >= 0 => {
                let mask = if y.0 >= 0 { b } else { a };
                self.ceilings.insert(result, (mask, false));
                Range(0, self.range(mask).1)
            }
            (BinaryOp::Shl, Some(count)) => Range(x.0 << count, x.1 << count),
            (BinaryOp::Shr, Some(count)) => Range(x.0 >> count, x.1 >> count),
            (BinaryOp::UnsignedShr, Some(count)) if x.0 >= 0 => Range(x.0 >> count, x.1 >> count),
            (BinaryOp::UnsignedShr, Some(count @ 1..)) => Range(0, (1 << (bits - count)) - 1),
            (BinaryOp::Shr | BinaryOp::UnsignedShr, None) if x.0 >= 0 => {
                self.ceilings.insert(result, (a, false));
                Range(0, x.1)
            }
            _ => return None,
        })
    }
}
