//! Reports that a value does not have the expected type.

use super::draft::Help;
use super::{Draft, Reporter};
use crate::Known;
use crate::calculus::{Primitive, TypeId};
use crate::fault::{Target, ValueFault};
use crate::syntax::edits;
use jl5_lang::{Code, Span};

impl Reporter<'_> {
    pub(super) fn value_fault(&mut self, fault: ValueFault) -> Option<Draft> {
        let span = self.span;
        if let ValueFault::Mismatch { found, .. } | ValueFault::NotIterable(found) = fault
            && let Some(draft) = self.decls.flawed_class(found).and_then(|class| self.flawed(class))
        {
            return Some(draft);
        }
        match fault {
            ValueFault::Mismatch { value, found, target } => self.misfit(found, target, |this| {
                this.mismatch(span, value, found, target.ty);
                if let Some(declared) = target.declared_at {
                    this.cure_target(found, target.ty, declared);
                }
            }),
            ValueFault::Element { found, target } => self.misfit(found, target, |this| this.element(found, target)),
            ValueFault::Update { found, wanted } => self.misfit(found, Target::of(wanted), |this| {
                this.compare(span, found, wanted);
                this.label(span, format!("with this, the result is {}", this.a(found)));
            }),
            ValueFault::Void => Some(self.draft(Code::Mismatch, "a value is needed here").here("this returns nothing")),
            ValueFault::NotIterable(found) => self.not_iterable(found),
            ValueFault::Operands { symbol, operands } => self.operands(symbol, &operands),
            ValueFault::NeverSame(operands) => Some(self.never_same(operands)),
            ValueFault::ImpossibleCast { found, wanted } => Some(self.impossible(found, "cast to", wanted)),
            ValueFault::ImpossibleTest { found, wanted } => Some(self.impossible(found, "an instance of", wanted)),
            ValueFault::PrimitiveTested(found) => Some(self.draft(
                Code::BadOperand,
                format!("`instanceof` needs a reference, but this is `{}`", self.plain(found)),
            )),
            ValueFault::Untestable { found, tested, written } => Some(self.untestable(found, tested, written)),

            ValueFault::OutOfBounds { param, arg, side, bound } => {
                self.begin(Code::OutOfBounds, &[]);
                self.out_of_bounds(param, arg, side, bound);
                self.label(span, "this is outside the bound");
                self.deliver()
            }
        }
    }

    fn misfit(&mut self, found: TypeId, target: Target, word: impl FnOnce(&mut Self)) -> Option<Draft> {
        if self.decls.is_in_doubt(found) || self.decls.types.has_error(target.ty) {
            return None;
        }
        self.begin(Code::Mismatch, &[found, target.ty]);
        word(self);
        self.label_target(target);
        self.deliver()
    }

    fn element(&mut self, found: TypeId, target: Target) {
        self.compare(self.span, found, target.ty);
        self.label(self.span, format!("each element of this is {}", self.a(found)));
        if let Some(declared) = target.declared_at {
            let element = self.decls.types.without_captures(found);
            let edits = self.write_type(element).at(declared);
            self.fix(format!("declare the variable as {}", self.show(element)), edits);
        }
    }

    fn not_iterable(&mut self, found: TypeId) -> Option<Draft> {
        self.begin(Code::Mismatch, &[found]);
        self.out.headline = format!("`for` cannot run over {}", self.a(found));
        self.label(self.span, "this is neither an array nor an `Iterable`");
        let (iterable, chars) =
            (self.decls.known_type(Known::Iterable), self.decls.types.array(TypeId::primitive(Primitive::Char)));
        if let Some(value) = self.syntax.expr_at(self.span) {
            for view in ["keySet", "values", "entrySet"] {
                if self.converts(found, view, iterable) {
                    self.fix(format!("run over its `{view}()`"), edits::append(value, &format!(".{view}()")));
                }
            }
            let ways = [iterable, chars].map(|wanted| self.converter(found, wanted, value));
            self.out.help.push(Help::first_of(ways.into_iter().flatten()));
        }
        self.deliver()
    }

    /// The expression at `value` is a `found`, where a `wanted` is needed. `span` is the part of it to point at.
    pub(super) fn mismatch(&mut self, span: Span, value: Span, found: TypeId, wanted: TypeId) {
        self.out.culprit = Some(span);
        if found == TypeId::VOID {
            self.out.headline = format!("this call gives no value, but {} is needed", self.a(wanted));
            return self.label(span, "the method is `void`");
        }
        if self.blame_chain(value, wanted) {
            return;
        }
        self.label(span, format!("expected {}, found {}", self.show(wanted), self.show(found)));
        self.compare(span, found, wanted);
        if let Some(value) = self.syntax.expr_at(value) {
            self.cure_value(found, wanted, value);
        }
    }

    /// Says why a `found` is no `wanted`, whatever the expression is.
    pub(super) fn compare(&mut self, span: Span, found: TypeId, wanted: TypeId) {
        let is_number = |ty| self.decls.unboxed(ty).is_some_and(|primitive| primitive != Primitive::Boolean);

        let is_numeric = is_number(found)
            && is_number(wanted)
            && self.decls.primitive_for(wanted).is_some()
            && self.as_capture(found).is_none();
        let types = &mut self.decls.types;
        let is_unrelated = types
            .class_of(found)
            .zip(types.class_of(wanted))
            .is_some_and(|(class, other)| !types.is_subclass(class, other));
        let is_settled = is_unrelated || (types.is_proper(found) && types.is_proper(wanted));
        self.headline(|writer| {
            let (from, to) = (writer.show(found), writer.show(wanted));
            match (writer.as_capture(found), writer.as_capture(wanted)) {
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
        let (sub, sup) = (self.decls.boxed(found), self.decls.boxed(wanted));
        if is_numeric {
            if wanted.is_reference() && !found.is_reference() {
                self.note(format!("{} is boxed only as {}", self.a(found), self.a(sub)));
            }
        } else if !self.decls.types.is_subtype(sub, sup) {
            let cause = self.why_not(sub, sup);
            self.cure_cause(cause, (sub, sup), span);
        }
    }

    pub(super) fn label_target(&mut self, target: Target) {
        if let Some(place) =
            target.declared_at.filter(|&place| self.out.labels.iter().all(|&(other, _)| other != place))
        {
            self.label(place, format!("this asks for {}", self.a(target.ty)));
        }
    }
}
