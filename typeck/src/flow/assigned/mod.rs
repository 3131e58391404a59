//! Definite assignment and unassignment (JLS ch. 16), and with them which variables are effectively final.
//!
//! Only variables that can lack a value are followed: those declared without one, and blank final
//! fields within the code that initialises them.

mod classes;
mod errors;
mod exprs;
mod state;
mod stmts;

use crate::Declarations;
use crate::calculus::ClassId;
use crate::fault::Worded;
use crate::symbols::{FieldId, LocalId, LocalKind};
use crate::tree::{Code, Expr, ExprKind, JumpId};
use jl5_lang::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use state::{Slot, Slots, State};

pub(super) fn check(decls: &mut Declarations, checked: &Code, class: ClassId, misassigned: FxHashSet<FieldId>) {
    let mut walk = Walk {
        decls,
        checked,
        state: State::live(),
        slots: FxHashMap::default(),
        slot_count: 0,
        frame: Frame::default(),
        reassigned: FxHashMap::default(),
        captures: Vec::new(),
        misassigned,
    };
    walk.class(class);
    for capture in std::mem::take(&mut walk.captures) {
        let change = walk.reassigned.get(&capture.local).copied().or(capture.is_store.then_some(capture.span));
        if let Some(change) = change {
            walk.report(errors::not_effectively_final(walk.decls, &capture, change));
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variable {
    Local(LocalId),
    Field(FieldId),
}

/// What needs a variable to keep its value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Captor {
    Lambda,
    Class,
    Resource,
    Guard,
}

struct Capture {
    local: LocalId,
    span: Span,
    captor: Captor,
    is_store: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Break(JumpId),
    Continue(JumpId),
    /// From a switch expression, with a value that is this or is not a boolean.
    Yield(JumpId, bool),
    Return,
}

/// A jump whose target has not ended yet.
struct Exit {
    target: Target,
    state: State,
    span: Span,
}

/// An assignment that is the variable's first, unless a loop brings control back to it.
struct FirstStore {
    variable: Variable,
    slot: Slot,
    span: Span,
}

/// The part of the analysis that belongs to one method, initialiser or lambda.
#[derive(Default)]
struct Frame {
    /// The lambda or class around the code. Variables declared outside it are captured.
    closure: Option<(Captor, Span)>,
    /// Fields with slots below this count as assigned: the code runs when its object is complete.
    first_field: Slot,
    exits: Vec<Exit>,
    first_stores: Vec<FirstStore>,
    /// What has been assigned within the innermost `try` statement.
    set_in_try: Slots,
}

struct Walk<'p> {
    decls: &'p mut Declarations,
    checked: &'p Code,
    state: State,
    slots: FxHashMap<Variable, Slot>,
    slot_count: usize,
    frame: Frame,
    /// For each variable that is not effectively final, an assignment that makes it so.
    reassigned: FxHashMap<LocalId, Span>,
    captures: Vec<Capture>,
    /// Fields that were assigned in the wrong place. If they stay empty, that is the same mistake.
    misassigned: FxHashSet<FieldId>,
}

impl Walk<'_> {
    fn declare(&mut self, variable: Variable) -> Slot {
        let slot = self.slot_count;
        self.slot_count += 1;
        self.slots.insert(variable, slot);
        self.state.declare(slot);
        self.frame.set_in_try.remove(slot);
        slot
    }

    /// Stops following the variable that was declared last. Slots are used again, also after a block, so that sets stay small.
    fn release(&mut self, variable: Variable, slot: Slot) {
        if slot + 1 == self.slot_count {
            self.slots.remove(&variable);
            self.state.may_be_set.remove(slot);
            self.slot_count = slot;
        }
    }

    fn slot(&self, variable: Variable) -> Option<Slot> {
        let slot = *self.slots.get(&variable)?;
        (matches!(variable, Variable::Local(_)) || slot >= self.frame.first_field).then_some(slot)
    }

    fn read(&mut self, variable: Variable, span: Span) {
        if let Some(slot) = self.slot(variable).filter(|&slot| self.state.may_be_empty.contains(slot)) {
            self.report(errors::unassigned(self.decls, variable, span, self.state.may_be_set.contains(slot)));
            self.state.may_be_empty.remove(slot);
        } else {
            self.note_capture(variable, span, false);
        }
    }

    fn write(&mut self, variable: Variable, span: Span) {
        let captor = self.note_capture(variable, span, true);
        match (variable, self.slot(variable)) {
            _ if captor == Some(Captor::Class) => {}
            // A lambda cannot fill a final field, and has been told so.
            (Variable::Field(_), _) if matches!(self.frame.closure, Some((Captor::Lambda, _))) => {}
            (Variable::Field(field), Some(_)) if matches!(self.frame.closure, Some((Captor::Guard, _))) => {
                self.report(errors::filled_in_guard(self.decls, field, span));
            }
            (_, Some(slot)) => {
                if self.state.may_be_set.contains(slot) {
                    self.overwrite(variable, span, false);
                } else if self.state.is_live {
                    self.frame.first_stores.push(FirstStore { variable, slot, span });
                    self.frame.set_in_try.insert(slot);
                }
                self.state.assign(slot);
            }
            (Variable::Local(local), None) => self.mark_reassigned(local, span),
            (Variable::Field(_), None) => {}
        }
    }

    /// A variable that is being followed may be assigned for the second time at `span`.
    fn overwrite(&mut self, variable: Variable, span: Span, is_by_loop: bool) {
        match variable {
            Variable::Local(local) if !self.decls.local(local).is_final => self.mark_reassigned(local, span),
            _ => self.report(errors::assigned_twice(self.decls, variable, span, is_by_loop)),
        }
    }

    fn mark_reassigned(&mut self, local: LocalId, span: Span) {
        if !self.decls.local(local).is_final {
            self.reassigned.entry(local).or_insert(span);
        }
    }

    fn note_capture(&mut self, variable: Variable, span: Span, is_store: bool) -> Option<Captor> {
        let (Variable::Local(local), Some((captor, extent))) = (variable, self.frame.closure) else { return None };
        let symbol = self.decls.local(local);
        if symbol.kind == LocalKind::Hidden || extent.contains(symbol.span) {
            return None;
        }
        // Any other store into a final variable is refused for being just that.
        if !symbol.is_final || (is_store && captor != Captor::Class && self.slots.contains_key(&variable)) {
            self.captures.push(Capture { local, span, captor, is_store });
        }
        Some(captor)
    }

    /// Runs `work` as code of its own, which sees the present state and leaves it as it was.
    fn in_frame(&mut self, closure: Option<(Captor, Span)>, first_field: Slot, work: impl FnOnce(&mut Self)) {
        let frame = std::mem::replace(&mut self.frame, Frame { closure, first_field, ..Frame::default() });
        let (state, slot_count) = (self.state.clone(), self.slot_count);
        self.state.is_live = true;
        work(self);
        (self.frame, self.state, self.slot_count) = (frame, state, slot_count);
    }

    fn report(&mut self, worded: impl Into<Worded>) {
        self.decls.report(worded);
    }
}

/// The variable that an expression names, if it is of a form that is followed.
fn variable(expr: &Expr) -> Option<Variable> {
    match expr.kind {
        ExprKind::Local(local) => Some(Variable::Local(local)),
        ExprKind::Field { field, is_simple: true, .. } => Some(Variable::Field(field)),
        _ => None,
    }
}
