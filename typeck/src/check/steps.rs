//! Turns a snippet's statements and result into methods that can be run one at a time.
//!
//! Invariant: a step sets at most one new variable, and does so last, so a step that throws defines nothing.

use super::{Batch, Checker, Returns};
use crate::calculus::{ClassId, TypeId};
use crate::declare::{PromptScope, drop_placement, suppresses_unchecked};
use crate::env::Entry;
use crate::fault::{StmtFault, Target};
use crate::symbols::{FieldId, Folding, LocalKind, MethodId};
use crate::tree::{Body, Call, Dispatch, Expr, ExprKind, Invocation, Stmt, StmtKind};
use jl5_lang::Span;
use jl5_lang::ast::{self, Modifier, TypeKind};

/// One statement, variable or result.
pub struct PromptStep {
    /// A static method of the host, without parameters.
    pub run: MethodId,
    pub shown: Option<Shown>,
}

/// The variable to show once a step has run.
pub struct Shown {
    pub variable: FieldId,
    /// Whether the step defines it; otherwise it only reads or assigns it.
    pub is_new: bool,
    /// Like the step's own method. It leaves the value's text in [`Shown::TEXT`].
    pub describe: MethodId,
}

impl Shown {
    /// The package, class and name of a static field of the library.
    pub const TEXT: (&str, &str, &str) = ("jl5.internal", "Prompt", "text");
}

impl Batch<'_> {
    pub fn statement_steps(&mut self, host: ClassId, stmt: &ast::Stmt, steps: &mut Vec<PromptStep>) {
        if let ast::StmtKind::Locals(variables) = &stmt.kind {
            return steps.extend(variables.iter().map(|variable| self.variable_step(host, variable)));
        }
        let run = self.step_method(host, stmt.span, |checker| {
            checker.unite_if_needed(|checker| {
                checker.frame.returns = Returns::AtPrompt;
                checker.statement(stmt);
            });
            let mut stmts = Vec::new();
            checker.statements(std::slice::from_ref(stmt), &mut stmts);
            stmts
        });
        steps.push(PromptStep { run, shown: None });
    }

    /// Gives the expression's type.
    pub fn result_step(
        &mut self,
        host: ClassId,
        expr: &ast::Expr,
        scope: &PromptScope,
        steps: &mut Vec<PromptStep>,
    ) -> TypeId {
        let (span, mut ty, mut shown) = (expr.span, TypeId::VOID, None);
        let run = self.step_method(host, span, |checker| {
            checker.unite_if_harmless(expr);
            let value = checker.expr(expr);
            ty = checker.decls.types.without_captures(value.ty);
            shown = checker.prompt_variable(host, expr).map(|variable| (variable, false));
            if ty == TypeId::VOID || shown.is_some() {
                return vec![Stmt { kind: StmtKind::Expr(value), span }];
            }
            let name = ast::Ident { name: scope.next_result_name(), span };
            let written = ast::Type::new(TypeKind::Var, span);
            let decl = ast::Variable { modifiers: ast::Modifiers::default(), ty: written, name, init: None };
            let field = checker.decls.add_variable(host, decl, ty);
            shown = Some((field, true));
            vec![Stmt { kind: StmtKind::InitField { field, value }, span }]
        });
        let shown = shown.map(|(variable, is_new)| self.show_variable(host, variable, is_new));
        steps.push(PromptStep { run, shown });
        ty
    }

    fn variable_step(&mut self, host: ClassId, written: &ast::Variable) -> PromptStep {
        let mut decl = written.clone();
        drop_placement(&mut decl.modifiers);
        if let Some(&(modifier, span)) =
            decl.modifiers.keywords.iter().find(|(modifier, _)| *modifier != Modifier::Final)
        {
            self.decls.fault(span, StmtFault::PromptModifier(modifier));
        }
        let (field, span) = (self.decls.add_variable(host, decl, TypeId::ERROR), written.name.span);
        let run = self.step_method(host, span, |checker| {
            checker.unite_if_needed(|checker| drop(checker.local_variable(written, LocalKind::Variable)));
            let value = checker.variable_value(host, field, written);
            value.map(|value| Stmt { kind: StmtKind::InitField { field, value }, span }).into_iter().collect()
        });
        self.decls.expose_variable(host, field);
        PromptStep { run, shown: Some(self.show_variable(host, field, true)) }
    }

    fn show_variable(&mut self, host: ClassId, variable: FieldId, is_new: bool) -> Shown {
        let (package, class, _) = Shown::TEXT;
        let class = self.decls.find_class(package, class).expect("the library serves the prompt");
        let (method, span) = (self.decls.members(class).methods_named("describe")[0], self.decls.field(variable).span);
        let describe = self.step_method(host, span, |checker| {
            let read = ExprKind::Field { target: None, field: variable, is_simple: false };
            let read = Expr::new(read, checker.decls.field_type(variable), span);
            let args = vec![checker.coerce(read, Target::of(TypeId::OBJECT))];
            let invocation = Invocation { method, type_args: Vec::new(), args, throws: Vec::new(), name_span: span };
            let call = ExprKind::Call(Box::new(Call {
                receiver: None,
                dispatch: Dispatch::Static,
                invocation,
                declared_throws: Vec::new(),
            }));
            vec![Stmt { kind: StmtKind::Expr(Expr::new(call, TypeId::VOID, span)), span }]
        });
        Shown { variable, is_new, describe }
    }

    /// A nameless method with the statements that `check` gives.
    fn step_method(
        &mut self,
        host: ClassId,
        span: Span,
        check: impl FnOnce(&mut Checker<'_>) -> Vec<Stmt>,
    ) -> MethodId {
        let (stmts, has_errors) = self.check_once(self.decls.class_env(host).with(Entry::Static), |checker| {
            checker.frame.returns = Returns::AtPrompt;
            checker.with_budget(span, check)
        });
        let method = self.decls.add_step(host, span);
        self.found.code.add_body(method, Body { params: Vec::new(), stmts, span, has_errors });
        method
    }
}

impl Checker<'_> {
    /// The prompt's variable that the expression only names, or whose new value it gives.
    fn prompt_variable(&mut self, host: ClassId, expr: &ast::Expr) -> Option<FieldId> {
        let named = match &expr.kind {
            ast::ExprKind::Assign { target, .. } | ast::ExprKind::Step { target, is_prefix: true, .. } => target,
            _ => expr,
        };
        if let ast::ExprKind::Name(name) = &named.kind { self.decls.members(host).field(&name.name) } else { None }
    }

    /// Checks the initialiser, and gives `field` its type and any constant value.
    fn variable_value(&mut self, host: ClassId, field: FieldId, written: &ast::Variable) -> Option<Expr> {
        self.env.is_quiet |= suppresses_unchecked(&written.modifiers);
        let (env, init) = (self.env.clone(), written.init.as_ref());
        self.decls.note_variable(&written.modifiers, &written.ty, crate::annotation::Target::Field, &env);
        let (ty, value) = if matches!(written.ty.kind, TypeKind::Var) {
            let value = init.map(|init| self.value(init));
            (self.inferred_type(&written.name, value.as_ref()), value)
        } else {
            let ty = self.decls.resolve_value_type(&written.ty, &env);
            self.decls.set_variable_type(field, ty);
            // A function may call itself by the new name; anything else means the variable that it replaces.
            if init.is_some_and(is_function) {
                self.decls.expose_variable(host, field);
            }
            (ty, init.map(|init| self.check(init, Target::declared(ty, written.ty.span))))
        };
        let is_constant = self.decls.field(field).flags.is_final() && self.decls.can_be_constant(ty);
        let constant = value.as_ref().and_then(Expr::constant).filter(|_| is_constant).cloned();
        self.decls.set_variable_type(field, ty);
        self.decls.set_folding(field, constant.map_or(Folding::NotConstant, Folding::Constant));
        value
    }
}

fn is_function(expr: &ast::Expr) -> bool {
    match &expr.kind {
        ast::ExprKind::New(new) => new.body.is_some(),
        kind => matches!(kind, ast::ExprKind::Lambda(_)),
    }
}
