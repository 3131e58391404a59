//! Labels, `break`, `continue`, `yield` and `return`.

use super::shape::is_loop;
use crate::Program;
use crate::calculus::TypeId;
use crate::check::poly::Poly;
use crate::check::{JumpKind, Returns};
use crate::tree::{Expr, ExprKind, JumpId, Stmt, StmtKind};
use jl5_lang::ast::{self, Ident};
use jl5_lang::{Code, Diagnostic, Span};

impl Program {
    /// Runs `work` inside a new target for jumps.
    pub(super) fn in_jump_target<T>(
        &mut self,
        kind: JumpKind,
        work: impl FnOnce(&mut Program, JumpId) -> T,
    ) -> (T, Option<JumpKind>) {
        self.jump_count += 1;
        let id = JumpId(self.jump_count);
        self.frame.jumps.push((id, kind));
        let result = work(self, id);
        (result, self.frame.jumps.pop().map(|(_, kind)| kind))
    }

    pub(super) fn labeled(&mut self, label: &Ident, body: &ast::Stmt) -> StmtKind {
        if self.find_label(label).is_some() {
            self.report(Diagnostic::new(
                Code::Duplicate,
                label.span,
                format!("label `{}` is in use already", label.name),
            ));
        }
        let mut inner = body;
        while let ast::StmtKind::Labeled { body, .. } = &inner.kind {
            inner = body;
        }
        let kind = JumpKind::Label { name: label.name.clone(), is_loop: is_loop(inner) };
        self.in_jump_target(kind, |program, id| StmtKind::Labeled { id, body: Box::new(program.statement(body)) }).0
    }

    pub(super) fn break_statement(&mut self, label: Option<&Ident>, span: Span) -> StmtKind {
        let index = match label {
            Some(label) => self.find_label(label),
            None => self.frame.jumps.iter().rposition(|(_, kind)| matches!(kind, JumpKind::Loop | JumpKind::Switch)),
        };
        self.jump_to(index, "break", label, span).map_or(StmtKind::Block(Vec::new()), StmtKind::Break)
    }

    pub(super) fn continue_statement(&mut self, label: Option<&Ident>, span: Span) -> StmtKind {
        let is_loop = |(_, kind): &(JumpId, JumpKind)| matches!(kind, JumpKind::Loop);
        let index = match label.map(|label| (label, self.find_label(label))) {
            None => self.frame.jumps.iter().rposition(is_loop),
            Some((label, Some(index)))
                if matches!(self.frame.jumps[index].1, JumpKind::Label { is_loop: false, .. }) =>
            {
                return self.refuse_jump(span, format!("`{}` does not label a loop", label.name));
            }
            Some((_, index)) => {
                index.and_then(|index| Some(index + self.frame.jumps[index..].iter().position(is_loop)?))
            }
        };
        self.jump_to(index, "continue", label, span).map_or(StmtKind::Block(Vec::new()), StmtKind::Continue)
    }

    pub(super) fn yield_statement(&mut self, value: &ast::Expr, span: Span) -> StmtKind {
        let value = self.result_poly(value);
        match self.frame.jumps.iter_mut().rev().find(|(_, kind)| matches!(kind, JumpKind::SwitchExpression(_))) {
            Some((target, JumpKind::SwitchExpression(results))) => {
                StmtKind::Yield { target: *target, value: hold(value, results) }
            }
            _ => {
                self.discard(value);
                self.refuse_jump(span, "`yield` is outside any switch expression".into())
            }
        }
    }

    pub(super) fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> StmtKind {
        if self.leaves_switch_expression(0) {
            return self.refuse_jump(span, "`return` cannot leave a switch expression".into());
        }
        let diagnostic = match (&self.frame.returns, value) {
            (Returns::Forbidden, _) => {
                Diagnostic::new(Code::BadJump, span, "an initialiser or compact constructor cannot `return`")
            }
            (Returns::AtPrompt, _) => Diagnostic::new(Code::BadJump, span, "there is no method here to `return` from"),
            (Returns::Collected(_), Some(value)) => {
                let value = self.result_poly(value);
                let Returns::Collected(results) = &mut self.frame.returns else { return StmtKind::Return(None) };
                return StmtKind::Return(Some(hold(value, results)));
            }
            (Returns::Collected(_), None) => return StmtKind::Return(None),
            (Returns::To(target), None) if matches!(target.ty, TypeId::VOID | TypeId::ERROR) => {
                return StmtKind::Return(None);
            }
            (&Returns::To(target), Some(value)) if target.ty != TypeId::VOID => {
                return StmtKind::Return(Some(self.check(value, target)));
            }
            (Returns::To(target), _) => {
                let diagnostic = match value {
                    Some(value) => {
                        Diagnostic::new(Code::Mismatch, value.span, "a value is returned where none is expected")
                            .here("nothing takes this value")
                            .help("write `return;`, or give the method a result type")
                    }
                    None => Diagnostic::new(
                        Code::Mismatch,
                        span,
                        format!("this has to return a `{}`", self.spell(target.ty)),
                    ),
                };
                target
                    .declared_at
                    .into_iter()
                    .fold(diagnostic, |diagnostic, span| diagnostic.label(span, "the result is declared here"))
            }
        };
        self.report(diagnostic);
        StmtKind::Return(None)
    }

    fn find_label(&self, label: &Ident) -> Option<usize> {
        self.frame
            .jumps
            .iter()
            .rposition(|(_, kind)| matches!(kind, JumpKind::Label { name, .. } if *name == label.name))
    }

    fn leaves_switch_expression(&self, index: usize) -> bool {
        self.frame.jumps[index..].iter().any(|(_, kind)| matches!(kind, JumpKind::SwitchExpression(_)))
    }

    fn jump_to(&mut self, index: Option<usize>, keyword: &str, label: Option<&Ident>, span: Span) -> Option<JumpId> {
        let message = match (index, label) {
            (None, Some(label)) => format!("no statement around this has the label `{}`", label.name),
            _ if self.leaves_switch_expression(index.unwrap_or(0)) => {
                format!("`{keyword}` cannot leave a switch expression")
            }
            (Some(index), _) => return Some(self.frame.jumps[index].0),
            (None, None) => format!("`{keyword}` is outside any loop"),
        };
        self.refuse_jump(span, message);
        None
    }

    fn refuse_jump(&mut self, span: Span, message: String) -> StmtKind {
        self.report(Diagnostic::new(Code::BadJump, span, message));
        StmtKind::Block(Vec::new())
    }
}

/// Puts a result aside until its target is known, and gives a placeholder for it.
fn hold(value: Poly, results: &mut Vec<Poly>) -> Expr {
    let placeholder = Expr::new(ExprKind::Pending(results.len() as u32), TypeId::ERROR, value.span());
    results.push(value);
    placeholder
}

/// Moves finished results into the places held for them. Those of a nested lambda or switch
/// expression lie inside an expression, where this does not look.
pub(in crate::check) fn fill_results<'a>(stmts: impl IntoIterator<Item = &'a mut Stmt>, results: &mut [Expr]) {
    for stmt in stmts {
        match &mut stmt.kind {
            StmtKind::Return(Some(value)) | StmtKind::Yield { value, .. } => {
                if let ExprKind::Pending(index) = value.kind
                    && let Some(result) = results.get_mut(index as usize)
                {
                    std::mem::swap(value, result);
                }
            }
            StmtKind::Block(stmts) => fill_results(stmts, results),
            StmtKind::If { then, otherwise, .. } => {
                fill_results(std::slice::from_mut(&mut **then), results);
                fill_results(otherwise.as_deref_mut(), results);
            }
            StmtKind::Loop(it) => fill_results(Some(&mut it.body), results),
            StmtKind::ForEach(it) => fill_results(Some(&mut it.body), results),
            StmtKind::Labeled { body, .. } | StmtKind::Synchronized { body, .. } => {
                fill_results(Some(&mut **body), results)
            }
            StmtKind::Switch(switch) => switch.cases.iter_mut().for_each(|case| fill_results(&mut case.body, results)),
            StmtKind::Try(it) => {
                fill_results(Some(&mut it.body), results);
                it.catches.iter_mut().for_each(|catch| fill_results(Some(&mut catch.body), results));
                fill_results(&mut it.finally, results);
            }
            _ => {}
        }
    }
}
