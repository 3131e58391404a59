//! Words why an operator, a cast or a test does not apply to its operands.

use super::draft::Help;
use super::{Draft, Reporter};
use crate::calculus::TypeId;
use jl5_lang::ast::ExprKind;
use jl5_lang::{Code, Span};

impl Reporter<'_> {
    pub(super) fn operands(&mut self, symbol: &str, operands: &[(Span, TypeId)]) -> Option<Draft> {
        let types: Vec<TypeId> = operands.iter().map(|&(_, ty)| ty).collect();
        self.begin(Code::BadOperand, &types);
        self.headline(|writer| {
            let shown: Vec<String> = types.iter().map(|&ty| writer.show(ty)).collect();
            format!("`{symbol}` does not apply to {}", shown.join(" and "))
        });
        let is_logical = matches!(symbol, "&&" | "||" | "!");
        self.label(
            self.span,
            match symbol {
                _ if is_logical => "this works on `boolean` values",
                "==" | "!=" => "this compares two numbers, two `boolean` values or two objects",
                "+" if types.len() == 2 => "this adds numbers, or joins anything to a `String`",
                "&" | "|" | "^" => "this works on two whole numbers or two `boolean` values",
                "<<" | ">>" | ">>>" | "~" => "this works on whole numbers",
                _ => "this works on numbers",
            },
        );
        for &(span, ty) in operands {
            self.label(span, format!("this is {}", self.a(ty)));
        }
        if let Some(ExprKind::Binary { op, op_span, left, right }) =
            self.syntax.exprs_around(self.span).next().map(|expr| &expr.kind)
            && let [left_type, right_type] = types[..]
            && *op_span == self.span
        {
            self.cure_operands(*op, [(left, left_type), (right, right_type)]);
        }
        self.deliver()
    }

    pub(super) fn never_same(&self, operands: [(Span, TypeId); 2]) -> Draft {
        let [first, second] = operands.map(|(_, ty)| self.plain(ty));
        self.draft(Code::BadOperand, format!("`{first}` and `{second}` can never be the same object"))
            .labels(operands.map(|(span, ty)| (span, format!("this is `{}`", self.plain(ty)))))
    }

    pub(super) fn impossible(&mut self, found: TypeId, relation: &str, wanted: TypeId) -> Draft {
        self.begin(Code::BadCast, &[found, wanted]);
        let (found, wanted) = (self.show(found), self.show(wanted));
        self.draft(Code::BadCast, format!("{found} can never be {relation} {wanted}"))
            .here(format!("this is {found}"))
            .note("no object can belong to both types")
            .labels(self.finish().legend)
    }

    pub(super) fn untestable(&mut self, found: TypeId, tested: TypeId, written: Span) -> Draft {
        let confused = self.decls.confused_member(found, tested);
        let draft = self
            .draft(Code::NotReifiable, format!("`{}` cannot be tested at run time", self.plain(tested)))
            .label(written, "type arguments are erased")
            .notes(confused.map(|member| format!("a `{}` would pass this test too", self.plain(member))));
        if self.decls.types.class_of(tested).is_none() {
            return draft;
        }
        let erased = self.decls.types.map_components(tested, |_, _| TypeId::UNBOUNDED);
        let (shown, edits) = (self.plain(erased), self.write_type(erased).at(written));
        draft.with([Help::fix(format!("test for `{shown}`"), edits).or_note(format!("only `{shown}` can be tested"))])
    }
}
