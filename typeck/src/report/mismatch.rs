//! Reports that a value does not have the expected type.

use super::writer::Writer;
use crate::calculus::{Primitive, TypeId};
use crate::check::Target;
use crate::declare::FalseDowncast;
use crate::tree::Expr;
use crate::{Known, Program};
use jl5_lang::{Code, Span};

impl Program {
    pub(crate) fn report_mismatch(&mut self, span: Span, found: TypeId, target: Target) {
        self.report_types(span, found, target, |writer| {
            writer.mismatch(span, found, target.ty);
            if let Some(declared) = target.declared_at {
                writer.cure_target(found, target.ty, declared);
            }
        });
    }

    /// The elements of what a `for` runs over, at `span`, do not fit its variable.
    pub(crate) fn report_element_mismatch(&mut self, span: Span, found: TypeId, target: Target) {
        self.report_types(span, found, target, |writer| {
            writer.compare(span, found, target.ty);
            writer.label(span, format!("each element of this is {}", writer.a(found)));
            let element = writer.program.types.without_captures(found);
            writer.help(format!("declare the variable with `var`, or as {}", writer.show(element)));
        });
    }

    pub(crate) fn report_not_iterable(&mut self, span: Span, found: TypeId) {
        let mut writer = self.writer(Code::Mismatch, &[found]);
        writer.out.headline = format!("`for` cannot run over {}", writer.a(found));
        writer.label(span, "this is neither an array nor an `Iterable`");
        let iterable = writer.program.known(Known::Iterable);
        let (iterable, chars) =
            (writer.program.types.raw(iterable), writer.program.types.array(TypeId::primitive(Primitive::Char)));
        if writer.program.converts(found, "entrySet", iterable) {
            writer.help("run over its `keySet()`, `values()` or `entrySet()`");
        }
        [iterable, chars].into_iter().for_each(|wanted| writer.offer_converter(found, wanted));
        writer.deliver(span);
    }

    /// The result of a compound assignment, whose right side is at `span`, does not fit its variable.
    pub(crate) fn report_update_mismatch(&mut self, span: Span, found: TypeId, target: Target) {
        self.report_types(span, found, target, |writer| {
            writer.compare(span, found, target.ty);
            writer.label(span, format!("with this, the result is {}", writer.a(found)));
        });
    }

    /// An operator, at `span`, does not apply to its operands.
    pub(crate) fn report_operands(&mut self, symbol: &str, span: Span, operands: &[&Expr]) {
        let types: Vec<TypeId> = operands.iter().map(|operand| operand.ty).collect();
        let mut writer = self.writer(Code::BadOperand, &types);
        writer.headline(|writer| {
            let shown: Vec<String> = types.iter().map(|&ty| writer.show(ty)).collect();
            format!("`{symbol}` does not apply to {}", shown.join(" and "))
        });
        let is_logical = matches!(symbol, "&&" | "||" | "!");
        writer.label(
            span,
            match symbol {
                _ if is_logical => "this works on `boolean` values",
                "==" | "!=" => "this compares two numbers, two `boolean` values or two objects",
                "+" if types.len() == 2 => "this adds numbers, or joins anything to a `String`",
                "&" | "|" | "^" => "this works on two whole numbers or two `boolean` values",
                "<<" | ">>" | ">>>" | "~" => "this works on whole numbers",
                _ => "this works on numbers",
            },
        );
        for operand in operands {
            writer.label(operand.span, format!("this is {}", writer.a(operand.ty)));
        }
        if let [left, right] = types[..] {
            writer.cure_operands(symbol, left, right);
        }
        writer.deliver(span);
    }

    /// The objects that are declared at `span` would fool a downcast.
    pub(crate) fn report_false_downcast(&mut self, FalseDowncast { from, actual }: FalseDowncast, span: Span) {
        let class = self.types.erase(actual);
        let mut writer = self.writer(Code::Unchecked, &[from, actual]);
        writer.out.headline =
            format!("unchecked inheritance from both {} and {}", writer.show(actual), writer.show(from));
        writer.label(span, "these disagree on a type argument");
        writer.note(format!(
            "a cast or test from {} to {} takes its type arguments from the former, and would be wrong about this",
            writer.show(from),
            writer.show(class)
        ));
        writer.deliver(span);
    }

    fn report_types(&mut self, span: Span, found: TypeId, target: Target, word: impl FnOnce(&mut Writer<'_>)) {
        if self.types.has_error(found) || self.types.has_error(target.ty) || self.is_of_broken_class(found) {
            self.error_count += 1;
            return;
        }
        let mut writer = self.writer(Code::Mismatch, &[found, target.ty]);
        word(&mut writer);
        writer.label_target(target);
        writer.deliver(span);
    }

    /// A class whose supertype is unknown might be a subtype of anything.
    pub(super) fn is_of_broken_class(&self, ty: TypeId) -> bool {
        self.types.class_of(ty).is_some_and(|class| self.class(class).is_broken)
    }
}

impl Writer<'_> {
    /// The value at `span` is a `found`, where a `wanted` is needed.
    pub fn mismatch(&mut self, span: Span, found: TypeId, wanted: TypeId) {
        self.out.culprit = Some(span);
        if found == TypeId::VOID {
            self.out.headline = format!("this call gives no value, but {} is needed", self.a(wanted));
            return self.label(span, "the method is `void`");
        }
        self.label(span, format!("expected {}, found {}", self.show(wanted), self.show(found)));
        self.compare(span, found, wanted);
        self.cure_value(found, wanted, span);
    }

    /// Says why a `found` is no `wanted`, whatever the expression is.
    pub fn compare(&mut self, span: Span, found: TypeId, wanted: TypeId) {
        let is_number = |ty| self.program.unboxed(ty).is_some_and(|primitive| primitive != Primitive::Boolean);

        let is_numeric = is_number(found)
            && is_number(wanted)
            && self.program.primitive_for(wanted).is_some()
            && self.program.as_capture(found).is_none();
        let types = &mut self.program.types;
        let is_unrelated = types
            .class_of(found)
            .zip(types.class_of(wanted))
            .is_some_and(|(class, other)| !types.is_subclass(class, other));
        let is_settled = is_unrelated || (types.is_proper(found) && types.is_proper(wanted));
        self.headline(|writer| {
            let (from, to, program) = (writer.show(found), writer.show(wanted), &*writer.program);
            match (program.as_capture(found), program.as_capture(wanted)) {
                (Some(_), Some(_)) => format!("{from} and {to} may be different types"),
                (_, Some(_)) => format!("{} may not fit the unknown type behind {to}", writer.a(found)),
                (Some(_), _) => format!("the unknown type behind {from} may not be {}", writer.a(wanted)),
                _ if is_numeric && !wanted.is_reference() => {
                    format!("{} may not fit in {}", writer.a(found), writer.a(wanted))
                }
                _ if !found.is_reference() || !wanted.is_reference() => format!("{from} cannot be converted to {to}"),
                _ if is_settled => {
                    format!("{from} is not a subtype of {to}")
                }
                _ => format!("no type arguments make {from} a subtype of {to}"),
            }
        });
        let (sub, sup) = (self.program.boxed(found), self.program.boxed(wanted));
        if is_numeric {
            if wanted.is_reference() && !found.is_reference() {
                self.note(format!("{} is boxed only as {}", self.a(found), self.a(sub)));
            }
        } else if !self.program.types.is_subtype(sub, sup) {
            let cause = self.why_not(sub, sup);
            self.cure_cause(cause, (sub, sup), span);
        }
    }

    pub fn label_target(&mut self, target: Target) {
        if let Some(place) =
            target.declared_at.filter(|&place| self.out.labels.iter().all(|&(other, _)| other != place))
        {
            self.label(place, format!("this asks for {}", self.a(target.ty)));
        }
    }
}
