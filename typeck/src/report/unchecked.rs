//! Words the warnings about what erasure leaves unchecked.

use super::{Draft, Reporter};
use crate::calculus::{Primitive, TypeId};
use crate::declare::FalseDowncast;
use crate::fault::{MixedBoxes, Unchecked};
use crate::syntax::edits;
use jl5_lang::ast::{ExprKind, Literal};
use jl5_lang::{Code, Edit};

impl Reporter<'_> {
    pub(super) fn unchecked(&mut self, fault: Unchecked) -> Draft {
        let spell = |ty| self.decls.spell(ty);
        let warning = |message: String| self.draft(Code::Unchecked, message);
        match fault {
            Unchecked::Cast { found, wanted } => {
                warning(format!("unchecked cast from `{}` to `{}`", spell(found), spell(wanted)))
                    .here("type arguments are erased, so they cannot be tested")
            }
            Unchecked::Conversion(found) => {
                warning(format!("unchecked conversion from the raw type `{}`", spell(found)))
                    .here("type arguments are expected here, but nothing checks them")
            }
            Unchecked::Store { found, wanted } => {
                warning(format!("unchecked store of a `{}` in a variable of type `{}`", spell(found), spell(wanted)))
                    .here("this casts its result, and nothing can test that cast")
                    .note("`=` would refuse to store the same value")
            }
            Unchecked::VarargsArray { method, array } => {
                let mark = self.decls.method(method).decl().map(|decl| Edit::before(decl.span, "@SafeVarargs "));
                warning(format!("unchecked creation of a `{}` for these arguments", spell(array)))
                    .here("type arguments are erased, so the array's own type is wider")
                    .fix("if the method only reads the array, mark it `@SafeVarargs`", mark.into_iter().collect())
            }
            Unchecked::RawCall(method) => {
                let (described, owner) = (self.decls.describe_method(method), self.decls.method(method).owner);
                let message =
                    format!("unchecked call of `{described}` on the raw type `{}`", self.decls.class(owner).name);
                self.draft(Code::Unchecked, message).here("nothing checks these arguments")
            }
            Unchecked::Inheritance(FalseDowncast { from, actual }) => {
                let class = self.decls.types.erase(actual);
                let [from, actual, class] = [from, actual, class].map(|ty| self.decls.spell(ty));
                self.draft(Code::Unchecked, format!("unchecked inheritance from both `{actual}` and `{from}`"))
                    .here("these disagree on a type argument")
                    .note(format!(
                        "a cast or test from `{from}` to `{class}` takes its type arguments from the former, and would be wrong about this"
                    ))
            }
        }
    }

    pub(super) fn mixed_boxes(&mut self, MixedBoxes { method, own, inferred, argument }: MixedBoxes) -> Draft {
        let (name, wanted) = (&self.decls.method(method).name, self.plain(own));
        let draft = self
            .draft(Code::MixedBoxes, format!("`{name}` works with `{}` here, not just `{wanted}`", self.plain(inferred)))
            .here("javac would refuse this call")
            .note("numbers of different classes are never `equals`; if both are meant, give the result a type such as `Number`");
        let Some((expr, primitive)) = argument.and_then(|span| self.syntax.expr_at(span)).zip(self.decls.unboxed(own))
        else {
            return draft;
        };
        let edits = match (&expr.kind, primitive) {
            (ExprKind::Literal(Literal::Int(0..)), Primitive::Long) => edits::wrap(expr.span, "", "L"),
            _ => edits::cast(expr, &self.plain(TypeId::primitive(primitive))),
        };
        draft.label(expr.span, format!("this is not {}", self.a(own))).fix(format!("pass {}", self.a(own)), edits)
    }
}
