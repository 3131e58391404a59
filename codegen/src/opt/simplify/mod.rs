//! Propagates constants and types down the dominator tree, and removes what they make redundant: repeated
//! computations, checks that cannot fail, branches that cannot be taken, and virtual dispatch.
//!
//! Invariant: what is known of a reference is kept under its origin, the value that it is a cast of.

mod checks;
mod devirtualize;
mod fold;
mod known;

use known::Known;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::analysis::{Flow, Scopes};
use super::dead::is_pure;
use super::work::{Renames, Work};
use crate::ir::{Block, Code, Comparison, Constant, Edge, Inst, Op, Pos, Table, Terminator, Type, Value};

/// What becomes of an instruction.
enum Outcome {
    Keep,
    Remove,
    Same(Value),
    /// The new instruction is simplified in turn.
    Become(Op),
}

enum Undo {
    Rename(Value, Option<Value>),
    Known(Value, Option<Known>),
    Number(Op),
}

/// What the live edges into a block agree on.
#[derive(Clone)]
struct Arrival {
    /// The test that led here, and its value.
    condition: Option<(Value, Condition)>,
    /// For each argument: the one value that it is, if so, and what is known of it.
    args: SmallVec<[(Option<Value>, Known); 2]>,
}

#[derive(Clone, Copy)]
enum Condition {
    Holds(bool),
    Equals(i32),
}

struct Simplifier<'w, 'a> {
    work: &'w mut Work<'a>,
    renames: Renames,
    origins: Renames,
    /// The instructions that rules look into.
    definitions: Table<Value, Option<Op>>,
    known: Table<Value, Option<Known>>,
    /// The pure instructions and the checks that have run.
    numbered: FxHashMap<Op, Option<Value>>,
    log: Vec<Undo>,
    arrivals: Table<Block, Option<Arrival>>,
    block: Block,
    pos: Pos,
}

pub(super) fn run(work: &mut Work) -> bool {
    let (flow, mut scopes) = (Flow::new(&work.code), Scopes::new(&work.code));
    let before = work.size();
    let mut pass = Simplifier {
        renames: Renames::default(),
        origins: Renames::default(),
        definitions: work.value_table(None),
        known: work.value_table(None),
        numbered: FxHashMap::default(),
        log: Vec::new(),
        arrivals: work.block_table(None),
        block: Code::ENTRY,
        pos: crate::ir::Id::new(0),
        work,
    };
    pass.work.never_null.clone().into_iter().for_each(|param| pass.learn_non_null(param));
    scopes.record(Code::ENTRY, pass.log.len(), pass.log.len());
    pass.leave(Code::ENTRY);
    for &id in &flow.walk[1..] {
        let Some(arrival) = pass.arrivals[id].take() else { continue };
        pass.undo_to(scopes.inherited(&flow, id));
        pass.enter(id, arrival, flow.graph.is_loop_header(id));
        let at_start = pass.log.len();
        for inst in std::mem::take(&mut pass.work.code.blocks[id].insts) {
            pass.visit(inst);
        }
        scopes.record(id, at_start, pass.log.len());
        pass.leave(id);
    }
    work.size() != before
}

impl Simplifier<'_, '_> {
    fn enter(&mut self, id: Block, arrival: Arrival, is_loop: bool) {
        self.block = id;
        if let Some((value, condition)) = arrival.condition {
            self.assume(value, condition);
        }
        let skipped = self.work.code.blocks[id].params.len() - arrival.args.len();
        if skipped > 0 {
            self.learn_non_null(self.work.code.blocks[id].params[0]);
        }
        for (index, (only, known)) in arrival.args.into_iter().enumerate().filter(|_| !is_loop) {
            let param = self.work.code.blocks[id].params[skipped + index];
            self.renames.set(param, only);
            if known.ty.is_reference() {
                self.learn(only.unwrap_or(param), known);
            }
        }
        if let Some(mut handler) = self.work.code.blocks[id].handler.take() {
            self.depart(&mut handler, None);
            self.work.code.blocks[id].handler = Some(handler);
        }
    }

    fn visit(&mut self, mut inst: Inst) {
        self.pos = inst.pos;
        inst.op.for_each_operand_mut(|value| *value = self.renames.get(*value));
        loop {
            match (self.simplify(&inst.op), inst.result) {
                (Outcome::Keep, _) => break,
                (Outcome::Become(op), _) => inst.op = op,
                (Outcome::Same(value), Some(result)) if self.work.fits(value, result) => {
                    self.renames.set(result, Some(value));
                    return;
                }
                (Outcome::Same(value), Some(result)) => {
                    inst.op = Op::Refine(value, self.work.type_of(result));
                    break;
                }
                (Outcome::Same(_) | Outcome::Remove, _) => return,
            }
        }
        if self.is_numbered(&inst.op) {
            self.number(inst.op.clone(), inst.result);
        }
        self.learn_from(&inst);
        if let Some(result) = inst.result {
            *slot(&mut self.definitions, result) = Some(inst.op.clone());
        }
        self.work.code.blocks[self.block].insts.push(inst);
    }

    fn simplify(&mut self, op: &Op) -> Outcome {
        let outcome = match *op {
            Op::Const(constant) => Some(self.constant(constant)),
            Op::Compare(test, a, b) if self.work.type_of(a).is_reference() => self.compare_references(test, a, b),
            Op::Neg(_) | Op::Binary(..) | Op::Compare(..) | Op::Convert(..) | Op::Select { .. } => self.fold(op),
            Op::CallVirtual(selector, ref args) => self.devirtualize(selector, args),
            _ => self.check(op),
        };
        outcome.unwrap_or_else(|| match self.is_numbered(op).then(|| self.numbered.get(&self.key(op.clone()))) {
            Some(Some(Some(value))) => Outcome::Same(self.renames.get(*value)),
            Some(Some(None)) if op.result_type(self.work.program, |_| Type::NULL).is_none() => Outcome::Remove,
            _ => Outcome::Keep,
        })
    }

    fn is_numbered(&self, op: &Op) -> bool {
        let is_check = matches!(
            op,
            Op::BoundsCheck { .. } | Op::DivisorCheck(_) | Op::StoreCheck { .. } | Op::InitClass(_) | Op::Cast(..)
        );
        is_check || is_pure(self.work, op)
    }

    fn key(&self, mut op: Op) -> Op {
        op.for_each_operand_mut(|value| *value = self.origins.get(*value));
        op
    }

    fn number(&mut self, op: Op, result: Option<Value>) {
        let key = self.key(op);
        if let std::collections::hash_map::Entry::Vacant(entry) = self.numbered.entry(key.clone()) {
            entry.insert(result);
            self.log.push(Undo::Number(key));
        }
    }

    /// Adds an instruction before the current one.
    fn insert(&mut self, op: Op) -> Value {
        let ty = op.result_type(self.work.program, |value| self.work.type_of(value)).unwrap_or(Type::NULL);
        let result = self.work.code.values.push(ty);
        self.visit(Inst { op, result: Some(result), pos: self.pos });
        self.renames.get(result)
    }

    fn definition(&self, value: Value) -> Option<&Op> {
        self.definitions.get(self.origins.get(value))?.as_ref()
    }

    fn constant(&mut self, constant: Constant) -> Outcome {
        Outcome::Same(self.work.constant(constant))
    }

    fn truth(&mut self, holds: bool) -> Outcome {
        self.constant(Constant::Int(holds.into()))
    }

    fn leave(&mut self, id: Block) {
        let mut terminator = std::mem::replace(&mut self.work.code.blocks[id].terminator, Terminator::Unreachable);
        terminator.operand_mut().into_iter().for_each(|value| *value = self.renames.get(*value));
        let decided = terminator.operand().and_then(|value| self.work.int_of(value));
        terminator = match (terminator, decided) {
            (Terminator::Branch { then, otherwise, .. }, Some(value)) => {
                Terminator::Jump(if value != 0 { then } else { otherwise })
            }
            (Terminator::Switch { cases, default, .. }, Some(value)) => {
                Terminator::Jump(cases.into_iter().find(|(key, _)| *key == value).map_or(default, |(_, edge)| edge))
            }
            (other, _) => other,
        };
        match &mut terminator {
            Terminator::Branch { condition, then, otherwise } => {
                self.depart(then, Some((*condition, Condition::Holds(true))));
                self.depart(otherwise, Some((*condition, Condition::Holds(false))));
            }
            Terminator::Switch { value, cases, default } => {
                cases.iter_mut().for_each(|(key, edge)| self.depart(edge, Some((*value, Condition::Equals(*key)))));
                self.depart(default, None);
            }
            other => other.edges_mut().for_each(|edge| self.depart(edge, None)),
        }
        self.work.code.blocks[id].terminator = terminator;
    }

    fn depart(&mut self, edge: &mut Edge, condition: Option<(Value, Condition)>) {
        edge.args.iter_mut().for_each(|arg| *arg = self.renames.get(*arg));
        let mark = self.log.len();
        if let Some((value, condition)) = condition.filter(|_| !edge.args.is_empty()) {
            self.assume(value, condition);
        }
        let mut args: SmallVec<_> = edge.args.iter().map(|&arg| (Some(arg), self.known(arg))).collect();
        self.undo_to(mark);
        let earlier = self.arrivals[edge.target].take();
        for (arg, (only, known)) in args.iter_mut().zip(earlier.iter().flat_map(|earlier| &earlier.args)) {
            let (value, this): (Option<Value>, Known) = *arg;
            *arg = (value.filter(|_| value == *only), this.either(*known, self.work.program));
        }
        self.arrivals[edge.target] = Some(Arrival { condition: condition.filter(|_| earlier.is_none()), args });
    }

    fn assume(&mut self, value: Value, condition: Condition) {
        let holds = match condition {
            Condition::Equals(key) => return self.assume_constant(value, Constant::Int(key)),
            Condition::Holds(holds) => holds,
        };
        match self.definition(value).cloned() {
            Some(Op::Compare(test, a, b)) if !self.work.type_of(a).is_floating() => {
                let opposite = self.work.int((!holds).into());
                self.number(fold::opposite(test, a, b), Some(opposite));
                match (test, self.work.constant_of(b)) {
                    (Comparison::Eq | Comparison::Ne, Some(constant)) if holds == (test == Comparison::Eq) => {
                        self.assume_constant(a, constant);
                    }
                    (_, Some(Constant::Null)) => self.learn_non_null(a),
                    _ => {}
                }
            }
            Some(Op::InstanceOf(object, ty)) if holds => {
                self.learn(object, Known { ty, is_exact: false, non_null: true })
            }
            Some(Op::HasClass(object, class)) if holds => {
                self.learn(object, Known::exactly(self.work.program.class_type(class)))
            }
            _ => {}
        }
        if !holds || self.work.type_of(value) == Type::BOOLEAN {
            self.assume_constant(value, Constant::Int(holds.into()));
        }
    }

    fn assume_constant(&mut self, value: Value, constant: Constant) {
        let (value, constant) = (self.renames.get(value), self.work.constant(constant));
        if self.work.constant_of(value).is_none() && self.work.fits(constant, value) {
            self.log.push(Undo::Rename(value, self.renames.set(value, Some(constant))));
        }
    }

    fn undo_to(&mut self, mark: usize) {
        for undo in self.log.drain(mark..).rev() {
            match undo {
                Undo::Rename(value, old) => _ = self.renames.set(value, old),
                Undo::Known(value, old) => self.known[value] = old,
                Undo::Number(op) => _ = self.numbered.remove(&op),
            }
        }
    }
}

/// The entry of a value that may be newer than the table.
fn slot<T>(table: &mut Table<Value, Option<T>>, value: Value) -> &mut Option<T> {
    while table.get(value).is_none() {
        table.push(None);
    }
    &mut table[value]
}
