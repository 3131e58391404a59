//! `while`, `for`, `do` and for-each.

use super::constant_fields::may_be_constant;
use super::shape::{can_complete, has_break};
use super::{Checker, JumpKind, Purpose};
use crate::Known;
use crate::calculus::{TypeId, TypeList};
use crate::fault::{Target, ValueFault};
use crate::symbols::LocalKind;
use crate::tree::{Constant, Expr, ExprKind, ForEach, Loop, StmtKind};
use jl5_lang::ast::{self, TypeKind};

impl Checker<'_> {
    pub(super) fn plain_loop(
        &mut self,
        init: &[ast::Stmt],
        condition: Option<&ast::Expr>,
        update: &[ast::Expr],
        body: &ast::Stmt,
    ) -> StmtKind {
        let checked = self.in_scope(|checker| {
            let mut checked_init = Vec::new();
            checker.statements(init, &mut checked_init);
            let condition = condition.map(|condition| checker.condition(condition));
            if let Some(condition) = &condition {
                checker.assume(condition, true);
            }
            let update = update.iter().map(|step| checker.expr(step)).collect();
            let ((id, body), _) =
                checker.in_jump_target(JumpKind::Loop, |checker, id| (id, checker.substatement(body)));
            Loop { id, init: checked_init, condition, tests_first: true, update, body }
        });
        self.leave_loop(checked, body)
    }

    pub(super) fn do_loop(&mut self, body: &ast::Stmt, condition: &ast::Expr) -> StmtKind {
        let ((id, checked), _) = self.in_jump_target(JumpKind::Loop, |checker, id| (id, checker.substatement(body)));
        let condition = Some(self.condition(condition));
        self.leave_loop(
            Loop { id, init: Vec::new(), condition, tests_first: false, update: Vec::new(), body: checked },
            body,
        )
    }

    pub(super) fn for_each(&mut self, variable: &ast::Param, iterable: &ast::Expr, body: &ast::Stmt) -> StmtKind {
        let iterable = self.value(iterable);
        let element = self.element_type(&iterable);
        let ty = match variable.ty.kind {
            TypeKind::Var => self.decls.types.without_captures(element),
            _ => self.decls.resolve_value_type(&variable.ty, &self.env),
        };
        let element =
            self.coerce(Expr::new(ExprKind::Operand, element, iterable.span), Target::declared(ty, variable.ty.span));
        let local = self.declare_parameter(variable, ty, LocalKind::ForEach);
        let check_body =
            |checker: &mut Self, id| ForEach { id, local, iterable, element, body: checker.substatement(body) };
        StmtKind::ForEach(Box::new(self.in_jump_target(JumpKind::Loop, check_body).0))
    }

    /// Whether control can reach the end of statements that may not have been checked yet.
    pub(super) fn can_complete(&mut self, stmts: &[ast::Stmt]) -> bool {
        can_complete(stmts, &mut |condition| self.is_constant_true(condition, stmts))
    }

    /// The condition lies within `stmts`, whose constants it may name.
    fn is_constant_true(&mut self, condition: &ast::Expr, stmts: &[ast::Stmt]) -> bool {
        if let ast::ExprKind::Literal(literal) = &condition.kind {
            return *literal == ast::Literal::Boolean(true);
        }
        let fold = |checker: &mut Checker<'_>| {
            for stmt in stmts.iter().take_while(|stmt| stmt.span.end <= condition.span.start) {
                let ast::StmtKind::Locals(variables) = &stmt.kind else { continue };
                for variable in variables.iter().filter(|it| {
                    it.modifiers.has(ast::Modifier::Final) && it.init.as_ref().is_some_and(may_be_constant)
                }) {
                    checker.local_variable(variable, LocalKind::Variable);
                }
            }
            checker.value(condition).constant() == Some(&Constant::Boolean(true))
        };
        may_be_constant(condition)
            && Checker::run(self.decls, self.oversight, (Purpose::Probe, Default::default()), self.env.clone(), fold)
                .value
    }

    /// After a loop that only its condition can end, that condition is known to be false.
    fn leave_loop(&mut self, checked: Loop, body: &ast::Stmt) -> StmtKind {
        if let Some(condition) =
            checked.condition.as_ref().filter(|condition| self.binds_variables(condition) && !has_break(body, None))
        {
            self.assume(condition, false);
        }
        StmtKind::Loop(Box::new(checked))
    }

    fn element_type(&mut self, iterable: &Expr) -> TypeId {
        if let Some(component) = self.component_type(iterable.ty) {
            return component;
        }
        let (class, sites) = (self.decls.known(Known::Iterable), self.decls.types.member_types(iterable.ty));
        let found: TypeList = sites.iter().flat_map(|&site| self.decls.types.instantiations(site, class)).collect();
        let elements: TypeList =
            found.iter().map(|&one| self.decls.types.args(one).first().copied().unwrap_or(TypeId::OBJECT)).collect();
        match elements[..] {
            [only] => only,
            [] if sites.iter().any(|&site| {
                self.decls.types.class_of(site).is_some_and(|class| self.decls.class(class).is_broken())
            }) =>
            {
                TypeId::ERROR
            }
            [] => self.refuse_type(iterable.span, ValueFault::NotIterable(iterable.ty)),
            _ => self.decls.types.meet(&elements),
        }
    }
}
