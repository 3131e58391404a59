//! What is known of a reference, and what each instruction adds to that.

use super::{Simplifier, Undo, slot};
use crate::ir::{Body, Constant, Inst, Intrinsic, KnownClass, KnownField, Native, Op, Program, Type, Value};
use crate::opt::analysis::Hierarchy;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Known {
    pub ty: Type,
    /// Whether an object has that very type.
    pub is_exact: bool,
    pub non_null: bool,
}

impl Known {
    pub fn exactly(ty: Type) -> Self {
        Self { ty, is_exact: true, non_null: true }
    }

    fn below(ty: Type) -> Self {
        Self { ty, is_exact: false, non_null: false }
    }

    /// What holds of a value that is one or the other.
    pub fn either(self, other: Self, program: &Program) -> Self {
        let non_null = self.non_null && other.non_null;
        match (self.ty, other.ty) {
            (ty, _) if !ty.is_reference() => self,
            (a, b) if a == b => Self { is_exact: self.is_exact && other.is_exact, non_null, ..self },
            (Type::NULL, _) => Self { non_null, ..other },
            (_, Type::NULL) => Self { non_null, ..self },
            (a, b) | (b, a) if program.is_subtype(a, b) => Self { non_null, ..Self::below(b) },
            _ => Self { non_null, ..Self::below(program.known_type(KnownClass::Object)) },
        }
    }

    /// Of two unrelated types it keeps the newer.
    fn and(self, newer: Self, program: &Program) -> Self {
        let keeps = self.is_exact || !newer.is_exact && program.is_subtype(self.ty, newer.ty);
        Self { non_null: self.non_null || newer.non_null, ..if keeps { self } else { newer } }
    }
}

impl Simplifier<'_, '_> {
    pub(super) fn known(&self, value: Value) -> Known {
        let origin = self.origins.get(value);
        self.known.get(origin).copied().flatten().unwrap_or_else(|| match self.work.constant_of(origin) {
            Some(Constant::String(_) | Constant::Class(_)) => Known::exactly(self.work.type_of(origin)),
            _ => Known::below(self.work.type_of(origin)),
        })
    }

    pub(super) fn learn(&mut self, value: Value, newer: Known) {
        let (origin, old) = (self.origins.get(value), self.known(value));
        let known = old.and(newer, self.work.program);
        if known != old && self.work.constant_of(origin).is_none() {
            self.log.push(Undo::Known(origin, slot(&mut self.known, origin).replace(known)));
        }
    }

    pub(super) fn learn_non_null(&mut self, value: Value) {
        self.learn(value, Known { non_null: true, ..self.known(value) });
    }

    pub(super) fn learn_from(&mut self, inst: &Inst) {
        let program = self.work.program;
        if let Op::NullCheck(object, _) | Op::GetField(object, _) | Op::SetField { object, .. } = inst.op {
            self.learn_non_null(object);
        }
        let Some(result) = inst.result.filter(|&result| self.work.type_of(result).is_reference()) else { return };
        let known = match inst.op {
            Op::Cast(value, ty) | Op::Refine(value, ty) => {
                self.origins.set(result, Some(self.origins.get(value)));
                Known::below(ty)
            }
            Op::New(class) => Known::exactly(program.class_type(class)),
            Op::NewArray(ty, _) => Known::exactly(ty),
            Op::GetStatic(field) if let Some(object) = self.work.facts.final_object(field) => {
                Known::exactly(object.exact_type)
            }
            Op::GetField(_, field) if self.is_string_field(field, KnownField::StringValue) => {
                Known::exactly(program.fields[field].ty)
            }
            Op::Call(callee, _) => {
                let function = &program.functions[callee];
                let ty = function.signature.result.unwrap_or(self.work.type_of(result));
                let is_class = matches!(function.body, Body::Native(Native::Intrinsic(Intrinsic::ClassOf)));
                Known { non_null: is_class || Hierarchy::boxed_field(program, callee).is_some(), ..Known::below(ty) }
            }
            Op::Select { then, otherwise, .. } => self.known(then).either(self.known(otherwise), program),
            _ => return,
        };
        self.learn(result, known);
    }

    pub(super) fn is_string_field(&self, field: crate::ir::FieldId, known: KnownField) -> bool {
        let program = self.work.program;
        program.known.class(KnownClass::String) == Some(program.fields[field].class)
            && program.known_field(known) == Some(field)
    }
}
