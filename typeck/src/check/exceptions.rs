//! `throw`, `try`, resources and `catch` clauses. Which exceptions can occur is for flow analysis.

use super::Checker;
use super::call::Site;
use super::call_lookup::Receiver;
use crate::Known;
use crate::calculus::{Name, Type, TypeId, TypeList};
use crate::fault::{StmtFault, Target};
use crate::symbols::LocalKind;
use crate::tree::{Catch, Expr, ExprKind, Resource, StmtKind, Try};
use jl5_lang::Span;
use jl5_lang::ast::{self, TypeKind};

impl Checker<'_> {
    pub(super) fn throw_statement(&mut self, value: &ast::Expr) -> StmtKind {
        let (value, throwable) = (self.value(value), self.decls.known_type(Known::Throwable));
        StmtKind::Throw(self.coerce(value, Target::of(throwable)))
    }

    pub(super) fn try_statement(&mut self, written: &ast::Try) -> StmtKind {
        let (resources, body) = self.in_scope(|checker| {
            (
                written.resources.iter().map(|resource| checker.resource(resource)).collect(),
                checker.block(&written.body),
            )
        });
        let catches = written.catches.iter().map(|catch| self.in_scope(|checker| checker.catch(catch))).collect();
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
                    self.fault(expr.span, StmtFault::ResourceNotVariable);
                }
                (self.hidden_local(init.ty, expr.span), init, expr.span)
            }
        };
        let closeable = self.decls.known_type(Known::AutoCloseable);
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
                    && self.decls.types.is_subtype(narrow, wide)
            };
            if let Some((_, &(wide, place))) = types.iter().enumerate().find(covers) {
                self.fault(span, StmtFault::CaughtAlready { narrow, wide, place });
            }
        }
        let ty = self.decls.types.least_upper_bound(&types.iter().map(|&(ty, _)| ty).collect::<TypeList>());
        let local = self.declare_parameter(param, ty, kind);
        Catch { types, local, body: self.block(&written.body), span: param.ty.span.to(param.name.span) }
    }

    fn caught_type(&mut self, written: &ast::Type) -> TypeId {
        let (ty, throwable) =
            (self.decls.resolve_value_type(written, &self.env), self.decls.known_type(Known::Throwable));
        if !self.decls.types.is_reifiable(ty) || self.decls.types.kind(ty) == Type::Null {
            return self.refuse_type(written.span, StmtFault::NotCatchable(ty));
        }
        if !self.decls.types.is_subtype(ty, throwable) {
            return self.refuse_type(written.span, StmtFault::NotThrowable(ty));
        }
        ty
    }
}
