//! Takes the notes that no verdict depends on: tables for an editor, and provenance for reports.

use super::Checker;
use crate::calculus::{Side, Type, TypeId, TypeList};
use crate::fault::{InferredUnion, Role};
use crate::tables::Meant;
use crate::tree::{Expr, ExprKind};
use jl5_lang::Span;

/// So many receivers of a captured expression are searched for its wildcard.
const LONGEST_CHAIN: usize = 4;

impl Checker<'_> {
    pub(super) fn note_type(&mut self, expr: &Expr) {
        if let Some(tables) = self.decls.log_mut().tables() {
            tables.add_type(expr.span, expr.ty);
        }
    }

    pub(super) fn note_meaning(&mut self, name: Span, meant: Meant) {
        self.decls.log_mut().mention(name, meant);
    }

    /// Says that the current scope holds from `offset` on.
    pub(super) fn note_scope(&mut self, offset: u32) {
        if let Some(tables) = self.decls.log_mut().tables() {
            tables.add_scope(offset, self.env.clone());
        }
    }

    /// Call it for an expression whose type is about to be captured.
    pub(super) fn note_capture(&mut self, expr: &Expr) {
        if !self.decls.types.has_wildcards(expr.ty) {
            return;
        }
        let chain = std::iter::successors(Some(expr), |link| match &link.kind {
            ExprKind::Call(call) => call.receiver.as_ref(),
            ExprKind::Field { target, .. } => target.as_deref(),
            ExprKind::Index { array, .. } => Some(array),
            _ => None,
        });
        let written = chain.take(LONGEST_CHAIN).filter_map(|link| match &link.kind {
            ExprKind::Call(call) => self.decls.method(call.invocation.method).result_span(),
            ExprKind::Field { field, .. } => self.decls.field_type_span(*field),
            ExprKind::Local(local) => self.decls.local(*local).type_span,
            _ => None,
        });
        self.found.provenance.captures.push((expr.span, written.collect()));
    }

    /// `values` are what a call's type arguments, written or `unknowns`, came to.
    pub(super) fn note_choice(&mut self, unknowns: &[TypeId], values: &TypeList) {
        for (index, (&ty, &value)) in unknowns.iter().zip(values).enumerate() {
            let Type::Unknown(unknown) = self.decls.types.kind(ty) else { continue };
            let Some(call) = self.unknowns.call_of(unknown) else { continue };
            let solver = &mut self.unknowns.solver;
            let mut bounds = [Side::Lower, Side::Upper].into_iter().flat_map(|side| solver.bounds(unknown, side));
            if bounds.all(|fact| fact.origin.role == Role::Declared)
                && self.decls.types.lower(solver.param(unknown)) == TypeId::NULL
            {
                self.found.provenance.unguided.push(call);
            }
            if let Type::Union(_) = self.decls.types.kind(value) {
                let limits: TypeList = solver.bounds(unknown, Side::Upper).iter().map(|fact| fact.ty).collect();
                let limits = limits.into_iter().map(|limit| solver.apply(&mut self.decls.types, limit)).collect();
                self.found.provenance.unions.push(InferredUnion { call, type_args: values.clone(), index, limits });
            }
        }
    }
}
