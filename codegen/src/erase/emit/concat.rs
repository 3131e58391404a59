//! String concatenation: each operand becomes a string, and one call joins them at their exact length.
//!
//! Invariant: an operand becomes a string before the next one is evaluated.

use jl5_typeck::calculus::Primitive;
use jl5_typeck::tree::{Expr, ExprKind};

use super::Emitter;
use super::call::Arguments;
use crate::erase::helpers::Helper;
use crate::erase::types::primitive_of;
use crate::ir::{KnownClass, Type, Value};
use crate::plan;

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
        let piece = |part| match part {
            plan::Part::Text(text) => Piece::Text(text),
            plan::Part::Expr(expr) => Piece::Expr(expr),
        };
        let pieces: Vec<Piece<'_>> = plan::concatenation(operands).into_iter().map(piece).collect();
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
