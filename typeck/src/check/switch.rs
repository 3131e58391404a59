//! Switch statements and expressions.

use super::choice::{Choice, Shape};
use super::coverage::uncovered;
use super::labels::Labels;
use super::poly::Poly;
use super::{Checker, JumpKind};
use crate::calculus::{Primitive, TypeId};
use crate::env::Entry;
use crate::fault::{PatternFault, StmtFault};
use crate::tree::{Case, Expr, JumpId, SelectorKind, Stmt, StmtKind, Switch};
use jl5_lang::ast::{self, CaseBody, ClassKind};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    Statement,
    Expression,
}

/// What a switch selects on.
#[derive(Clone, Copy)]
pub(super) struct Selector {
    pub ty: TypeId,
    /// How the case is found.
    pub kind: SelectorKind,
    /// What its constants are. `Patterns` if the type alone does not say.
    pub constants: SelectorKind,
}

impl Checker<'_> {
    pub(super) fn switch_statement(&mut self, written: &ast::Switch) -> StmtKind {
        let selector = self.value(&written.selector);
        let (switch, _) = self
            .in_jump_target(JumpKind::Switch, |checker, id| checker.switch(written, selector, id, Usage::Statement));
        StmtKind::Switch(Box::new(switch))
    }

    pub(super) fn switch_expression(&mut self, written: &ast::Switch) -> Poly {
        let (selector, kind) = (self.value(&written.selector), JumpKind::SwitchExpression(Vec::new()));
        let (switch, kind) =
            self.in_jump_target(kind, |checker, id| checker.switch(written, selector, id, Usage::Expression));
        match kind {
            Some(JumpKind::SwitchExpression(results)) if !results.is_empty() => {
                Poly::Choice(Box::new(Choice { results, shape: Shape::Switch(Box::new(switch)), span: written.span }))
            }
            _ => Poly::Done(self.refuse_expr(written.span, StmtFault::SwitchWithoutValue)),
        }
    }

    fn switch(&mut self, written: &ast::Switch, value: Expr, id: JumpId, usage: Usage) -> Switch {
        let selector = self.selector(&value, written);
        let is_number = selector.kind == SelectorKind::Int && selector.ty != TypeId::ERROR;
        let value = if is_number { self.converted(value, Primitive::Int) } else { value };
        if let Some(odd) = written.cases.iter().find(|case| case.is_arrow() != written.cases[0].is_arrow()) {
            self.fault(odd.span, StmtFault::MixedCases { first: written.cases[0].span });
        }
        let mut labels = Labels::new(selector);
        let cases: Vec<Case> =
            self.in_scope(|checker| written.cases.iter().map(|case| checker.case(case, &mut labels, usage)).collect());
        let has_default = cases.iter().any(|case| case.is_default);
        let must_cover = usage == Usage::Expression || selector.kind == SelectorKind::Patterns;
        if must_cover
            && !has_default
            && let Some(covered) = labels.into_covered()
            && let Some(missing) =
                self.with_budget(written.span, |checker| uncovered(checker.decls, selector.ty, &covered))
        {
            self.fault(written.span, PatternFault::NotExhaustive(missing));
        }
        let is_exhaustive = has_default || must_cover;
        Switch { id, selector: value, kind: selector.kind, cases, is_exhaustive, span: written.span }
    }

    /// Pattern variables and classes end with the case, while the variables that its statements declare stay in scope.
    fn case(&mut self, written: &ast::Case, earlier: &mut Labels, usage: Usage) -> Case {
        let outside = self.env.clone();
        let case = self.with_budget(written.span, |checker| checker.case_head(written, earlier));
        let body = self.case_body(&written.body, usage);
        self.end_bindings(&outside);
        if body.iter().any(|stmt| matches!(stmt.kind, StmtKind::Class(_))) {
            self.env = self.env.without(&outside, |entry| matches!(entry, Entry::LocalClass(..)));
        }
        Case { body, ..case }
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

    fn selector(&mut self, value: &Expr, written: &ast::Switch) -> Selector {
        let classes =
            self.decls.types.member_types(value.ty).into_iter().filter_map(|site| self.decls.types.class_of(site));
        let enumeration = classes
            .flat_map(|class| self.decls.superclasses(class).take(2))
            .find(|&class| self.decls.class(class).kind == ClassKind::Enum);
        let mut ty = value.ty;
        let constants = match (self.decls.unboxed(ty), enumeration) {
            _ if ty == TypeId::ERROR => SelectorKind::Int,
            (Some(Primitive::Byte | Primitive::Short | Primitive::Char | Primitive::Int), _) => SelectorKind::Int,
            (_, Some(class)) => SelectorKind::Enum(class),
            _ if self.decls.is_string(ty) => SelectorKind::String,
            _ if ty.is_reference() => SelectorKind::Patterns,
            _ => {
                ty = self.refuse_type(value.span, PatternFault::BadSelector(ty));
                SelectorKind::Int
            }
        };
        Selector { ty, kind: if written.has_patterns() { SelectorKind::Patterns } else { constants }, constants }
    }
}
