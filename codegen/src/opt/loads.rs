//! Removes loads of values that are already at hand, and stores of what is already there.
//!
//! It carries a short list of known contents through the blocks. A loop's header keeps only what no part of the
//! loop can write.

use super::analysis::{Flow, Loops, Slot, Writes};
use super::work::{Renames, Work};
use crate::ir::{Block, ClassId, Constant, Inst, Op, Table, Value};

/// The oldest contents are forgotten beyond this many, which keeps the pass linear.
const MAX_CONTENTS: usize = 96;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    slot: Slot,
    object: Option<Value>,
    index: Option<Value>,
}

type Contents = Vec<(Place, Value)>;

struct Forwarder<'w, 'a> {
    work: &'w mut Work<'a>,
    renames: Renames,
    /// What each cast is a cast of.
    origins: Renames,
    /// For each value, when it was defined, and whether it is an allocation.
    births: Table<Value, (u32, bool)>,
    clock: u32,
    changed: bool,
}

pub(super) fn run(work: &mut Work) -> bool {
    let flow = Flow::new(&work.code);
    let loops = Loops::new(&work.code, &flow);
    let mut arriving = work.block_table(None::<Contents>);
    let (births, renames, origins) = (work.value_table((0, false)), Renames::default(), Renames::default());
    let mut pass = Forwarder { work, renames, origins, births, clock: 0, changed: false };
    for &id in &flow.graph.order[1..] {
        let mut contents = arriving[id].take().unwrap_or_default();
        if let Some(index) = loops.headed_by(id).filter(|_| !contents.is_empty()) {
            let writes = pass.work.writes_in(&loops.all[index].blocks, true);
            pass.forget(&mut contents, writes);
        }
        if let Some(handler) = pass.work.code.blocks[id].handler.as_ref().map(|edge| edge.target) {
            let (mut surviving, writes) = (contents.clone(), pass.work.writes_in(&[id], true));
            pass.forget(&mut surviving, writes);
            arrive(&mut arriving[handler], &surviving);
        }
        pass.visit(id, &mut contents);
        for edge in pass.work.code.blocks[id].terminator.edges().filter(|edge| !flow.is_back_edge(id, edge.target)) {
            arrive(&mut arriving[edge.target], &contents);
        }
    }
    pass.renames.apply(&mut pass.work.code);
    pass.changed
}

fn arrive(merged: &mut Option<Contents>, contents: &Contents) {
    match merged {
        Some(merged) if merged == contents => {}
        Some(merged) => {
            // Both lists are in the order of learning, so what they share comes in the same order.
            let mut rest = &contents[..];
            merged.retain(|entry| rest.iter().position(|it| it == entry).map(|at| rest = &rest[at + 1..]).is_some());
        }
        None => *merged = Some(contents.clone()),
    }
}

fn remember(contents: &mut Contents, place: Place, value: Value) {
    if contents.len() == MAX_CONTENTS {
        contents.drain(..MAX_CONTENTS / 4);
    }
    contents.push((place, value));
}

impl Forwarder<'_, '_> {
    fn visit(&mut self, id: Block, contents: &mut Contents) {
        self.clock += 1;
        self.work.code.blocks[id].params.iter().for_each(|&param| self.births[param] = (self.clock, false));
        let mut insts = std::mem::take(&mut self.work.code.blocks[id].insts);
        insts.retain_mut(|inst| self.keeps(inst, contents));
        self.work.code.blocks[id].insts = insts;
    }

    fn keeps(&mut self, inst: &mut Inst, contents: &mut Contents) -> bool {
        inst.op.for_each_operand_mut(|value| *value = self.renames.get(*value));
        self.clock += 1;
        let is_allocation = matches!(inst.op, Op::New(_) | Op::NewArray(..));
        inst.result.into_iter().for_each(|result| self.births[result] = (self.clock, is_allocation));
        match (&inst.op, inst.result, self.place(&inst.op)) {
            (&Op::Cast(value, _) | &Op::Refine(value, _), Some(result), _) => _ = self.origins.set(result, Some(value)),
            (&Op::New(class), Some(object), _) => self.remember_zeros(contents, object, class),
            (
                &Op::SetField { value, .. } | &Op::SetStatic(_, value) | &Op::SetElement { value, .. },
                _,
                Some(place),
            ) => {
                if contents.contains(&(place, value)) {
                    return false;
                }
                contents.retain(|&(other, _)| !self.may_overlap(place, other));
                remember(contents, place, value);
            }
            (_, Some(result), Some(place)) => {
                let Some(&(_, value)) = contents.iter().rev().find(|(known, _)| *known == place) else {
                    remember(contents, place, result);
                    return true;
                };
                self.changed = true;
                if self.work.fits(value, result) {
                    self.renames.set(result, Some(value));
                    return false;
                }
                inst.op = Op::Refine(value, self.work.type_of(result));
                self.origins.set(result, Some(value));
            }
            (Op::Call(..) | Op::CallVirtual(..) | Op::InitClass(_) | Op::Resume { .. }, ..) if !contents.is_empty() => {
                let writes = self.work.writes(&inst.op);
                self.forget(contents, writes);
            }
            _ => {}
        }
        true
    }

    fn place(&self, op: &Op) -> Option<Place> {
        let (slot, object, index) = match *op {
            Op::GetField(object, field) | Op::SetField { object, field, .. } => {
                (Slot::Field(field), Some(object), None)
            }
            Op::GetStatic(field) | Op::SetStatic(field, _) => (Slot::Static(field), None, None),
            Op::GetElement { array, index } | Op::SetElement { array, index, .. } => {
                (Slot::element(self.work.program, self.work.type_of(array)), Some(array), Some(index))
            }
            _ => return None,
        };
        Some(Place { slot, object: object.map(|object| self.origins.get(object)), index })
    }

    fn remember_zeros(&mut self, contents: &mut Contents, object: Value, class: ClassId) {
        let program = self.work.program;
        let lineage = std::iter::successors(Some(class), |&class| program.classes[class].superclass);
        for &field in lineage.flat_map(|class| &program.classes[class].fields).take(MAX_CONTENTS / 4) {
            let zero = self.work.constant(Constant::zero(program.fields[field].ty));
            remember(contents, Place { slot: Slot::Field(field), object: Some(object), index: None }, zero);
        }
    }

    fn may_overlap(&self, a: Place, b: Place) -> bool {
        let birth = |object: Option<Value>| object.and_then(|it| self.births.get(it)).copied().unwrap_or_default();
        let index = |index: Option<Value>| self.work.int_of(index?);
        // A new object is none of those that were known before it was made.
        let are_distinct = || a.object != b.object && birth(a.object).max(birth(b.object)).1;
        a.slot == b.slot && !are_distinct() && index(a.index).zip(index(b.index)).is_none_or(|(a, b)| a == b)
    }

    fn forget(&self, contents: &mut Contents, writes: Writes) {
        if writes != Writes::default() {
            contents.retain(|(place, _)| !writes.touches(self.work.program, place.slot));
        }
    }
}
