//! String concatenation: each operand becomes a string, and one call joins them at their exact length.
//!
//! Invariant: an operand becomes a string before the next one is evaluated.

use jl5_typeck::calculus::{Primitive, TypeId};
use jl5_typeck::tree::{Constant, Expr, ExprKind};

use super::Emitter;
use super::call::Arguments;
use crate::erase::helpers::Helper;
use crate::erase::types::primitive_of;
use crate::ir::{KnownClass, Type, Value};

/// More pieces than this are passed in an array.
const MAX_ARGUMENTS: usize = 3;

pub(super) enum Piece<'e> {
    Text(Vec<u16>),
    Expr(&'e Expr),
    /// With the type that says how to print it.
    Value(Value, Type),
}

impl Emitter<'_, '_> {
    pub(super) fn concat(&mut self, operands: &[Expr]) -> Value {
        let mut pieces = Vec::new();
        for operand in operands {
            match (constant_text(operand), pieces.last_mut()) {
                (Some(text), Some(Piece::Text(before))) => before.extend(text),
                (Some(text), _) => pieces.push(Piece::Text(text)),
                (None, _) => pieces.push(Piece::Expr(operand)),
            }
        }
        self.join(&pieces)
    }

    pub(super) fn join(&mut self, pieces: &[Piece<'_>]) -> Value {
        let string = self.known_type(KnownClass::String);
        let array = (!(2..=MAX_ARGUMENTS).contains(&pieces.len())).then(|| {
            let ty = self.cx.ir.array_of(string);
            self.array_with_length(ty, pieces.len())
        });
        let mut args = Arguments::new();
        for (index, piece) in pieces.iter().enumerate() {
            let (value, ty) = self.evaluate(piece);
            let text = self.print(value, ty);
            if let Some(array) = array { self.fill(array, index, text) } else { args.push(text) }
        }
        args.extend(array);
        self.call_helper(Helper::Concat(args.len()), &args)
    }

    fn evaluate(&mut self, piece: &Piece<'_>) -> (Value, Type) {
        let string = self.known_type(KnownClass::String);
        match *piece {
            Piece::Text(ref text) => (self.string(text), string),
            Piece::Value(value, ty) => (value, ty),
            Piece::Expr(expr) => match self.cx.erase(expr.ty) {
                // Java does not cast the old value of `+=`.
                ty if (ty == string || ty == Type::NULL) && !matches!(expr.kind, ExprKind::Operand) => {
                    (self.expr_as(expr, string), string)
                }
                ty => {
                    let value = self.expr(expr);
                    (value, if self.has_type(value, ty) { ty } else { self.known_type(KnownClass::Object) })
                }
            },
        }
    }

    /// The text of a value. It may be null, which the library joins as `"null"`.
    fn print(&mut self, value: Value, ty: Type) -> Value {
        let string = self.known_type(KnownClass::String);
        match primitive_of(ty) {
            Some(Primitive::Byte | Primitive::Short) => self.call_helper(Helper::Print(Primitive::Int), &[value]),
            Some(primitive) => self.call_helper(Helper::Print(primitive), &[value]),
            None if ty == string => value,
            None => self.unless_null(value, string, |this| this.send(ty, Helper::ToString, &[value])),
        }
    }
}

/// Floating-point constants are left to the library, which knows how Java prints them.
fn constant_text(expr: &Expr) -> Option<Vec<u16>> {
    let text = match *expr.constant()? {
        Constant::String(ref text) => return Some(text.to_vec()),
        Constant::Int(unit) if expr.ty == TypeId::primitive(Primitive::Char) => return Some(vec![unit as u16]),
        Constant::Int(value) => value.to_string(),
        Constant::Long(value) => value.to_string(),
        Constant::Boolean(value) => value.to_string(),
        Constant::Float(_) | Constant::Double(_) => return None,
    };
    Some(text.encode_utf16().collect())
}
