//! Statements: sends each form to its rule, and checks the simple ones.

use super::Checker;

use crate::annotation;
use crate::calculus::TypeId;
use crate::declare::suppresses_unchecked;
use crate::env::Entry;
use crate::fault::{CreationFault, NameKind, StmtFault, Target};
use crate::symbols::{LocalId, LocalKind, Nesting};
use crate::tree::{Expr, ExprKind, Stmt, StmtKind};
use jl5_lang::ast::{self, StmtKind as Written, TypeKind};

use std::sync::Arc;

impl Checker<'_> {
    pub(super) fn block(&mut self, block: &ast::Block) -> Stmt {
        let mut stmts = Vec::with_capacity(block.stmts.len());
        self.note_scope(block.span.start);
        self.in_scope(|checker| checker.statements(&block.stmts, &mut stmts));
        Stmt { kind: StmtKind::Block(stmts), span: block.span }
    }

    /// What they declare stays in scope.
    pub(super) fn statements(&mut self, written: &[ast::Stmt], checked: &mut Vec<Stmt>) {
        for stmt in written {
            if self.decls.has_given_up() {
                return;
            }
            self.with_budget(stmt.span, |checker| match &stmt.kind {
                Written::Locals(variables) => checked.extend(variables.iter().map(|variable| {
                    let (local, init) = checker.local_variable(variable, LocalKind::Variable);
                    Stmt { kind: StmtKind::Local { local, init }, span: variable.name.span.to(stmt.span) }
                })),
                _ => checked.push(checker.statement(stmt)),
            });
            self.note_scope(stmt.span.end);
        }
    }

    /// The body of another statement, in a scope of its own.
    pub(super) fn substatement(&mut self, stmt: &ast::Stmt) -> Stmt {
        self.in_scope(|checker| checker.with_budget(stmt.span, |checker| checker.statement(stmt)))
    }

    pub(super) fn statement(&mut self, stmt: &ast::Stmt) -> Stmt {
        let span = stmt.span;
        let kind = match &stmt.kind {
            Written::Block(block) => return self.block(block),
            Written::Empty | Written::Locals(_) => StmtKind::Block(Vec::new()),
            Written::Error => {
                self.leave_hole();
                StmtKind::Block(Vec::new())
            }
            Written::Class(decl) => self.local_class(decl),
            Written::Expr(expr) => StmtKind::Expr(self.expr(expr)),
            Written::ConstructorCall(_) => {
                self.fault(span, CreationFault::MisplacedConstructorCall);
                StmtKind::Block(Vec::new())
            }
            Written::If { condition, then, otherwise } => self.if_statement(condition, then, otherwise.as_deref()),
            Written::While { condition, body } => self.plain_loop(&[], Some(condition), &[], body),
            Written::For { init, condition, update, body } => self.plain_loop(init, condition.as_ref(), update, body),
            Written::DoWhile { body, condition } => self.do_loop(body, condition),
            Written::ForEach { variable, iterable, body } => {
                self.in_scope(|checker| checker.for_each(variable, iterable, body))
            }
            Written::Labeled { label, body } => self.labeled(label, body),
            Written::Switch(switch) => self.switch_statement(switch),
            Written::Break(label) => self.break_statement(label.as_ref(), span),
            Written::Continue(label) => self.continue_statement(label.as_ref(), span),
            Written::Yield(value) => self.yield_statement(value, span),
            Written::Return(value) => self.return_statement(value.as_ref(), span),
            Written::Throw(value) => self.throw_statement(value),
            Written::Try(written) => self.try_statement(written),
            Written::Synchronized { lock, body } => {
                let lock = self.value(lock);
                if !lock.ty.is_reference() || lock.ty == TypeId::NULL {
                    self.fault(lock.span, StmtFault::LockNotObject(lock.ty));
                }
                StmtKind::Synchronized { lock, body: Box::new(self.block(body)) }
            }
            Written::Assert { condition, message } => StmtKind::Assert {
                condition: self.condition(condition),
                message: message.as_ref().map(|message| self.value(message)),
            },
        };
        Stmt { kind, span }
    }

    fn if_statement(&mut self, condition: &ast::Expr, then: &ast::Stmt, otherwise: Option<&ast::Stmt>) -> StmtKind {
        let condition = self.condition(condition);
        let mut branch = |stmt, holds| Box::new(self.assuming(&condition, holds, |checker| checker.substatement(stmt)));
        let checked = (branch(then, true), otherwise.map(|otherwise| branch(otherwise, false)));
        if self.binds_variables(&condition) {
            let mut completes = |stmt| self.can_complete(std::slice::from_ref(stmt));
            let after_then = completes(then);
            if after_then != otherwise.is_none_or(completes) {
                self.assume(&condition, after_then);
            }
        }
        StmtKind::If { condition, then: checked.0, otherwise: checked.1 }
    }

    pub(super) fn local_variable(&mut self, variable: &ast::Variable, kind: LocalKind) -> (LocalId, Option<Expr>) {
        let was_quiet = self.env.is_quiet;
        self.env.is_quiet |= suppresses_unchecked(&variable.modifiers);
        let is_inferred = matches!(variable.ty.kind, TypeKind::Var);
        let mut ty = if is_inferred { TypeId::VOID } else { self.decls.resolve_value_type(&variable.ty, &self.env) };
        let local = self.declare_local(&variable.name, &variable.modifiers, (ty, Some(variable.ty.span)), kind);
        self.decls.note_variable(&variable.modifiers, &variable.ty, annotation::Target::LocalVariable, &self.env);
        let init = variable.init.as_ref().map(|init| match is_inferred {
            true if self.uniting.spares(variable.name.span) => self.with_joined_members(|checker| checker.value(init)),
            true => self.value(init),
            false => self.check(init, Target::declared(ty, variable.ty.span)),
        });
        if is_inferred {
            ty = self.inferred_type(&variable.name, init.as_ref());
        }
        let constant = init
            .as_ref()
            .and_then(Expr::constant)
            .filter(|_| self.decls.local(local).is_final && self.decls.can_be_constant(ty));
        self.decls.settle_local(local, ty, constant.cloned());
        self.env.is_quiet = was_quiet;
        (local, init)
    }

    pub(super) fn inferred_type(&mut self, name: &ast::Ident, init: Option<&Expr>) -> TypeId {
        match init {
            None => self.refuse_type(name.span, StmtFault::VarWithoutInitializer(name.name.clone())),
            Some(Expr { kind: ExprKind::Null, .. }) => {
                self.refuse_type(name.span, StmtFault::VarOfNull(name.name.clone()))
            }
            Some(init) => self.decls.types.without_captures(init.ty),
        }
    }

    fn local_class(&mut self, decl: &Arc<ast::Class>) -> StmtKind {
        let rival = self.env.entries_in_class(&decl.name.name).find_map(|entry| match entry {
            Entry::LocalClass(name, class) if *name == decl.name.name => Some(*class),
            _ => None,
        });
        if let Some(rival) = rival {
            self.decls.report_duplicate(NameKind::Class, &decl.name, self.decls.class(rival).span());
        }
        self.env.push(Entry::LocalClass(decl.name.name.clone(), self.decls.next_class_id()));
        let class = self.decls.declare_class(decl, Nesting::Local, &self.env);
        self.check_local_class(class);
        StmtKind::Class(class)
    }
}
