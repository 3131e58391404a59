//! Labels, `break`, `continue`, `yield` and `return`.

use super::poly::Poly;
use super::shape::{has_break, is_loop};
use super::{Checker, JumpKind, Returns};
use crate::calculus::TypeId;
use crate::fault::{Jump, StmtFault};
use crate::tree::{Expr, ExprKind, JumpId, Stmt, StmtKind};
use jl5_lang::Span;
use jl5_lang::ast::{self, Ident};

impl Checker<'_> {
    /// Runs `work` inside a new target for jumps.
    pub(super) fn in_jump_target<T>(
        &mut self,
        kind: JumpKind,
        work: impl FnOnce(&mut Self, JumpId) -> T,
    ) -> (T, Option<JumpKind>) {
        let id = self.decls.add_jump_target();
        self.frame.jumps.push((id, kind));
        let result = work(self, id);
        (result, self.frame.jumps.pop().map(|(_, kind)| kind))
    }

    pub(super) fn labeled(&mut self, label: &Ident, body: &ast::Stmt) -> StmtKind {
        if self.find_label(label).is_some() {
            self.fault(label.span, StmtFault::LabelInUse(label.name.clone()));
        }
        let mut inner = body;
        while let ast::StmtKind::Labeled { body, .. } = &inner.kind {
            inner = body;
        }
        let kind = JumpKind::Label { name: label.name.clone(), is_loop: is_loop(inner) };
        let outside = self.env.clone();
        let (checked, _) =
            self.in_jump_target(kind, |checker, id| StmtKind::Labeled { id, body: Box::new(checker.statement(body)) });
        if self.frame.has_patterns && has_break(body, Some(label)) {
            self.end_bindings(&outside);
        }
        checked
    }

    pub(super) fn break_statement(&mut self, label: Option<&Ident>, span: Span) -> StmtKind {
        let index = match label {
            Some(label) => self.find_label(label),
            None => self.frame.jumps.iter().rposition(|(_, kind)| matches!(kind, JumpKind::Loop | JumpKind::Switch)),
        };
        self.jump_to(index, Jump::Break, label, span).map_or(StmtKind::Block(Vec::new()), StmtKind::Break)
    }

    pub(super) fn continue_statement(&mut self, label: Option<&Ident>, span: Span) -> StmtKind {
        let is_loop = |(_, kind): &(JumpId, JumpKind)| matches!(kind, JumpKind::Loop);
        let index = match label.map(|label| (label, self.find_label(label))) {
            None => self.frame.jumps.iter().rposition(is_loop),
            Some((label, Some(index)))
                if matches!(self.frame.jumps[index].1, JumpKind::Label { is_loop: false, .. }) =>
            {
                return self.refuse_jump(span, StmtFault::LabelNotOfLoop(label.name.clone()));
            }
            Some((_, index)) => {
                index.and_then(|index| Some(index + self.frame.jumps[index..].iter().position(is_loop)?))
            }
        };
        self.jump_to(index, Jump::Continue, label, span).map_or(StmtKind::Block(Vec::new()), StmtKind::Continue)
    }

    pub(super) fn yield_statement(&mut self, value: &ast::Expr, span: Span) -> StmtKind {
        let value = self.result_poly(value);
        match self.frame.jumps.iter_mut().rev().find(|(_, kind)| matches!(kind, JumpKind::SwitchExpression(_))) {
            Some((target, JumpKind::SwitchExpression(results))) => {
                StmtKind::Yield { target: *target, value: hold(value, results) }
            }
            _ => {
                self.discard(value);
                self.refuse_jump(span, StmtFault::Outside(Jump::Yield))
            }
        }
    }

    pub(super) fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> StmtKind {
        if self.leaves_switch_expression(0) {
            return self.refuse_jump(span, StmtFault::LeavesSwitch(Jump::Return));
        }
        let (span, fault) = match (&self.frame.returns, value) {
            (Returns::Forbidden, _) => (span, StmtFault::ReturnInInitializer),
            (Returns::InPrologue, _) => (span, StmtFault::ReturnInPrologue),
            (Returns::AtPrompt, _) => (span, StmtFault::ReturnAtPrompt),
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
            (&Returns::To(target), Some(value)) => (value.span, StmtFault::NeedlessResult(target)),
            (&Returns::To(target), None) => (span, StmtFault::MissingResult(target)),
        };
        self.fault(span, fault);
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

    fn jump_to(&mut self, index: Option<usize>, jump: Jump, label: Option<&Ident>, span: Span) -> Option<JumpId> {
        let fault = match (index, label) {
            (None, Some(label)) => StmtFault::UnknownLabel(label.name.clone()),
            _ if self.leaves_switch_expression(index.unwrap_or(0)) => StmtFault::LeavesSwitch(jump),
            (Some(index), _) => return Some(self.frame.jumps[index].0),
            (None, None) => StmtFault::Outside(jump),
        };
        self.fault(span, fault);
        None
    }

    fn refuse_jump(&mut self, span: Span, fault: StmtFault) -> StmtKind {
        self.fault(span, fault);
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
pub(super) fn fill_results<'a>(stmts: impl IntoIterator<Item = &'a mut Stmt>, results: &mut [Expr]) {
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
