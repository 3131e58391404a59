//! Works out the values of constant fields, each on first use.
//!
//! Invariant: one initialiser is checked at a time, so a chain of constants takes no stack.

use super::{Checker, Oversight, Purpose};
use crate::Declarations;
use crate::fault::Target;
use crate::symbols::{FieldId, FieldSource, Folding};
use crate::tree::Constant;
use jl5_lang::ast;

/// The value of a constant field.
pub(crate) fn field_constant(decls: &mut Declarations, field: FieldId) -> Option<Constant> {
    if matches!(decls.folding(field), Folding::NotTried) {
        fold_fields(decls, field);
    }
    match decls.folding(field) {
        Folding::Constant(constant) => Some(constant.clone()),
        Folding::NotConstant | Folding::NotTried => None,
    }
}

impl Checker<'_> {
    pub(super) fn field_constant(&mut self, field: FieldId) -> Option<Constant> {
        if self.purpose == Purpose::Constant && matches!(self.decls.folding(field), Folding::NotTried) {
            self.awaited_fields.push(field);
            return None;
        }
        field_constant(self.decls, field)
    }
}

/// An initialiser that names fields not yet tried is checked again after them.
fn fold_fields(decls: &mut Declarations, first: FieldId) {
    let mut agenda = vec![(first, false)];
    while let Some((field, is_resumed)) = agenda.pop() {
        if !is_resumed && !matches!(decls.folding(field), Folding::NotTried) {
            continue;
        }
        decls.set_folding(field, Folding::NotConstant);
        let (constant, awaited) = fold_field(decls, field).unwrap_or_default();
        if !awaited.is_empty() {
            agenda.push((field, true));
            agenda.extend(awaited.into_iter().map(|other| (other, false)));
        } else if let Some(constant) = constant {
            decls.set_folding(field, Folding::Constant(constant));
        }
    }
}

/// The value, and the fields that it waits for. Nothing if the declaration rules out a constant.
fn fold_field(decls: &mut Declarations, field: FieldId) -> Option<(Option<Constant>, Vec<FieldId>)> {
    let FieldSource::Written(decl) = decls.field(field).source.clone() else { return None };
    let init = decl.init.as_ref().filter(|init| decls.field(field).flags.is_final() && may_be_constant(init))?;
    let (ty, env) = (decls.field_type(field), decls.initializer_env(field));
    let fold = |checker: &mut Checker<'_>| {
        (checker.check(init, Target::of(ty)).constant().cloned(), std::mem::take(&mut checker.awaited_fields))
    };
    // Any error is found again when the initialiser is checked in its turn.
    decls.can_be_constant(ty).then(|| {
        Checker::run(decls, &mut Oversight::default(), (Purpose::Constant, Default::default()), env, fold).value
    })
}

/// Whether the expression has only the forms that a constant expression may have.
pub(super) fn may_be_constant(expr: &ast::Expr) -> bool {
    use ast::ExprKind::{Binary, Cast, Conditional, Field, Literal, Name, Parenthesized, Unary};
    match &expr.kind {
        Literal(_) | Name(_) => true,
        Field { target: inner, .. }
        | Parenthesized(inner)
        | Unary { operand: inner, .. }
        | Cast { operand: inner, .. } => may_be_constant(inner),
        Binary { left, right, .. } => may_be_constant(right) && may_be_constant(left),
        Conditional { condition, then, otherwise } => {
            [condition, then, otherwise].into_iter().all(|part| may_be_constant(part))
        }
        _ => false,
    }
}
