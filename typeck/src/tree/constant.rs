//! Compile-time constants and Java's arithmetic on them.

use super::{BinaryOp, UnaryOp};
use crate::calculus::Primitive;
use std::cmp::Ordering;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Boolean(bool),
    /// Also a `byte`, `short` or `char`; the expression's type tells which.
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    String(Arc<[u16]>),
}

macro_rules! integer_op {
    ($op:expr, $a:expr, $b:expr) => {
        match $op {
            BinaryOp::Add => $a.wrapping_add($b),
            BinaryOp::Sub => $a.wrapping_sub($b),
            BinaryOp::Mul => $a.wrapping_mul($b),
            BinaryOp::Div if $b != 0 => $a.wrapping_div($b),
            BinaryOp::Rem if $b != 0 => $a.wrapping_rem($b),
            BinaryOp::BitAnd => $a & $b,
            BinaryOp::BitXor => $a ^ $b,
            BinaryOp::BitOr => $a | $b,
            _ => return None,
        }
    };
}

macro_rules! float_op {
    ($op:expr, $a:expr, $b:expr) => {
        match $op {
            BinaryOp::Add => $a + $b,
            BinaryOp::Sub => $a - $b,
            BinaryOp::Mul => $a * $b,
            BinaryOp::Div => $a / $b,
            BinaryOp::Rem => $a % $b,
            _ => return None,
        }
    };
}

impl Constant {
    /// The value after a cast to `to`.
    pub fn convert(&self, to: Primitive) -> Option<Constant> {
        let (int, long, float, double) = match *self {
            Constant::Int(value) => (value, i64::from(value), value as f32, f64::from(value)),
            Constant::Long(value) => (value as i32, value, value as f32, value as f64),
            Constant::Float(value) => (value as i32, value as i64, value, f64::from(value)),
            Constant::Double(value) => (value as i32, value as i64, value as f32, value),
            Constant::Boolean(_) if to == Primitive::Boolean => return Some(self.clone()),
            Constant::Boolean(_) | Constant::String(_) => return None,
        };
        Some(match to {
            Primitive::Boolean => return None,
            Primitive::Byte => Constant::Int(i32::from(int as i8)),
            Primitive::Short => Constant::Int(i32::from(int as i16)),
            Primitive::Char => Constant::Int(i32::from(int as u16)),
            Primitive::Int => Constant::Int(int),
            Primitive::Long => Constant::Long(long),
            Primitive::Float => Constant::Float(float),
            Primitive::Double => Constant::Double(double),
        })
    }

    pub fn unary(&self, op: UnaryOp) -> Option<Constant> {
        Some(match (op, self) {
            (UnaryOp::Plus, _) => self.clone(),
            (UnaryOp::Not, Constant::Boolean(value)) => Constant::Boolean(!value),
            (UnaryOp::Minus, Constant::Int(value)) => Constant::Int(value.wrapping_neg()),
            (UnaryOp::Minus, Constant::Long(value)) => Constant::Long(value.wrapping_neg()),
            (UnaryOp::Minus, Constant::Float(value)) => Constant::Float(-value),
            (UnaryOp::Minus, Constant::Double(value)) => Constant::Double(-value),
            (UnaryOp::Complement, Constant::Int(value)) => Constant::Int(!value),
            (UnaryOp::Complement, Constant::Long(value)) => Constant::Long(!value),
            _ => return None,
        })
    }

    /// `self op other` on promoted operands; nothing for a division by zero.
    pub fn binary(&self, op: BinaryOp, other: &Constant) -> Option<Constant> {
        let order = || self.order(other);
        let holds = match op {
            BinaryOp::Shl | BinaryOp::Shr | BinaryOp::UShr => return self.shift(op, other),
            BinaryOp::Eq => self == other,
            BinaryOp::Ne => self != other,
            BinaryOp::Lt => order().is_some_and(Ordering::is_lt),
            BinaryOp::Le => order().is_some_and(Ordering::is_le),
            BinaryOp::Gt => order().is_some_and(Ordering::is_gt),
            BinaryOp::Ge => order().is_some_and(Ordering::is_ge),
            _ => return self.arithmetic(op, other),
        };
        Some(Constant::Boolean(holds))
    }

    /// The text that concatenation gives; `is_char` tells how to read an `Int`.
    pub fn text(&self, is_char: bool) -> Vec<u16> {
        let text = match *self {
            Constant::String(ref units) => return units.to_vec(),
            Constant::Int(unit) if is_char => return vec![unit as u16],
            Constant::Boolean(value) => value.to_string(),
            Constant::Int(value) => value.to_string(),
            Constant::Long(value) => value.to_string(),
            Constant::Float(value) => float_text(f64::from(value), format!("{value:?}"), &format!("{value:e}")),
            Constant::Double(value) => float_text(value, format!("{value:?}"), &format!("{value:e}")),
        };
        text.encode_utf16().collect()
    }

    fn arithmetic(&self, op: BinaryOp, other: &Constant) -> Option<Constant> {
        Some(match (self, other) {
            (&Constant::Int(a), &Constant::Int(b)) => Constant::Int(integer_op!(op, a, b)),
            (&Constant::Long(a), &Constant::Long(b)) => Constant::Long(integer_op!(op, a, b)),
            (&Constant::Float(a), &Constant::Float(b)) => Constant::Float(float_op!(op, a, b)),
            (&Constant::Double(a), &Constant::Double(b)) => Constant::Double(float_op!(op, a, b)),
            (&Constant::Boolean(a), &Constant::Boolean(b)) => Constant::Boolean(match op {
                BinaryOp::And | BinaryOp::BitAnd => a & b,
                BinaryOp::Or | BinaryOp::BitOr => a | b,
                _ => a ^ b,
            }),
            _ => return None,
        })
    }

    fn shift(&self, op: BinaryOp, distance: &Constant) -> Option<Constant> {
        let Constant::Int(distance) = distance.convert(Primitive::Int)? else { return None };
        let distance = distance as u32;
        Some(match (op, self) {
            (BinaryOp::Shl, Constant::Int(value)) => Constant::Int(value.wrapping_shl(distance)),
            (BinaryOp::Shr, Constant::Int(value)) => Constant::Int(value.wrapping_shr(distance)),
            (_, Constant::Int(value)) => Constant::Int((*value as u32).wrapping_shr(distance) as i32),
            (BinaryOp::Shl, Constant::Long(value)) => Constant::Long(value.wrapping_shl(distance)),
            (BinaryOp::Shr, Constant::Long(value)) => Constant::Long(value.wrapping_shr(distance)),
            (_, Constant::Long(value)) => Constant::Long((*value as u64).wrapping_shr(distance) as i64),
            _ => return None,
        })
    }

    fn order(&self, other: &Constant) -> Option<Ordering> {
        match (self, other) {
            (Constant::Int(a), Constant::Int(b)) => a.partial_cmp(b),
            (Constant::Long(a), Constant::Long(b)) => a.partial_cmp(b),
            (Constant::Float(a), Constant::Float(b)) => a.partial_cmp(b),
            (Constant::Double(a), Constant::Double(b)) => a.partial_cmp(b),
            _ => None,
        }
    }
}

/// Java's spelling of a float, from Rust's two shortest ones.
fn float_text(value: f64, plain: String, scientific: &str) -> String {
    match scientific.split_once('e') {
        None if value.is_nan() => plain,
        None => plain.replace("inf", "Infinity"),
        Some(_) if value == 0.0 || (1e-3..1e7).contains(&value.abs()) => plain,
        // The smallest subnormals are printed with the two digits nearest to their value.
        Some((digits, exponent)) if !digits.contains('.') && matches!(exponent, "-324" | "-45") => {
            format!("{value:.1E}")
        }
        Some((digits, exponent)) if digits.contains('.') => format!("{digits}E{exponent}"),
        Some((digits, exponent)) => format!("{digits}.0E{exponent}"),
    }
}
