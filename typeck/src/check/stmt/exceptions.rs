//! `throw`, `try`, resources and `catch` clauses. Which exceptions can occur is for flow analysis.

use crate::calculus::{Name, Type, TypeId, TypeList};
use crate::check::call::{Receiver, Site};
use crate::check::poly::Target;
use crate::symbols::LocalKind;
use crate::tree::{Catch, Expr, ExprKind, Resource, StmtKind, Try};
use crate::{Known, Program};
use jl5_lang::ast::{self, TypeKind};
use jl5_lang::{Code, Diagnostic, Span};

impl Program {
    pub(super) fn throw_statement(&mut self, value: &ast::Expr) -> StmtKind {
        let (value, throwable) = (self.value(value), self.known_type(Known::Throwable));
        StmtKind::Throw(self.coerce(value, Target::of(throwable)))
    }

    pub(super) fn try_statement(&mut self, written: &ast::Try) -> StmtKind {
        let (resources, body) = self.in_scope(|program| {
            (
                written.resources.iter().map(|resource| program.resource(resource)).collect(),
                program.block(&written.body),
            )
        });
        let catches = written.catches.iter().map(|catch| self.in_scope(|program| program.catch(catch))).collect();
        let finally = written.finally.as_ref().map(|finally| self.block(finally));
        StmtKind::Try(Box::new(Try { resources, body, catches, finally }))
    }

    fn resource(&mut self, written: &ast::Resource) -> Resource {
        let (local, init, span) = match written {
            ast::Resource::Declared(variable) => {
                let (local, init) = self.local_variable(variable, LocalKind::Resource);
                (local, init.unwrap_or(Expr::error(variable.name.span)), variable.name.span)
            }
            ast::Resource::Existing(expr) => {
                let init = self.value(expr);
                if !matches!(
                    init.kind,
                    ExprKind::Local(_) | ExprKind::Field { .. } | ExprKind::This(_) | ExprKind::Error
                ) {
                    self.report(Diagnostic::new(
                        Code::BadOperand,
                        expr.span,
                        "a resource has to be declared here, or be a variable",
                    ));
                }
                (self.hidden_local(init.ty, expr.span), init, expr.span)
            }
        };
        let closeable = self.known_type(Known::AutoCloseable);
        let value = self.coerce(self.read_local(local, span), Target::of(closeable));
        if value.ty == TypeId::ERROR {
            return Resource { local, init, close: value };
        }
        let site = Site { span, name_span: span, type_args: TypeList::new(), args: Vec::new() };
        let close = self.call_member(Receiver::Value(value), &Name::new_static("close"), site);
        Resource { local, init, close: self.settle(close, None) }
    }

    fn catch(&mut self, written: &ast::Catch) -> Catch {
        let param = &written.param;
        let (alternatives, kind) = match &param.ty.kind {
            TypeKind::Union(members) => (&members[..], LocalKind::MultiCatch),
            _ => (std::slice::from_ref(&param.ty), LocalKind::Catch),
        };
        let types: Vec<(TypeId, Span)> = alternatives.iter().map(|one| (self.caught_type(one), one.span)).collect();
        for (index, &(narrow, span)) in types.iter().enumerate() {
            let covers = |&(other, &(wide, _)): &(usize, &(TypeId, Span))| {
                other != index
                    && (wide != narrow || other < index)
                    && ![wide, narrow].contains(&TypeId::ERROR)
                    && self.types.is_subtype(narrow, wide)
            };
            if let Some((_, &(wide, place))) = types.iter().enumerate().find(covers) {
                let message = format!("`{}` is caught by `{}` already", self.spell(narrow), self.spell(wide));
                self.report(
                    Diagnostic::new(Code::Duplicate, span, message)
                        .label(place, "this covers it")
                        .help("remove the narrower alternative"),
                );
            }
        }
        let ty = self.types.least_upper_bound(&types.iter().map(|&(ty, _)| ty).collect::<TypeList>());
        let local = self.declare_local(&param.name, &param.modifiers, ty, kind);
        Catch { types, local, body: self.block(&written.body), span: param.ty.span.to(param.name.span) }
    }

    fn caught_type(&mut self, written: &ast::Type) -> TypeId {
        let (ty, throwable) = (self.resolve_value_type(written, &self.env.clone()), self.known_type(Known::Throwable));
        if !self.types.is_reifiable(ty) || self.types.kind(ty) == Type::Null {
            let message = format!("`{}` cannot be caught, since it is not a class at run time", self.spell(ty));
            return self.refuse_type(Diagnostic::new(Code::NotReifiable, written.span, message));
        }
        if !self.types.is_subtype(ty, throwable) {
            let message = format!("`{}` is not a `Throwable`, so it cannot be caught", self.spell(ty));
            return self.refuse_type(Diagnostic::new(Code::Mismatch, written.span, message));
        }
        ty
    }
}
