//! Constant folding and algebra, with Java's arithmetic.
//!
//! Invariant: afterwards a constant is the second operand where order does not matter, and no comparison is
//! `>` or `>=`.

use super::{Outcome, Simplifier};
use crate::ir::{BinaryOp, Comparison, Constant, Intrinsic, Op, Type, Value};

/// The comparison that holds of two integers or references exactly when this one does not.
pub(super) fn opposite(test: Comparison, a: Value, b: Value) -> Op {
    match test {
        Comparison::Eq => Op::Compare(Comparison::Ne, a, b),
        Comparison::Ne => Op::Compare(Comparison::Eq, a, b),
        Comparison::Lt => Op::Compare(Comparison::Le, b, a),
        Comparison::Le => Op::Compare(Comparison::Lt, b, a),
        Comparison::Gt => Op::Compare(Comparison::Le, a, b),
        Comparison::Ge => Op::Compare(Comparison::Lt, a, b),
    }
}

impl Simplifier<'_, '_> {
    pub(super) fn fold(&mut self, op: &Op) -> Option<Outcome> {
        match *op {
            Op::Neg(a) => {
                let negated = self.work.integer_of(a)?.wrapping_neg();
                Some(Outcome::Same(self.work.integer(self.work.type_of(a), negated)))
            }
            Op::Binary(operator, a, b) if self.work.type_of(a) == Type::DOUBLE => self.double_binary(operator, a, b),
            Op::Binary(operator, a, b) if !self.work.type_of(a).is_floating() => self.binary(operator, a, b),
            Op::Compare(Comparison::Gt, a, b) => Some(Outcome::Become(Op::Compare(Comparison::Lt, b, a))),
            Op::Compare(Comparison::Ge, a, b) => Some(Outcome::Become(Op::Compare(Comparison::Le, b, a))),
            Op::Compare(test, a, b) if !self.work.type_of(a).is_floating() => self.compare(test, a, b),
            Op::Compare(test, a, b) => {
                let order = self.double_of(a)?.partial_cmp(&self.double_of(b)?)?;
                Some(self.truth(holds(test, order)))
            }
            Op::Convert(a, to) => self.convert(a, to),
            Op::Select { condition, then, otherwise } => self.select(condition, then, otherwise),
            _ => None,
        }
    }

    fn binary(&mut self, operator: BinaryOp, a: Value, b: Value) -> Option<Outcome> {
        use BinaryOp::*;
        let ty = self.work.type_of(a).promoted();
        let (x, y) = match (self.work.integer_of(a), self.work.integer_of(b)) {
            (Some(_), None) if matches!(operator, Add | Mul | And | Or | Xor) => {
                return Some(Outcome::Become(Op::Binary(operator, b, a)));
            }
            (None, None) if a == b && matches!(operator, Sub | Xor) => (Some(0), 0),
            (x, y) => (x, y?),
        };
        if let Some(x) = x {
            return Some(Outcome::Same(self.work.integer(ty, evaluate(operator, ty, x, y)?)));
        }
        Some(match (operator, y, self.definition(a)) {
            (Add | Sub | Or | Xor | Shl | Shr | UnsignedShr, 0, _) | (Mul | Div, 1, _) | (And, -1, _) => {
                Outcome::Same(a)
            }
            (Mul | And, 0, _) => Outcome::Same(b),
            (Sub, ..) => Outcome::Become(Op::Binary(Add, a, self.work.integer(ty, y.wrapping_neg()))),
            (Add, _, Some(&Op::Binary(Add, inner, earlier))) => {
                let sum = self.work.integer_of(earlier)?.wrapping_add(y);
                Outcome::Become(Op::Binary(Add, inner, self.work.integer(ty, sum)))
            }
            (Xor, 1, Some(&Op::Compare(test, x, y))) if !self.work.type_of(x).is_floating() => {
                Outcome::Become(opposite(test, x, y))
            }
            _ => return None,
        })
    }

    fn double_of(&self, value: Value) -> Option<f64> {
        if let Constant::Double(bits) = self.work.constant_of(value)? { Some(f64::from_bits(bits)) } else { None }
    }

    fn double_binary(&mut self, operator: BinaryOp, a: Value, b: Value) -> Option<Outcome> {
        let y = self.double_of(b)?;
        let result = match (operator, self.double_of(a)) {
            (BinaryOp::Add, Some(x)) => x + y,
            (BinaryOp::Sub, Some(x)) => x - y,
            (BinaryOp::Mul, Some(x)) => x * y,
            (BinaryOp::Div, Some(x)) => x / y,
            // The reciprocal of a power of two is exact.
            (BinaryOp::Div, None) if y.to_bits() << 12 == 0 && y.recip().is_normal() => {
                let reciprocal = self.work.constant(Constant::Double(y.recip().to_bits()));
                return Some(Outcome::Become(Op::Binary(BinaryOp::Mul, a, reciprocal)));
            }
            _ => return None,
        };
        // The processor decides the bits of a NaN.
        (!result.is_nan()).then(|| self.constant(Constant::Double(result.to_bits())))
    }

    fn compare(&mut self, test: Comparison, a: Value, b: Value) -> Option<Outcome> {
        let is_equality = matches!(test, Comparison::Eq | Comparison::Ne);
        let order = match (self.work.integer_of(a), self.work.integer_of(b)) {
            _ if a == b => std::cmp::Ordering::Equal,
            (Some(x), Some(y)) => x.cmp(&y),
            (Some(_), None) if is_equality => return Some(Outcome::Become(Op::Compare(test, b, a))),
            (None, Some(y @ (0 | 1))) if is_equality && self.work.type_of(a) == Type::BOOLEAN => {
                return match self.definition(a) {
                    _ if (y == 1) == (test == Comparison::Eq) => Some(Outcome::Same(a)),
                    Some(&Op::Compare(inner, x, y)) if !self.work.type_of(x).is_floating() => {
                        Some(Outcome::Become(opposite(inner, x, y)))
                    }
                    _ => None,
                };
            }
            _ => return None,
        };
        Some(self.truth(holds(test, order)))
    }

    fn convert(&mut self, a: Value, to: Type) -> Option<Outcome> {
        let from = self.work.type_of(a);
        if from == to || from.is_int() && to == Type::INT {
            return Some(Outcome::Same(a));
        }
        if let Some(&Op::Convert(narrow, Type::LONG)) = self.definition(a)
            && self.work.type_of(narrow).is_int()
        {
            return Some(Outcome::Become(Op::Convert(narrow, to)));
        }
        let x = self.work.integer_of(a)?;
        Some(self.constant(match to {
            Type::BYTE => Constant::Int((x as i8).into()),
            Type::SHORT => Constant::Int((x as i16).into()),
            Type::CHAR => Constant::Int((x as u16).into()),
            Type::LONG => Constant::Long(x),
            Type::FLOAT => Constant::Float((x as f32).to_bits()),
            Type::DOUBLE => Constant::Double((x as f64).to_bits()),
            _ => Constant::Int(x as i32),
        }))
    }

    fn select(&mut self, condition: Value, then: Value, otherwise: Value) -> Option<Outcome> {
        if let Some(decided) = self.work.int_of(condition) {
            return Some(Outcome::Same(if decided != 0 { then } else { otherwise }));
        }
        let is_boolean = self.work.type_of(condition) == Type::BOOLEAN;
        match (self.work.int_of(then), self.work.int_of(otherwise)) {
            _ if then == otherwise => Some(Outcome::Same(then)),
            (Some(1), Some(0)) if is_boolean => Some(Outcome::Same(condition)),
            (Some(0), Some(1)) => Some(Outcome::Become(Op::Compare(Comparison::Eq, condition, then))),
            _ => None,
        }
    }

    pub(super) fn fold_intrinsic(&mut self, intrinsic: Intrinsic, args: &[Value]) -> Option<Outcome> {
        let &[a, b] = args else { return None };
        let a_is_less = self.work.integer_of(a)? < self.work.integer_of(b)?;
        match intrinsic {
            Intrinsic::Min => Some(Outcome::Same(if a_is_less { a } else { b })),
            Intrinsic::Max => Some(Outcome::Same(if a_is_less { b } else { a })),
            _ => None,
        }
    }
}

fn holds(test: Comparison, order: std::cmp::Ordering) -> bool {
    match test {
        Comparison::Eq => order.is_eq(),
        Comparison::Ne => order.is_ne(),
        Comparison::Lt => order.is_lt(),
        Comparison::Le => order.is_le(),
        Comparison::Gt => order.is_gt(),
        Comparison::Ge => order.is_ge(),
    }
}

/// The caller truncates the result for an `int`. Division by zero is left to its check.
fn evaluate(operator: BinaryOp, ty: Type, x: i64, y: i64) -> Option<i64> {
    let count = y as u32 & if ty == Type::LONG { 63 } else { 31 };
    Some(match operator {
        BinaryOp::Add => x.wrapping_add(y),
        BinaryOp::Sub => x.wrapping_sub(y),
        BinaryOp::Mul => x.wrapping_mul(y),
        BinaryOp::Div | BinaryOp::Rem if y == 0 => return None,
        BinaryOp::Div => x.wrapping_div(y),
        BinaryOp::Rem => x.wrapping_rem(y),
        BinaryOp::And => x & y,
        BinaryOp::Or => x | y,
        BinaryOp::Xor => x ^ y,
        BinaryOp::Shl => x << count,
        BinaryOp::Shr => x >> count,
        BinaryOp::UnsignedShr if ty == Type::LONG => (x as u64 >> count) as i64,
        BinaryOp::UnsignedShr => (x as u32 >> count).into(),
    })
}
