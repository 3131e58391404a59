//! Scalar replacement: an object or short array that never leaves the function becomes one variable for each
//! of its fields or elements.

use rustc_hash::{FxHashMap, FxHashSet};

use super::work::{Renames, Work};
use crate::ir::{
    Block, Comparison, Constant, FieldId, Graph, Inst, Op, Table, Terminator, Type, Value, Var, Variables,
};

const MAX_ARRAY_LENGTH: i32 = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Field(FieldId),
    Element(i32),
}

/// A load, or a store of a value.
struct Access {
    object: Value,
    part: Part,
    stored: Option<Value>,
}

fn access(work: &Work, op: &Op) -> Option<Access> {
    let (object, part, stored) = match *op {
        Op::GetField(object, field) => (object, Part::Field(field), None),
        Op::SetField { object, field, value } => (object, Part::Field(field), Some(value)),
        Op::GetElement { array, index } => (array, Part::Element(work.int_of(index)?), None),
        Op::SetElement { array, index, value } => (array, Part::Element(work.int_of(index)?), Some(value)),
        _ => return None,
    };
    Some(Access { object, part, stored })
}

pub(super) fn run(work: &mut Work) -> bool {
    let graph = Graph::new(&work.code);
    let Some((local, loaded)) = local_objects(work, &graph) else { return false };
    split_after_stores(work, &graph, &local);
    let mut replacer =
        Replacer { local, parts: FxHashMap::default(), variables: Variables::default(), renames: Renames::default() };
    for ((object, part), ty) in loaded {
        replacer.parts.entry(object).or_default().push((part, ty, replacer.variables.declare(ty)));
    }
    for id in Graph::new(&work.code).order.into_iter().skip(1) {
        for inst in std::mem::take(&mut work.code.blocks[id].insts) {
            replacer.visit(work, id, inst);
        }
    }
    replacer.renames.apply(&mut work.code);
    replacer.variables.resolve(&mut work.code);
    true
}

/// The parts that are ever loaded, and their types.
type Loaded = FxHashMap<(Value, Part), Type>;

/// Finds the allocations that are only accessed and compared, or stored where nothing loads them.
fn local_objects(work: &Work, graph: &Graph) -> Option<(FxHashSet<Value>, Loaded)> {
    let insts = || graph.order.iter().flat_map(|&id| &work.code.blocks[id].insts);
    let is_candidate = |inst: &&Inst| match inst.op {
        Op::NewArray(_, length) => work.int_of(length).is_some_and(|length| (0..=MAX_ARRAY_LENGTH).contains(&length)),
        _ => matches!(inst.op, Op::New(_)),
    };
    let mut local: FxHashSet<Value> = insts().filter(is_candidate).filter_map(|inst| inst.result).collect();
    if local.is_empty() {
        return None;
    }
    let mut escapes: Table<Value, bool> = work.value_table(false);
    let (mut loaded, mut held) = (Loaded::default(), Vec::new());
    for inst in insts() {
        match access(work, &inst.op).filter(|access| local.contains(&access.object)) {
            Some(Access { object, part, stored: Some(value) }) => held.push((object, part, value)),
            Some(Access { object, part, stored: None }) => {
                let ty = inst.op.result_type(work.program, |value| work.type_of(value));
                loaded.extend(ty.map(|ty| ((object, part), ty)));
            }
            None if matches!(inst.op, Op::Compare(..)) => {}
            None => inst.op.for_each_operand(|value| escapes[value] = true),
        }
    }
    for block in graph.order.iter().map(|&id| &work.code.blocks[id]) {
        let passed = block.edges().flat_map(|edge| &edge.args).copied().chain(block.terminator.operand());
        passed.for_each(|value| escapes[value] = true);
    }
    let mut holdings = FxHashMap::<Value, Vec<Value>>::default();
    for (object, part, value) in held {
        escapes[value] |= loaded.contains_key(&(object, part));
        holdings.entry(object).or_default().push(value);
    }
    let mut pending: Vec<Value> = local.iter().copied().filter(|&object| escapes[object]).collect();
    while let Some(object) = pending.pop() {
        if local.remove(&object) {
            pending.extend(holdings.remove(&object).unwrap_or_default());
        }
    }
    loaded.retain(|(object, _), _| local.contains(object));
    (!local.is_empty()).then_some((local, loaded))
}

/// A handler sees variables as they were at the start of the block that throws.
fn split_after_stores(work: &mut Work, graph: &Graph, local: &FxHashSet<Value>) {
    for &id in &graph.order {
        let mut throws_later = matches!(work.code.blocks[id].terminator, Terminator::Throw(_));
        let count = work.code.blocks[id].handler.as_ref().map_or(0, |_| work.code.blocks[id].insts.len());
        for index in (0..count).rev() {
            let op = &work.code.blocks[id].insts[index].op;
            throws_later |= op.may_throw(work.program);
            if access(work, op).is_some_and(|it| it.stored.is_some() && local.contains(&it.object))
                && std::mem::take(&mut throws_later)
            {
                work.split(id, index + 1);
            }
        }
    }
}

struct Replacer {
    local: FxHashSet<Value>,
    parts: FxHashMap<Value, Vec<(Part, Type, Var)>>,
    variables: Variables,
    renames: Renames,
}

impl Replacer {
    fn visit(&mut self, work: &mut Work, block: Block, inst: Inst) {
        if let Some(object) = inst.result.filter(|result| self.local.contains(result)) {
            for &(_, ty, var) in self.parts.get(&object).into_iter().flatten() {
                self.variables.set(block, var, work.constant(Constant::zero(ty)));
            }
        } else if let Some(access) = access(work, &inst.op).filter(|access| self.local.contains(&access.object)) {
            let mut parts = self.parts.get(&access.object).into_iter().flatten();
            let Some(&(_, ty, var)) = parts.find(|(part, ..)| *part == access.part) else { return };
            if let Some(mut value) = access.stored.map(|value| self.renames.get(value)) {
                if !work.program.is_assignable(work.type_of(value), ty) {
                    value = work.emit(block, Op::Refine(value, ty), inst.pos);
                }
                self.variables.set(block, var, value);
            } else if let Some(result) = inst.result {
                let mut value = self.variables.get(&mut work.code, block, var);
                if !work.fits(value, result) {
                    value = work.emit(block, Op::Refine(value, work.type_of(result)), inst.pos);
                }
                self.renames.set(result, Some(value));
            }
        } else if let (&Op::Compare(test, a, b), Some(result)) = (&inst.op, inst.result)
            && (self.local.contains(&a) || self.local.contains(&b))
        {
            self.renames.set(result, Some(work.int(((a == b) == (test == Comparison::Eq)).into())));
        } else {
            work.code.blocks[block].insts.push(inst);
        }
    }
}
