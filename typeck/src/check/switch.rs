//! Switch statements and expressions.

use super::choice::{Choice, Shape};
use super::poly::Poly;
use super::{Checker, JumpKind};
use crate::calculus::{Primitive, TypeId};
use crate::fault::{StmtFault, Target};
use crate::symbols::FieldId;
use crate::tables::Meant;
use crate::tree::{Case, CaseLabel, Constant, Expr, JumpId, SelectorKind, Stmt, StmtKind, Switch};
use jl5_lang::Span;
use jl5_lang::ast::{self, CaseBody, ClassKind};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A label, in a form that can be looked up.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Default,
    Number(i64),
    Text(Arc<[u16]>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    Statement,
    Expression,
}

impl Checker<'_> {
    pub(super) fn switch_statement(&mut self, written: &ast::Switch) -> StmtKind {
        let selector = self.value(&written.selector);
        let (switch, _) = self
            .in_jump_target(JumpKind::Switch, |checker, id| checker.switch(written, selector, id, Usage::Statement));
        StmtKind::Switch(Box::new(switch))
    }

    pub(super) fn switch_expression(&mut self, written: &ast::Switch) -> Poly {
        let (selector, holes) = (self.value(&written.selector), self.holes());
        let is_known = selector.ty != TypeId::ERROR;
        let kind = JumpKind::SwitchExpression(Vec::new());
        let (switch, kind) =
            self.in_jump_target(kind, |checker, id| checker.switch(written, selector, id, Usage::Expression));
        if is_known && self.holes() == holes {
            self.check_exhaustive(&switch);
        }
        match kind {
            Some(JumpKind::SwitchExpression(results)) if !results.is_empty() => {
                Poly::Choice(Box::new(Choice { results, shape: Shape::Switch(Box::new(switch)), span: written.span }))
            }
            _ => Poly::Done(self.refuse_expr(written.span, StmtFault::SwitchWithoutValue)),
        }
    }

    fn switch(&mut self, written: &ast::Switch, selector: Expr, id: JumpId, usage: Usage) -> Switch {
        let (kind, label_type) = self.selector_kind(&selector);
        let selector =
            if label_type.as_primitive().is_some() { self.to_primitive(selector, Primitive::Int) } else { selector };
        let mut seen: FxHashMap<Key, Span> = FxHashMap::default();
        let is_arrow = |case: &ast::Case| !matches!(case.body, CaseBody::Statements(_));
        if let Some(odd) = written.cases.iter().find(|case| is_arrow(case) != is_arrow(&written.cases[0])) {
            self.fault(odd.span, StmtFault::MixedCases { first: written.cases[0].span });
        }
        let cases = self.in_scope(|checker| {
            let check_case = |case: &ast::Case| {
                if case.labels.is_empty() {
                    checker.note_label(Key::Default, case.span, &mut seen);
                }
                let labels = case
                    .labels
                    .iter()
                    .filter_map(|label| checker.case_label(label, kind, label_type, &mut seen))
                    .collect();
                let body = checker.case_body(&case.body, usage);
                Case { labels, is_default: case.labels.is_empty(), is_arrow: is_arrow(case), body, span: case.span }
            };
            written.cases.iter().map(check_case).collect()
        });
        Switch { id, selector, kind, cases, span: written.span }
    }

    fn case_body(&mut self, body: &CaseBody, usage: Usage) -> Vec<Stmt> {
        let mut stmts = Vec::new();
        match body {
            CaseBody::Statements(written) => self.statements(written, &mut stmts),
            CaseBody::Stmt(stmt) => stmts.push(self.substatement(stmt)),
            CaseBody::Expr(value) => {
                let kind = if usage == Usage::Expression {
                    self.yield_statement(value, value.span)
                } else {
                    StmtKind::Expr(self.expr(value))
                };
                stmts.push(Stmt { kind, span: value.span });
            }
        }
        stmts
    }

    /// Also gives the type that labels must have.
    fn selector_kind(&mut self, selector: &Expr) -> (SelectorKind, TypeId) {
        let classes =
            self.decls.types.member_types(selector.ty).into_iter().filter_map(|site| self.decls.types.class_of(site));
        let enumeration = classes
            .flat_map(|class| self.decls.superclasses(class).take(2))
            .find(|&class| self.decls.class(class).kind == ClassKind::Enum);
        match (self.decls.unboxed(selector.ty), enumeration) {
            (Some(primitive @ (Primitive::Byte | Primitive::Short | Primitive::Char | Primitive::Int)), _) => {
                (SelectorKind::Int, TypeId::primitive(primitive))
            }
            (_, Some(class)) => (SelectorKind::Enum(class), selector.ty),
            _ if self.decls.is_string(selector.ty) => {
                (SelectorKind::String, self.decls.known_type(crate::Known::String))
            }
            _ if selector.ty == TypeId::ERROR => (SelectorKind::Int, TypeId::ERROR),
            _ => (SelectorKind::Int, self.refuse_type(selector.span, StmtFault::BadSelector(selector.ty))),
        }
    }

    fn case_label(
        &mut self,
        label: &ast::Expr,
        kind: SelectorKind,
        ty: TypeId,
        seen: &mut FxHashMap<Key, Span>,
    ) -> Option<CaseLabel> {
        let (key, checked) = match kind {
            _ if ty == TypeId::ERROR => return None,
            SelectorKind::Enum(class) => {
                let name = if let ast::ExprKind::Name(name) = &label.kind { Some(&name.name) } else { None };
                let members = self.decls.members(class);
                let field = name.and_then(|name| members.field(name));
                // Constants are declared in order, so their ids ascend.
                let found =
                    field.and_then(|field| Some((field, members.enum_constants.binary_search(&field).ok()? as u32)));
                let Some((field, ordinal)) = found else {
                    self.fault(label.span, StmtFault::NotEnumConstant(class));
                    return None;
                };
                self.note_meaning(label.span, Meant::Field(field));
                (Key::Number(ordinal.into()), CaseLabel::Enum(ordinal))
            }
            SelectorKind::Int | SelectorKind::String => {
                let value = self.check(label, Target::of(ty));
                match value.constant() {
                    Some(constant @ Constant::Int(number)) => {
                        (Key::Number((*number).into()), CaseLabel::Constant(constant.clone()))
                    }
                    Some(constant @ Constant::String(text)) => {
                        (Key::Text(text.clone()), CaseLabel::Constant(constant.clone()))
                    }
                    _ if value.ty == TypeId::ERROR => return None,
                    _ => {
                        self.fault(label.span, StmtFault::LabelNotConstant);
                        return None;
                    }
                }
            }
        };
        self.note_label(key, label.span, seen);
        Some(checked)
    }

    fn note_label(&mut self, key: Key, span: Span, seen: &mut FxHashMap<Key, Span>) {
        if let Some(first) = seen.insert(key, span) {
            self.fault(span, StmtFault::RepeatedLabel { first });
        }
    }

    fn check_exhaustive(&mut self, switch: &Switch) {
        if switch.cases.iter().any(|case| case.is_default) {
            return;
        }
        let SelectorKind::Enum(class) = switch.kind else {
            return self.fault(switch.span, StmtFault::NotExhaustive { missing: Vec::new() });
        };
        let constants = self.decls.members(class).enum_constants.clone();
        let labels = switch.cases.iter().flat_map(|case| &case.labels);
        let covered: rustc_hash::FxHashSet<_> = labels
            .filter_map(|label| if let CaseLabel::Enum(ordinal) = label { Some(*ordinal) } else { None })
            .collect();
        let missing: Vec<FieldId> =
            (0..).zip(constants).filter(|(ordinal, _)| !covered.contains(ordinal)).map(|(_, field)| field).collect();
        if !missing.is_empty() {
            self.fault(switch.span, StmtFault::NotExhaustive { missing });
        }
    }
}
