//! Expressions: the dispatch on their kind, constants, and boxing.

use jl5_typeck::Known;
use jl5_typeck::calculus::{Primitive, TypeId};
use jl5_typeck::tree::{BinaryOp, Constant, Conversion, Expr, ExprKind, UnaryOp};
use ristretto_classfile::attributes::Instruction;

use super::Emitter;
use crate::jvm::code::{Family, Var};
use crate::jvm::context::Shape;
use crate::jvm::pool::{Entry, HandleKind};
use crate::plan::{Capture, Variables};

impl Emitter<'_, '_, '_> {
    /// Pushes the value, unless its type is `void`.
    pub(super) fn expr(&mut self, expr: &Expr) {
        if !self.code.is_reachable() {
            return;
        }
        match &expr.kind {
            ExprKind::Constant(constant) => self.constant(constant, expr),
            ExprKind::Local(local) => self.read(Capture::Local(*local)),
            ExprKind::This(class) => self.read(Capture::This(*class)),
            ExprKind::Field { .. } | ExprKind::Index { .. } => self.load(expr),
            ExprKind::ArrayLength(array) => self.array_length(array),
            ExprKind::ArrayClone(array) => self.array_clone(array),
            ExprKind::ClassLiteral(ty) => self.class_literal(*ty, expr),
            ExprKind::Call(call) => self.call(call, None),
            ExprKind::Component(accessor) => self.read_component(accessor),
            ExprKind::New(new) => self.create(new, expr),
            ExprKind::NewArray { lengths } => self.new_array(lengths, expr),
            ExprKind::ArrayOf(elements) => {
                let ty = self.array_type(expr);
                self.array_of(ty, elements);
            }
            ExprKind::Unary { op: UnaryOp::Not, .. } | ExprKind::Bind { .. } | ExprKind::InstanceOf { .. } => {
                self.truth_value(expr)
            }
            ExprKind::Unary { op, operand } => self.unary(*op, operand),
            ExprKind::Binary { op, .. } if is_condition(*op) => self.truth_value(expr),
            ExprKind::Binary { op, left, right } => self.binary(*op, left, right),
            ExprKind::Concat(operands) => self.concat(operands),
            ExprKind::Assign { target, value } => self.assign(target, value, true),
            ExprKind::Update { target, value, yields_old } => self.update(target, value, Some(*yields_old)),
            ExprKind::Conditional { condition, then, otherwise } => {
                self.conditional(condition, [then, otherwise], expr.ty)
            }
            ExprKind::Convert { conversion, operand } => self.convert(*conversion, operand, expr),
            ExprKind::Switch(switch) => self.switch_expr(switch, expr.ty),
            ExprKind::Lambda(lambda) => self.lambda(lambda, expr),
            ExprKind::Operand => self.operand.into_iter().for_each(|var| self.code.load(var)),
            ExprKind::Null | ExprKind::Pending(_) | ExprKind::Error => self.null(),
        }
    }

    /// Evaluates it and leaves nothing.
    pub(super) fn effect(&mut self, expr: &Expr) {
        let height = self.code.height();
        match &expr.kind {
            _ if !self.code.is_reachable() => {}
            ExprKind::Assign { target, value } => self.assign(target, value, false),
            ExprKind::Update { target, value, .. } => self.update(target, value, None),
            ExprKind::Call(call) => self.call(call, Some(TypeId::VOID)),
            _ => self.expr(expr),
        }
        if self.code.height() > height {
            self.code.pop();
        }
    }

    /// Without `operand`, the one that is meant is on top of the stack.
    pub(super) fn with_operand(&mut self, operand: Option<Var>, work: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.operand, operand);
        work(self);
        self.operand = outer;
    }

    pub(super) fn null(&mut self) {
        self.code.op(Instruction::Aconst_null, 0, TypeId::NULL);
    }

    pub(super) fn int(&mut self, value: i32) {
        use Instruction::*;
        let instruction = match (i8::try_from(value), i16::try_from(value)) {
            (Ok(-1..=5), _) => {
                [Iconst_m1, Iconst_0, Iconst_1, Iconst_2, Iconst_3, Iconst_4, Iconst_5][(value + 1) as usize].clone()
            }
            (Ok(byte), _) => Bipush(byte),
            (_, Ok(short)) => Sipush(short),
            _ => {
                let index = self.out.pool.add(Entry::Int(value));
                return self.load_constant(index, TypeId::INT);
            }
        };
        self.code.op(instruction, 0, TypeId::INT);
    }

    pub(super) fn string(&mut self, units: &[u16]) {
        let (index, ty) = (self.out.pool.string(units), self.known(Known::String));
        self.load_constant(index, ty);
    }

    pub(super) fn text(&mut self, text: &str) {
        self.string(&text.encode_utf16().collect::<Vec<_>>());
    }

    pub(super) fn load_constant(&mut self, index: u16, ty: TypeId) {
        let instruction = match u8::try_from(index) {
            _ if Family::of(ty).slots() == 2 => Instruction::Ldc2_w(index),
            Ok(index) => Instruction::Ldc(index),
            Err(_) => Instruction::Ldc_w(index),
        };
        self.code.op(instruction, 0, ty);
    }

    pub(super) fn constant(&mut self, constant: &Constant, whole: &Expr) {
        use Instruction::*;
        let small = |value: f64| [0.0, 1.0, 2.0].map(f64::to_bits).iter().position(|&bits| bits == value.to_bits());
        let (primitive, short) = match *constant {
            Constant::Boolean(value) => return self.int(value.into()),
            Constant::Int(value) => return self.int(value),
            Constant::String(ref units) => {
                let member = self.out.place;
                self.out.move_to(whole.span);
                self.string(units);
                return self.out.move_to(member);
            }
            Constant::Long(value) => {
                (Primitive::Long, small(value as f64).and_then(|it| [Lconst_0, Lconst_1].get(it).cloned()))
            }
            Constant::Float(value) => {
                (Primitive::Float, small(value.into()).and_then(|it| [Fconst_0, Fconst_1, Fconst_2].get(it).cloned()))
            }
            Constant::Double(value) => {
                (Primitive::Double, small(value).and_then(|it| [Dconst_0, Dconst_1].get(it).cloned()))
            }
        };
        match short {
            Some(instruction) => self.code.op(instruction, 0, TypeId::primitive(primitive)),
            None => {
                let index = self.out.constant_index(constant);
                self.load_constant(index, TypeId::primitive(primitive));
            }
        }
    }

    fn class_literal(&mut self, ty: TypeId, whole: &Expr) {
        if ty.is_reference() {
            self.whole_type(ty, Variables::Erasure, whole.span);
            let erased = self.erase(ty);
            return self.class_constant(erased);
        }
        let wrapper = self.out.cx.source.known(ty.as_primitive().map_or(Known::Void, Known::Wrapper));
        let class = self.known(Known::Class);
        self.code.op(Instruction::Getstatic(self.out.field_by_name(wrapper, "TYPE", class)), 0, class);
    }

    fn convert(&mut self, conversion: Conversion, operand: &Expr, whole: &Expr) {
        if let (ExprKind::Call(call), Conversion::Cast) = (&operand.kind, conversion)
            && self.is_polymorphic(call.invocation.method)
        {
            let result = self.erase(whole.ty);
            return self.call(call, Some(result));
        }
        if conversion == Conversion::Unbox
            && let Some(call) = self.cast_polymorphic_call(operand)
        {
            return self.call(call, Some(whole.ty));
        }
        match (conversion, operand.ty.as_primitive(), whole.ty.as_primitive()) {
            (Conversion::Primitive, Some(from), Some(to)) => {
                self.expr(operand);
                self.convert_primitive(from, to);
            }
            (Conversion::Box, Some(primitive), _) => {
                self.expr(operand);
                self.at(operand.span);
                self.call_wrapper(primitive, HandleKind::Static, "valueOf");
            }
            (Conversion::Unbox, _, Some(primitive)) => {
                self.expr(operand);
                self.at(operand.span);
                self.unbox(primitive);
            }
            _ => self.cast(operand, whole),
        }
    }

    pub(super) fn unbox(&mut self, primitive: Primitive) {
        let wrapper = self.known(Known::Wrapper(primitive));
        self.coerce(wrapper);
        let name = format!("{}Value", self.out.cx.source.types.show(TypeId::primitive(primitive)));
        self.call_wrapper(primitive, HandleKind::Virtual, &name);
    }

    /// A static method boxes, and any other unboxes.
    fn call_wrapper(&mut self, primitive: Primitive, kind: HandleKind, name: &str) {
        let (class, plain) = (self.out.cx.source.known(Known::Wrapper(primitive)), TypeId::primitive(primitive));
        let shape = match kind {
            HandleKind::Static => Shape::plain([plain], self.out.cx.class_type(class)),
            _ => Shape::plain([], plain),
        };
        let callee = self.out.callee_by_shape(kind, class, name, &shape);
        self.invoke(callee, 1, shape.result);
    }
}

/// Whether the JVM has only a jump for this operator.
fn is_condition(op: BinaryOp) -> bool {
    use BinaryOp::*;
    matches!(op, Lt | Le | Gt | Ge | Eq | Ne | And | Or)
}
