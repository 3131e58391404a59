//! `while`, `for`, `do` and for-each.

use super::shape::has_break;
use crate::calculus::{TypeId, TypeList};
use crate::check::JumpKind;
use crate::check::poly::Target;
use crate::symbols::LocalKind;
use crate::tree::{Expr, ExprKind, ForEach, Loop, StmtKind};
use crate::{Known, Program};
use jl5_lang::ast::{self, TypeKind};

impl Program {
    pub(super) fn plain_loop(
        &mut self,
        init: &[ast::Stmt],
        condition: Option<&ast::Expr>,
        update: &[ast::Expr],
        body: &ast::Stmt,
    ) -> StmtKind {
        let checked = self.in_scope(|program| {
            let mut checked_init = Vec::new();
            program.statements(init, &mut checked_init);
            let condition = condition.map(|condition| program.condition(condition));
            if let Some(condition) = &condition {
                program.assume(condition, true);
            }
            let update = update.iter().map(|step| program.expr(step)).collect();
            let ((id, body), _) =
                program.in_jump_target(JumpKind::Loop, |program, id| (id, program.substatement(body)));
            Loop { id, init: checked_init, condition, tests_first: true, update, body }
        });
        self.leave_loop(checked, body)
    }

    pub(super) fn do_loop(&mut self, body: &ast::Stmt, condition: &ast::Expr) -> StmtKind {
        let ((id, checked), _) = self.in_jump_target(JumpKind::Loop, |program, id| (id, program.substatement(body)));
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
            TypeKind::Var => self.types.without_captures(element),
            _ => self.resolve_value_type(&variable.ty, &self.env.clone()),
        };
        let element =
            self.coerce(Expr::new(ExprKind::Operand, element, iterable.span), Target::declared(ty, variable.ty.span));
        let local = self.declare_local(&variable.name, &variable.modifiers, ty, LocalKind::ForEach);
        let check_body =
            |program: &mut Program, id| ForEach { id, local, iterable, element, body: program.substatement(body) };
        StmtKind::ForEach(Box::new(self.in_jump_target(JumpKind::Loop, check_body).0))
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
        let (class, sites) = (self.known(Known::Iterable), self.types.member_types(iterable.ty));
        let found: TypeList = sites.iter().flat_map(|&site| self.types.instantiations(site, class)).collect();
        let elements: TypeList =
            found.iter().map(|&one| self.types.args(one).first().copied().unwrap_or(TypeId::OBJECT)).collect();
        match elements[..] {
            [only] => only,
            [] if sites
                .iter()
                .any(|&site| self.types.class_of(site).is_some_and(|class| self.class(class).is_broken)) =>
            {
                TypeId::ERROR
            }
            [] => {
                self.report_not_iterable(iterable.span, iterable.ty);
                TypeId::ERROR
            }
            _ => self.types.meet(&elements),
        }
    }
}
