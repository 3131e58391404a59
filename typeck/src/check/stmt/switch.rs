//! Switch statements and expressions.

use crate::Program;
use crate::calculus::{Primitive, TypeId};
use crate::check::JumpKind;
use crate::check::choice::{Choice, Shape};
use crate::check::poly::{Poly, Target};
use crate::symbols::FieldSource;
use crate::tree::{Case, CaseLabel, Constant, Expr, JumpId, SelectorKind, Stmt, StmtKind, Switch};
use jl5_lang::ast::{self, CaseBody, ClassKind};
use jl5_lang::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A label, in a form that can be looked up.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Default,
    Number(i64),
    Text(Arc<[u16]>),
}

impl Program {
    pub(super) fn switch_statement(&mut self, written: &ast::Switch) -> StmtKind {
        let selector = self.value(&written.selector);
        let (switch, _) =
            self.in_jump_target(JumpKind::Switch, |program, id| program.switch(written, selector, id, false));
        StmtKind::Switch(Box::new(switch))
    }

    pub(in crate::check) fn switch_expression(&mut self, written: &ast::Switch) -> Poly {
        let (selector, errors) = (self.value(&written.selector), self.error_count);
        let is_known = selector.ty != TypeId::ERROR;
        let kind = JumpKind::SwitchExpression(Vec::new());
        let (switch, kind) = self.in_jump_target(kind, |program, id| program.switch(written, selector, id, true));
        if is_known && self.error_count == errors {
            self.check_exhaustive(&switch);
            // The tree is whole all the same, so flow analysis can still follow this body.
            self.error_count = errors;
        }
        match kind {
            Some(JumpKind::SwitchExpression(results)) if !results.is_empty() => {
                Poly::Choice(Box::new(Choice { results, shape: Shape::Switch(Box::new(switch)), span: written.span }))
            }
            _ => Poly::Done(self.refuse_expr(Diagnostic::new(
                Code::BadSwitch,
                written.span,
                "this switch expression never gives a value",
            ))),
        }
    }

    fn switch(&mut self, written: &ast::Switch, selector: Expr, id: JumpId, is_expression: bool) -> Switch {
        let (kind, label_type) = self.selector_kind(&selector);
        let selector =
            if label_type.as_primitive().is_some() { self.to_primitive(selector, Primitive::Int) } else { selector };
        let mut seen: FxHashMap<Key, Span> = FxHashMap::default();
        let is_arrow = |case: &ast::Case| !matches!(case.body, CaseBody::Statements(_));
        if let Some(odd) = written.cases.iter().find(|case| is_arrow(case) != is_arrow(&written.cases[0])) {
            self.report(
                Diagnostic::new(Code::BadSwitch, odd.span, "a switch cannot mix `:` and `->`")
                    .label(written.cases[0].span, "the first case chose the other"),
            );
        }
        let cases = self.in_scope(|program| {
            let check_case = |case: &ast::Case| {
                if case.labels.is_empty() {
                    program.note_label(Key::Default, case.span, &mut seen);
                }
                let labels = case
                    .labels
                    .iter()
                    .filter_map(|label| program.case_label(label, kind, label_type, &mut seen))
                    .collect();
                let body = program.case_body(&case.body, is_expression);
                Case { labels, is_default: case.labels.is_empty(), is_arrow: is_arrow(case), body, span: case.span }
            };
            written.cases.iter().map(check_case).collect()
        });
        Switch { id, selector, kind, cases, span: written.span }
    }

    fn case_body(&mut self, body: &CaseBody, is_expression: bool) -> Vec<Stmt> {
        let mut stmts = Vec::new();
        match body {
            CaseBody::Statements(written) => self.statements(written, &mut stmts),
            CaseBody::Stmt(stmt) => stmts.push(self.substatement(stmt)),
            CaseBody::Expr(value) => {
                let kind = if is_expression {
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
        let classes = self.types.member_types(selector.ty).into_iter().filter_map(|site| self.types.class_of(site));
        let enumeration = classes
            .flat_map(|class| self.superclasses(class).take(2))
            .find(|&class| self.class(class).kind == ClassKind::Enum);
        match (self.unboxed(selector.ty), enumeration) {
            (Some(primitive @ (Primitive::Byte | Primitive::Short | Primitive::Char | Primitive::Int)), _) => {
                (SelectorKind::Int, TypeId::primitive(primitive))
            }
            (_, Some(class)) => (SelectorKind::Enum(class), selector.ty),
            _ if self.is_string(selector.ty) => (SelectorKind::String, self.known_type(crate::Known::String)),
            _ if selector.ty == TypeId::ERROR => (SelectorKind::Int, TypeId::ERROR),
            _ => {
                let diagnostic = Diagnostic::new(
                    Code::BadSwitch,
                    selector.span,
                    format!("a switch cannot select on `{}`", self.spell(selector.ty)),
                );
                (
                    SelectorKind::Int,
                    self.refuse_type(
                        diagnostic.note("it takes `char`, `byte`, `short`, `int`, their wrappers, `String` or an enum"),
                    ),
                )
            }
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
                let field = name.and_then(|name| self.members(class).field(name));
                let Some(&FieldSource::EnumConstant { ordinal, .. }) = field.map(|field| &self.field(field).source)
                else {
                    let message =
                        format!("a label here has to be the plain name of a constant of `{}`", self.class(class).name);
                    self.report(
                        Diagnostic::new(Code::BadSwitch, label.span, message)
                            .label(self.class(class).span(), "the constants are declared here"),
                    );
                    return None;
                };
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
                        self.report(
                            Diagnostic::new(Code::NotConstant, label.span, "a case label has to be a constant")
                                .note("a variable is constant if it is `final` and its initialiser is"),
                        );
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
            self.report(
                Diagnostic::new(Code::BadSwitch, span, "this switch has the same label twice")
                    .label(first, "the first one"),
            );
        }
    }

    fn check_exhaustive(&mut self, switch: &Switch) {
        if switch.cases.iter().any(|case| case.is_default) {
            return;
        }
        let diagnostic =
            Diagnostic::new(Code::NotExhaustive, switch.span, "this switch expression does not cover every value");
        let SelectorKind::Enum(class) = switch.kind else {
            return self.report(diagnostic.help("add a `default` case"));
        };
        let constants = self.members(class).enum_constants.clone();
        let labels = switch.cases.iter().flat_map(|case| &case.labels);
        let covered: rustc_hash::FxHashSet<_> = labels
            .filter_map(|label| if let CaseLabel::Enum(ordinal) = label { Some(*ordinal) } else { None })
            .collect();
        let missing: Vec<String> = (0..)
            .zip(constants)
            .filter(|(ordinal, _)| !covered.contains(ordinal))
            .map(|(_, field)| format!("`{}`", self.field(field).name))
            .collect();
        if !missing.is_empty() {
            self.report(diagnostic.help(format!("add a case for {}, or a `default`", missing.join(", "))));
        }
    }
}
