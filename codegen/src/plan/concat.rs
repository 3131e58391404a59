//! The parts of a string concatenation.

use jl5_typeck::calculus::{Primitive, TypeId};
use jl5_typeck::tree::{Constant, Expr};

pub(crate) enum Part<'e> {
    Text(Vec<u16>),
    Expr(&'e Expr),
}

/// Joins neighbouring constants. Floating-point ones are left to the library, which knows how Java prints them.
pub(crate) fn concatenation(operands: &[Expr]) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    for operand in operands {
        let constant = operand.constant().filter(|it| !matches!(it, Constant::Float(_) | Constant::Double(_)));
        let text = constant.map(|it| it.text(operand.ty == TypeId::primitive(Primitive::Char)));
        match (text, parts.last_mut()) {
            (Some(text), Some(Part::Text(before))) => before.extend(text),
            (Some(text), _) => parts.push(Part::Text(text)),
            (None, _) => parts.push(Part::Expr(operand)),
        }
    }
    parts
}
