//! Adds the symbols that come to light only in a body: variables, captures and the values of constants.
//!
//! Invariant: nothing else refers to those of a body that was dropped.

use super::Declarations;
use super::symbols::{FieldId, Folding, Local, LocalId, MethodId};
use crate::calculus::{TypeId, VarId};
use crate::tree::{Constant, JumpId};
use jl5_lang::Span;

impl Declarations {
    pub(crate) fn add_local(&mut self, local: Local) -> LocalId {
        self.locals.push(local);
        LocalId(self.locals.len() as u32 - 1)
    }

    /// Unique in the program, since one body's code can run within another's.
    pub(crate) fn add_jump_target(&mut self) -> JumpId {
        self.jump_count += 1;
        JumpId(self.jump_count)
    }

    /// Gives a variable what only its initialiser can tell.
    pub(crate) fn settle_local(&mut self, local: LocalId, ty: TypeId, constant: Option<Constant>) {
        let local = &mut self.locals[local.0 as usize];
        (local.ty, local.constant) = (ty, constant);
    }

    /// Where a type parameter is declared, or where a capture was made.
    pub fn var_span(&self, var: VarId) -> Option<Span> {
        self.var_spans.get(&var).copied()
    }

    /// The place of a type parameter that a class or method declares.
    pub(crate) fn param_span(&self, param: VarId) -> Span {
        self.var_spans[&param]
    }

    pub(crate) fn place_var(&mut self, var: VarId, span: Span) {
        self.var_spans.insert(var, span);
    }

    pub(crate) fn folding(&self, field: FieldId) -> &Folding {
        &self.field(field).folding
    }

    pub(crate) fn set_folding(&mut self, field: FieldId, folding: Folding) {
        self.fields[field.0 as usize].folding = folding;
    }

    /// Notes that a method repeats another, so that calls of the two are not blamed for it.
    pub(crate) fn mark_clashing(&mut self, method: MethodId) {
        self.methods[method.0 as usize].is_clashing = true;
    }
}
