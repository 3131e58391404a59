//! The scope of pattern variables: where a condition is known to hold, or known not to.

use super::Checker;
use crate::env::{Entry, Env};
use crate::fault::NameKind;
use crate::symbols::{LocalId, LocalKind};
use crate::tree::{BinaryOp, Expr, ExprKind, UnaryOp};
use jl5_lang::ast::Ident;

impl Checker<'_> {
    /// Runs `work` with the variables that `condition` binds when its value is `holds`.
    pub(super) fn assuming<T>(&mut self, condition: &Expr, holds: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        if !self.frame.has_patterns {
            return work(self);
        }
        self.in_scope(|checker| {
            checker.assume(condition, holds);
            work(checker)
        })
    }

    /// Either operand can make the whole come to `holds`, so they cannot both bind one name in that case.
    pub(super) fn refuse_rival_bindings(&mut self, left: &Expr, right: &Expr, holds: bool) {
        for second in self.bound_by(right, holds) {
            let name = Ident { name: self.decls.local(second).name.clone(), span: self.decls.local(second).span };
            if let Some(first) =
                self.bound_by(left, holds).into_iter().find(|&first| self.decls.local(first).name == name.name)
            {
                self.decls.report_duplicate(NameKind::Variable, &name, self.decls.local(first).span);
            }
        }
    }

    /// Brings those variables into the current scope.
    pub(super) fn assume(&mut self, condition: &Expr, holds: bool) {
        for local in self.bound_by(condition, holds) {
            self.env.push(Entry::Local(self.decls.local(local).name.clone(), local));
        }
    }

    /// Ends the scope of the pattern variables that have come since `base`, and of nothing else.
    pub(super) fn end_bindings(&mut self, base: &Env) {
        if self.frame.has_patterns {
            let is_binding = |local: &LocalId| self.decls.local(*local).kind == LocalKind::Binding;
            self.env = self.env.without(base, |entry| matches!(entry, Entry::Local(_, local) if is_binding(local)));
        }
    }

    pub(super) fn binds_variables(&self, condition: &Expr) -> bool {
        self.frame.has_patterns && [true, false].into_iter().any(|holds| !self.bound_by(condition, holds).is_empty())
    }

    /// The named variables that `condition` binds when its value is `holds`.
    pub(super) fn bound_by(&self, condition: &Expr, holds: bool) -> Vec<LocalId> {
        let mut all = bindings(condition, holds);
        all.retain(|&local| self.decls.local(local).is_named());
        all
    }
}

fn bindings(condition: &Expr, holds: bool) -> Vec<LocalId> {
    match &condition.kind {
        ExprKind::InstanceOf { binding: Some(local), .. } | ExprKind::Bind { local, .. } if holds => vec![*local],
        ExprKind::Unary { op: UnaryOp::Not, operand } => bindings(operand, !holds),
        ExprKind::Binary { op, left, right } if *op == if holds { BinaryOp::And } else { BinaryOp::Or } => {
            let mut all = bindings(left, holds);
            all.extend(bindings(right, holds));
            all
        }
        _ => Vec::new(),
    }
}
