//! Variables, fields and array elements as things to read and assign.

use jl5_lang::Span;
use jl5_typeck::calculus::{ClassId, TypeId};
use jl5_typeck::symbols::FieldId;
use jl5_typeck::tree::{BinaryOp, Constant, Expr, ExprKind};
use ristretto_classfile::attributes::Instruction;

use super::Emitter;
use crate::jvm::code::Var;
use crate::jvm::context::Accessor;
use crate::plan::Capture;

/// A place whose operands are on the stack.
#[derive(Clone, Copy)]
struct Place {
    kind: Kind,
    operands: usize,
    ty: TypeId,
}

#[derive(Clone, Copy)]
enum Kind {
    Local(Var),
    Field {
        through: ClassId,
        field: FieldId,
    },
    /// A field that only `host` may use.
    Protected {
        host: ClassId,
        field: FieldId,
    },
    Element,
}

impl Emitter<'_, '_, '_> {
    pub(super) fn load(&mut self, expr: &Expr) {
        if let ExprKind::Field { target, field, .. } = &expr.kind
            && self.out.cx.source.field(*field).flags.is_final()
            && let Some(constant) = self.out.cx.source.field_constant(*field)
        {
            if let Some(target) = target {
                self.subject(target);
                if !self.out.cx.source.field(*field).flags.is_static() && !matches!(target.kind, ExprKind::This(_)) {
                    self.null_check();
                }
                self.code.pop();
            }
            return self.constant(&constant, expr);
        }
        let place = self.place(expr);
        self.get(place);
    }

    pub(super) fn assign(&mut self, target: &Expr, value: &Expr, is_used: bool) {
        let place = self.place(target);
        self.expr_as(value, place.ty);
        if is_used {
            self.code.dup_under(place.operands);
        }
        self.put(place);
    }

    /// `yields_old` is absent if no value is wanted.
    pub(super) fn update(&mut self, target: &Expr, value: &Expr, yields_old: Option<bool>) {
        let place = self.place(target);
        if let (Kind::Local(var), TypeId::INT, Some(amount)) = (place.kind, place.ty, increment(value)) {
            if yields_old == Some(true) {
                self.code.load(var);
            }
            self.code.increment(var, amount);
            if yields_old == Some(false) {
                self.code.load(var);
            }
            return;
        }
        self.code.dup_several(place.operands);
        self.get(place);
        if yields_old == Some(true) {
            self.code.dup_under(place.operands);
        }
        self.with_operand(None, |this| this.expr_as(value, place.ty));
        if yields_old == Some(false) {
            self.code.dup_under(place.operands);
        }
        self.put(place);
    }

    pub(super) fn init_field(&mut self, field: FieldId, value: &Expr) {
        if !self.out.cx.source.field(field).flags.is_static() {
            self.read(Capture::This(self.class));
        }
        let ty = self.out.cx.field_type(field);
        self.expr_as(value, ty);
        self.put_field(self.class, field);
    }

    /// The class by which to name a field. The receiver's own may hide it, as with `super.name`.
    pub(super) fn field_holder(&mut self, field: FieldId, receiver: Option<TypeId>) -> ClassId {
        let field = self.out.cx.source.field(field);
        let (owner, name) = (field.owner, field.name.clone());
        self.out.cx.nearest_heir(self.class, owner, &name, receiver)
    }

    pub(super) fn get_field(&mut self, through: ClassId, field: FieldId) {
        let (index, ty) = (self.out.field_index(through, field), self.out.cx.field_type(field));
        match self.out.cx.source.field(field).flags.is_static() {
            true => self.code.op(Instruction::Getstatic(index), 0, ty),
            false => self.code.op(Instruction::Getfield(index), 1, ty),
        }
    }

    pub(super) fn put_field(&mut self, through: ClassId, field: FieldId) {
        let index = self.out.field_index(through, field);
        match self.out.cx.source.field(field).flags.is_static() {
            true => self.code.op(Instruction::Putstatic(index), 1, TypeId::VOID),
            false => self.code.op(Instruction::Putfield(index), 2, TypeId::VOID),
        }
    }

    fn place(&mut self, expr: &Expr) -> Place {
        match &expr.kind {
            ExprKind::Field { target, field, .. } => self.field_place(target.as_deref(), *field, expr.span),
            ExprKind::Index { array, index } => {
                let (_, ty) = self.array(array);
                self.expr(index);
                Place { kind: Kind::Element, operands: 2, ty }
            }
            kind => {
                let local = if let ExprKind::Local(local) = kind { Some(Capture::Local(*local)) } else { None };
                let var = local.and_then(|local| self.variables.get(&local)).copied();
                let var = var.expect("only a method's own variables are assigned");
                Place { kind: Kind::Local(var), operands: 0, ty: self.code.type_of(var) }
            }
        }
    }

    fn field_place(&mut self, target: Option<&Expr>, field: FieldId, span: Span) -> Place {
        let (owner, flags) = (self.out.cx.source.field(field).owner, self.out.cx.source.field(field).flags);
        let instance = target.filter(|_| !flags.is_static());
        let host = self.out.cx.privileged(self.class, owner, flags, instance.map(|it| it.ty));
        let through = self.field_holder(field, target.map(|it| it.ty));
        if !self.out.cx.can_name_class(self.class, through) {
            self.refuse_hidden(through, span);
        }
        match instance {
            Some(instance) => self.receiver(instance, host.unwrap_or(through)),
            None => target.into_iter().for_each(|dropped| self.drop_qualifier(dropped)),
        }
        let kind = match host.filter(|&host| host != self.class) {
            Some(host) => Kind::Protected { host, field },
            None => Kind::Field { through, field },
        };
        Place { kind, operands: instance.iter().len(), ty: self.out.cx.field_type(field) }
    }

    fn get(&mut self, place: Place) {
        match place.kind {
            Kind::Local(var) => self.code.load(var),
            Kind::Field { through, field } => self.get_field(through, field),
            Kind::Protected { host, field } => self.call_accessor(host, Accessor::Get(field)),
            Kind::Element => self.get_element(place.ty),
        }
    }

    fn put(&mut self, place: Place) {
        match place.kind {
            Kind::Local(var) => self.code.store(var),
            Kind::Field { through, field } => self.put_field(through, field),
            Kind::Protected { host, field } => self.call_accessor(host, Accessor::Set(field)),
            Kind::Element => self.put_element(place.ty),
        }
    }
}

/// What an update adds to its old value, if that is a small constant.
fn increment(value: &Expr) -> Option<i16> {
    let ExprKind::Binary { op, left, right } = &value.kind else { return None };
    let (ExprKind::Operand, Some(&Constant::Int(amount))) = (&left.kind, right.constant()) else { return None };
    match op {
        BinaryOp::Add => amount.try_into().ok(),
        BinaryOp::Sub => amount.checked_neg()?.try_into().ok(),
        _ => None,
    }
}
