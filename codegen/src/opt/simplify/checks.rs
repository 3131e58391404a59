//! Removes null, cast, store and initialisation checks that cannot fail, decides type tests, and reads what
//! cannot change: lengths, boxes, literals and final statics.

use super::{Outcome, Simplifier};
use crate::ir::{Body, Comparison, Constant, FieldId, Intrinsic, KnownField, Native, Op, Type, Value};
use crate::opt::analysis::Hierarchy;

impl Simplifier<'_, '_> {
    pub(super) fn check(&mut self, op: &Op) -> Option<Outcome> {
        let (program, facts) = (self.work.program, self.work.facts);
        let passes = match *op {
            Op::NullCheck(object, _) => self.known(object).non_null,
            Op::DivisorCheck(divisor) => self.work.integer_of(divisor)? != 0,
            Op::BoundsCheck { index, length } => (0..self.work.int_of(length)?).contains(&self.work.int_of(index)?),
            Op::StoreCheck { array, value } => self.can_store(array, value),
            Op::InitClass(class) => facts.is_initialized(class) || program.initialization_order(class).is_empty(),
            Op::Cast(value, ty) => {
                return (self.decides(value, ty) == Some(true)).then_some(Outcome::Become(Op::Refine(value, ty)));
            }
            Op::Refine(value, ty) => {
                let mut candidates = [self.origins.get(value), value].into_iter();
                return candidates.find(|&value| program.is_subtype(self.work.type_of(value), ty)).map(Outcome::Same);
            }
            Op::InstanceOf(value, ty) => {
                return Some(match self.decides(value, ty)? {
                    true => Outcome::Become(Op::Compare(Comparison::Ne, value, self.work.constant(Constant::Null))),
                    false => self.truth(false),
                });
            }
            Op::HasClass(value, class) => {
                let ty = program.class_type(class);
                let answer = match self.exact_type(value) {
                    Some(exact) => exact == ty,
                    None if program.is_subtype(ty, self.known(value).ty) => return None,
                    None => false,
                };
                return Some(self.truth(answer));
            }
            Op::ArrayLength(array) => return self.length(array),
            Op::GetElement { array, index } => {
                let unit = *self.latin1_literal(array)?.get(usize::try_from(self.work.int_of(index)?).ok()?)?;
                return Some(self.constant(Constant::Int((unit as i8).into())));
            }
            Op::GetField(object, field) => return self.field(object, field),
            Op::GetStatic(field) => return facts.final_static(field).map(|constant| self.constant(constant)),
            Op::Call(callee, ref args) => {
                let Body::Native(Native::Intrinsic(intrinsic)) = program.functions[callee].body else { return None };
                return match intrinsic {
                    Intrinsic::ClassOf => self.exact_type(args[0]).map(|ty| self.constant(Constant::Class(ty))),
                    _ => self.fold_intrinsic(intrinsic, args),
                };
            }
            _ => false,
        };
        passes.then_some(Outcome::Remove)
    }

    /// Whether the value is of the type, unless it is null.
    fn decides(&mut self, value: Value, tested: Type) -> Option<bool> {
        let (program, known) = (self.work.program, self.known(value));
        if known.is_exact {
            return Some(program.is_subtype(known.ty, tested));
        }
        [known.ty, self.work.type_of(value)].into_iter().find_map(|ty| self.work.hierarchy.decides(program, ty, tested))
    }

    fn exact_type(&mut self, value: Value) -> Option<Type> {
        let (program, known) = (self.work.program, self.known(value));
        if known.is_exact {
            return Some(known.ty);
        }
        let [only] = self.work.hierarchy.instances(program, known.ty)?[..] else { return None };
        Some(program.class_type(only))
    }

    fn can_store(&mut self, array: Value, value: Value) -> bool {
        let (program, holder) = (self.work.program, self.known(array));
        let is_own = |from: Value| self.origins.get(from) == self.origins.get(array);
        if matches!(self.definition(value), Some(&Op::GetElement { array: from, .. }) if is_own(from)) {
            return true;
        }
        [self.known(value).ty, self.work.type_of(value)].into_iter().any(|ty| match program.component(holder.ty) {
            _ if ty == Type::NULL => true,
            Some(component) if holder.is_exact => program.is_subtype(ty, component),
            _ => self.work.hierarchy.can_store(program, self.work.type_of(array), ty),
        })
    }

    fn length(&mut self, array: Value) -> Option<Outcome> {
        let length = match *self.definition(array)? {
            Op::NewArray(_, length) => return Some(Outcome::Same(self.renames.get(length))),
            Op::GetStatic(field) => self.work.facts.final_object(field)?.length?,
            _ => self.latin1_literal(array)?.len() as i32,
        };
        Some(self.constant(Constant::Int(length)))
    }

    /// The text whose bytes the array holds.
    fn latin1_literal(&self, array: Value) -> Option<&[u16]> {
        let &Op::GetField(object, field) = self.definition(array)? else { return None };
        self.latin1_text(object).filter(|_| self.is_string_field(field, KnownField::StringValue))
    }

    fn latin1_text(&self, string: Value) -> Option<&[u16]> {
        let Constant::String(id) = self.work.constant_of(string)? else { return None };
        Some(self.work.program.text(id)).filter(|text| text.len() <= 256 && text.iter().all(|&unit| unit < 256))
    }

    fn field(&mut self, object: Value, field: FieldId) -> Option<Outcome> {
        if self.latin1_text(object).is_some() && self.is_string_field(field, KnownField::StringCoder) {
            return Some(self.constant(Constant::Int(0)));
        }
        let Op::Call(callee, args) = self.definition(object)? else { return None };
        (Hierarchy::boxed_field(self.work.program, *callee)? == field).then(|| Outcome::Same(self.renames.get(args[0])))
    }

    pub(super) fn compare_references(&mut self, test: Comparison, a: Value, b: Value) -> Option<Outcome> {
        let (x, y) = (self.origins.get(a), self.origins.get(b));
        let is_new = |value: Value| matches!(self.definition(value), Some(Op::New(_) | Op::NewArray(..)));
        let same = match (self.work.constant_of(x), self.work.constant_of(y)) {
            _ if x == y => true,
            (Some(_), Some(_)) => false,
            (Some(_), None) => return Some(Outcome::Become(Op::Compare(test, b, a))),
            (None, Some(Constant::Null)) if self.known(a).non_null => false,
            (None, Some(Constant::Class(ty))) => return self.compare_class(test, a, ty),
            _ if is_new(a) && is_new(b) => false,
            _ => return None,
        };
        Some(self.truth(same == (test == Comparison::Eq)))
    }

    /// `object.getClass() == C.class`
    fn compare_class(&mut self, test: Comparison, class_object: Value, ty: Type) -> Option<Outcome> {
        let program = self.work.program;
        let Op::Call(callee, args) = self.definition(class_object)? else { return None };
        let Body::Native(Native::Intrinsic(Intrinsic::ClassOf)) = program.functions[*callee].body else { return None };
        let has_class = self.insert(Op::HasClass(args[0], program.class_of(ty)?));
        Some(Outcome::Become(Op::Compare(test, has_class, self.work.int(1))))
    }
}
