//! Expressions: the dispatch on their kind, constants, operators and conversions.

use jl5_typeck::calculus::TypeId;
use jl5_typeck::tree::{self, BinaryOp, Conversion, Expr, ExprKind, UnaryOp};

use super::Emitter;
use crate::erase::EraseError;
use crate::ir::{self, Comparison, Constant, Op, Type, Value};
use crate::plan::Capture;
use crate::plan::Variables;

impl Emitter<'_, '_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> Value {
        match &expr.kind {
            ExprKind::Constant(constant) => self.constant(constant),
            ExprKind::Null => self.zero(Type::NULL),
            ExprKind::Local(local) => self.read(Capture::Local(*local)),
            ExprKind::This(class) => self.read(Capture::This(*class)),
            ExprKind::Field { .. } | ExprKind::Index { .. } => self.load(expr),
            ExprKind::ArrayLength(array) => self.array_length(array),
            ExprKind::ArrayClone(array) => self.array_clone(array),
            ExprKind::ClassLiteral(ty) => {
                let ty = self.cx.reify(*ty, Variables::Erasure);
                self.span = expr.span;
                self.class_literal(ty)
            }
            ExprKind::Call(call) => self.call(call).unwrap_or_else(|| self.zero(Type::NULL)),
            ExprKind::Component(accessor) => self.read_component(accessor),
            ExprKind::New(new) => self.create(new, expr),
            ExprKind::NewArray { lengths } => self.new_array(expr.ty, lengths),
            ExprKind::ArrayOf(elements) => self.array_of(expr.ty, elements),
            ExprKind::Unary { op, operand } => self.unary(*op, operand),
            ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. }
            | ExprKind::Bind { .. }
            | ExprKind::InstanceOf { binding: Some(_), .. } => self.truth_value(expr),
            ExprKind::Binary { op, left, right } => self.binary(*op, left, right),
            ExprKind::Concat(operands) => self.concat(operands),
            ExprKind::Assign { target, value } => self.assign(target, value),
            ExprKind::Update { target, value, yields_old } => self.update(target, value, *yields_old),
            ExprKind::Conditional { condition, then, otherwise } => {
                self.conditional(condition, [then, otherwise], expr.ty)
            }
            ExprKind::Convert { conversion, operand } => self.convert(*conversion, operand, expr),
            ExprKind::InstanceOf { operand, tested, binding: None } => {
                let operand = self.expr(operand);
                self.instance_of(operand, *tested)
            }
            ExprKind::Switch(switch) => self.switch_expr(switch, expr.ty),
            ExprKind::Lambda(lambda) => self.lambda(lambda, expr),
            ExprKind::Operand if let Some(operand) = self.operand => operand,
            ExprKind::Operand | ExprKind::Pending(_) | ExprKind::Error => {
                self.cx.fail(EraseError::Unchecked);
                self.zero(Type::NULL)
            }
        }
    }

    pub(super) fn expr_as(&mut self, expr: &Expr, ty: Type) -> Value {
        let value = self.expr(expr);
        self.coerce(value, ty)
    }

    /// The value at the erasure of its own type, as Java wants of whatever stands before a dot.
    pub(super) fn subject(&mut self, expr: &Expr) -> Value {
        let ty = self.cx.erase(expr.ty);
        self.expr_as(expr, ty)
    }

    pub(super) fn with_operand(&mut self, operand: Value, expr: &Expr) -> Value {
        let outer = self.operand.replace(operand);
        let value = self.expr(expr);
        self.operand = outer;
        value
    }

    pub(super) fn constant(&mut self, constant: &tree::Constant) -> Value {
        let constant = match *constant {
            tree::Constant::Boolean(value) => Constant::Int(value.into()),
            tree::Constant::Int(value) => Constant::Int(value),
            tree::Constant::Long(value) => Constant::Long(value),
            // As in a class file, every constant NaN has the same bits.
            tree::Constant::Float(value) if value.is_nan() => Constant::Float(f32::NAN.to_bits()),
            tree::Constant::Double(value) if value.is_nan() => Constant::Double(f64::NAN.to_bits()),
            tree::Constant::Float(value) => Constant::Float(value.to_bits()),
            tree::Constant::Double(value) => Constant::Double(value.to_bits()),
            tree::Constant::String(ref text) => return self.string(text),
        };
        self.value(Op::Const(constant))
    }

    pub(super) fn class_literal(&mut self, ty: Type) -> Value {
        if let Some(class) = self.cx.ir.class_of(ty) {
            self.cx.expose(class);
        }
        self.value(Op::Const(Constant::Class(ty)))
    }

    pub(super) fn instance_of(&mut self, value: Value, tested: TypeId) -> Value {
        let tested = self.cx.reify(tested, Variables::Erasure);
        if self.has_type(value, tested) { self.is_not_null(value) } else { self.value(Op::InstanceOf(value, tested)) }
    }

    fn unary(&mut self, op: UnaryOp, operand: &Expr) -> Value {
        let value = self.expr(operand);
        let mask = match op {
            UnaryOp::Plus => return value,
            UnaryOp::Minus => return self.value(Op::Neg(value)),
            UnaryOp::Not => Constant::Int(1),
            UnaryOp::Complement if self.code.type_of(value) == Type::LONG => Constant::Long(-1),
            UnaryOp::Complement => Constant::Int(-1),
        };
        let mask = self.value(Op::Const(mask));
        self.value(Op::Binary(ir::BinaryOp::Xor, value, mask))
    }

    fn binary(&mut self, op: BinaryOp, left: &Expr, right: &Expr) -> Value {
        let (a, b) = (self.expr(left), self.expr(right));
        if matches!(op, BinaryOp::Div | BinaryOp::Rem) && !self.code.type_of(b).is_floating() {
            let is_safe =
                matches!(right.constant(), Some(tree::Constant::Int(..=-1 | 1..) | tree::Constant::Long(..=-1 | 1..)));
            if !is_safe {
                self.emit(Op::DivisorCheck(b));
            }
        }
        let (arithmetic, compare) = (|op| Op::Binary(op, a, b), |comparison| Op::Compare(comparison, a, b));
        self.value(match op {
            BinaryOp::Add => arithmetic(ir::BinaryOp::Add),
            BinaryOp::Sub => arithmetic(ir::BinaryOp::Sub),
            BinaryOp::Mul => arithmetic(ir::BinaryOp::Mul),
            BinaryOp::Div => arithmetic(ir::BinaryOp::Div),
            BinaryOp::Rem => arithmetic(ir::BinaryOp::Rem),
            BinaryOp::Shl => arithmetic(ir::BinaryOp::Shl),
            BinaryOp::Shr => arithmetic(ir::BinaryOp::Shr),
            BinaryOp::UShr => arithmetic(ir::BinaryOp::UnsignedShr),
            BinaryOp::BitAnd | BinaryOp::And => arithmetic(ir::BinaryOp::And),
            BinaryOp::BitOr | BinaryOp::Or => arithmetic(ir::BinaryOp::Or),
            BinaryOp::BitXor => arithmetic(ir::BinaryOp::Xor),
            BinaryOp::Lt => compare(Comparison::Lt),
            BinaryOp::Le => compare(Comparison::Le),
            BinaryOp::Gt => compare(Comparison::Gt),
            BinaryOp::Ge => compare(Comparison::Ge),
            BinaryOp::Eq => compare(Comparison::Eq),
            BinaryOp::Ne => compare(Comparison::Ne),
        })
    }

    fn convert(&mut self, conversion: Conversion, operand: &Expr, whole: &Expr) -> Value {
        let value = self.expr(operand);
        match conversion {
            Conversion::Primitive => {
                let (from, to) = (self.cx.erase(operand.ty), self.cx.erase(whole.ty));
                if from == to || from.promoted() == to { value } else { self.value(Op::Convert(value, to)) }
            }
            Conversion::Box => self.box_value(value, operand),
            Conversion::Unbox => self.unbox(value, operand, whole.ty),
            Conversion::Cast => {
                let to = self.cx.reify(whole.ty, Variables::Erasure);
                self.coerce(value, to)
            }
        }
    }
}
