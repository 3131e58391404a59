//! Works out the values of constant fields, each on first use.
//!
//! Invariant: one initialiser is checked at a time, so a chain of constants takes no stack.

use super::Target;
use crate::Program;
use crate::symbols::{FieldId, FieldSource, Folding};
use crate::tree::Constant;
use jl5_lang::ast;

impl Program {
    /// The value of a constant field.
    pub fn field_constant(&mut self, field: FieldId) -> Option<Constant> {
        if matches!(self.field(field).folding, Folding::NotTried) {
            match &mut self.awaited_fields {
                Some(awaited) => awaited.push(field),
                None => self.fold_fields(field),
            }
        }
        match &self.field(field).folding {
            Folding::Constant(constant) => Some(constant.clone()),
            Folding::NotConstant | Folding::NotTried => None,
        }
    }

    /// An initialiser that names fields not yet tried is checked again after them.
    fn fold_fields(&mut self, first: FieldId) {
        let mut agenda = vec![(first, false)];
        while let Some((field, is_resumed)) = agenda.pop() {
            if !is_resumed && !matches!(self.field(field).folding, Folding::NotTried) {
                continue;
            }
            self.fields[field.0 as usize].folding = Folding::NotConstant;
            self.awaited_fields = Some(Vec::new());
            let constant = self.fold_field(field);
            let awaited = self.awaited_fields.take().unwrap_or_default();
            if !awaited.is_empty() {
                agenda.push((field, true));
                agenda.extend(awaited.into_iter().map(|other| (other, false)));
            } else if let Some(constant) = constant {
                self.fields[field.0 as usize].folding = Folding::Constant(constant);
            }
        }
    }

    fn fold_field(&mut self, field: FieldId) -> Option<Constant> {
        let FieldSource::Written(decl) = self.field(field).source.clone() else { return None };
        let init = decl.init.as_ref().filter(|init| self.field(field).flags.is_final() && may_be_constant(init))?;
        let (ty, env) = (self.field_type(field), self.initializer_env(field));
        if !self.can_be_constant(ty) {
            return None;
        }
        // Any error is reported when the initialiser is checked in its turn.
        let (value, _) = self.silently(|program| program.in_member(env, |program| program.check(init, Target::of(ty))));
        value.constant().cloned()
    }
}

/// Whether the expression has only the forms that a constant expression may have.
fn may_be_constant(expr: &ast::Expr) -> bool {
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
