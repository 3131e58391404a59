//! Method calls.

use jl5_lang::Span;
use jl5_typeck::calculus::{ClassId, TypeId};
use jl5_typeck::symbols::{Access, MethodId};
use jl5_typeck::tree::{Call, Conversion, Dispatch, Expr, ExprKind, Invocation};

use super::Emitter;
use crate::jvm::class::Callee;
use crate::jvm::context::{Accessor, Shape};
use crate::jvm::limits;
use crate::jvm::pool::HandleKind;
use crate::plan;

/// How a call gets to its method.
#[derive(Clone, Copy)]
pub(super) enum Route {
    /// By naming it as a member of this class.
    Plain(HandleKind, ClassId),
    /// Like `Plain`, on a receiver of the current class.
    Protected(HandleKind, ClassId),
    Super,
    Accessor(ClassId, Accessor),
}

impl Emitter<'_, '_, '_> {
    /// `wanted` is the type that the result is cast to, or `void` if it is dropped.
    pub(super) fn call(&mut self, call: &Call, wanted: Option<TypeId>) {
        self.call_at(call, wanted, call.invocation.name_span);
    }

    /// A stack trace shows the call at `place`.
    pub(super) fn call_at(&mut self, call: &Call, wanted: Option<TypeId>, place: Span) {
        let (method, route) = self.nameable_route(call);
        let receiver = call.receiver.as_ref().filter(|_| call.dispatch != Dispatch::Static);
        match (receiver, route) {
            (None, _) => call.receiver.iter().for_each(|dropped| self.drop_qualifier(dropped)),
            (Some(receiver), Route::Plain(_, class) | Route::Accessor(class, _)) => self.receiver(receiver, class),
            (Some(receiver), Route::Protected(..) | Route::Super) => self.receiver(receiver, self.class),
        }
        if self.is_polymorphic(method) {
            return self.call_polymorphic(&call.invocation, wanted, place);
        }
        let shape = self.out.cx.shape(method);
        self.arguments(&call.invocation, &shape, receiver.map(|it| it.ty));
        self.at(place);
        let callee = match route {
            Route::Plain(kind, class) | Route::Protected(kind, class) => self.out.callee(kind, class, method),
            Route::Super => self.super_callee(method),
            Route::Accessor(host, accessor) => return self.call_accessor(host, accessor),
        };
        self.invoke(callee, receiver.iter().len() + shape.count(), shape.result);
    }

    /// The members of a union may share a method only through a hidden class. One that it overrides does as well.
    fn nameable_route(&mut self, call: &Call) -> (MethodId, Route) {
        let method = call.invocation.method;
        let route = self.route(call, method);
        let Route::Plain(_, class) = route else { return (method, route) };
        if self.out.cx.can_name_class(self.class, class) {
            return (method, route);
        }
        let cx = &mut *self.out.cx;
        let mut overridden = cx.source.overridden_methods(method).into_iter();
        let is_open = |&it: &MethodId| {
            cx.source.method(it).flags.access() == Access::Public
                && cx.can_name_class(self.class, cx.source.method(it).owner)
        };
        match overridden.find(is_open) {
            Some(other) => (other, self.route(call, other)),
            None => {
                self.refuse_hidden(class, call.invocation.name_span);
                (method, route)
            }
        }
    }

    pub(super) fn refuse_hidden(&mut self, class: ClassId, span: Span) {
        let error = limits::hidden_class(span, &self.out.cx.source.class(class).name);
        self.out.cx.report(error);
    }

    pub(super) fn route(&mut self, call: &Call, method: MethodId) -> Route {
        let cx = &mut *self.out.cx;
        let (owner, flags) = (cx.source.method(method).owner, cx.source.method(method).flags);
        let kind = if call.dispatch == Dispatch::Static { HandleKind::Static } else { HandleKind::Virtual };
        if flags.access() == Access::Private {
            return Route::Plain(kind, owner);
        }
        if let (Dispatch::Direct, Some(&Expr { kind: ExprKind::This(host), .. })) =
            (call.dispatch, call.receiver.as_ref())
        {
            return if host == self.class { Route::Super } else { Route::Accessor(host, Accessor::CallSuper(method)) };
        }
        let receiver = call.receiver.as_ref().map(|receiver| receiver.ty);
        let through = cx.qualifier(self.class, owner, &cx.source.method(method).name.clone(), receiver);
        match cx.privileged(self.class, owner, flags, receiver.filter(|_| kind != HandleKind::Static)) {
            None => Route::Plain(kind, through),
            Some(host) if host == self.class => Route::Protected(kind, through),
            Some(host) => Route::Accessor(host, Accessor::Call(method)),
        }
    }

    /// Pushes an object whose member is used, as an instance of `class`.
    pub(super) fn receiver(&mut self, receiver: &Expr, class: ClassId) {
        self.subject(receiver);
        let ty = self.out.cx.class_type(class);
        self.coerce(ty);
    }

    /// Evaluates what stands before the name of a static member.
    pub(super) fn drop_qualifier(&mut self, qualifier: &Expr) {
        self.subject(qualifier);
        self.code.pop();
    }

    /// The JVM wants a call of `super` to name a direct supertype.
    pub(super) fn super_callee(&mut self, method: MethodId) -> Callee {
        let source = &mut *self.out.cx.source;
        let (class, owner) = (source.class(self.class), source.method(method).owner);
        let mut parents: Vec<ClassId> = class.superclass.into_iter().chain(class.interfaces.iter().copied()).collect();
        parents.retain(|&parent| source.types.is_subclass(parent, owner));
        let exact =
            parents.iter().copied().find(|&it| parents.len() == 1 || source.implementation(it, method) == Some(method));
        self.out.callee(HandleKind::Special, exact.or(parents.first().copied()).unwrap_or(owner), method)
    }

    pub(super) fn call_accessor(&mut self, host: ClassId, accessor: Accessor) {
        let (name, shape) = (self.out.cx.request(host, accessor), self.out.cx.accessor_shape(host, accessor));
        let callee = self.out.callee_by_shape(HandleKind::Static, host, &name, &shape);
        self.invoke(callee, shape.count(), shape.result);
    }

    /// `site` is the type of which the method is a member.
    pub(super) fn arguments(&mut self, invocation: &Invocation, shape: &Shape, site: Option<TypeId>) {
        for (index, (arg, &param)) in invocation.args.iter().zip(&shape.declared).enumerate() {
            if let Some(elements) = packed(arg, invocation) {
                let ty = self.erase(arg.ty);
                let ty = self.out.cx.nameable(self.class, ty);
                let ty = if self.out.cx.is_below(ty, param) { ty } else { param };
                self.array_of(ty, elements);
                continue;
            }
            self.expr(arg);
            let own = self.erase(arg.ty);
            if own.is_reference() && !self.has_type(own) {
                let declared = self.out.cx.source.signature(invocation.method).params[index];
                if let Some(instance) = plan::argument_check(self.out.cx.source, declared, invocation, site) {
                    let instance = self.erase(instance);
                    let instance = self.out.cx.nameable(self.class, instance);
                    self.coerce_from(arg, instance);
                }
            }
            self.coerce_from(arg, param);
        }
    }

    /// Whether the descriptor of a call comes from its arguments (JLS §15.12.3).
    pub(super) fn is_polymorphic(&self, method: MethodId) -> bool {
        self.out.cx.source.method(method).is_polymorphic()
    }

    /// Such a call, if `expr` is one under the cast that precedes unboxing.
    pub(super) fn cast_polymorphic_call<'e>(&self, expr: &'e Expr) -> Option<&'e Call> {
        match &expr.kind {
            ExprKind::Convert { conversion: Conversion::Cast, operand } => self.cast_polymorphic_call(operand),
            ExprKind::Call(call) if self.is_polymorphic(call.invocation.method) => Some(call),
            _ => None,
        }
    }

    fn call_polymorphic(&mut self, invocation: &Invocation, wanted: Option<TypeId>, place: Span) {
        let declared = self.out.cx.shape(invocation.method).result;
        let mut shape = Shape::plain([], wanted.filter(|_| declared == TypeId::OBJECT).unwrap_or(declared));
        for mut arg in invocation.args.first().and_then(|arg| packed(arg, invocation)).unwrap_or(&invocation.args) {
            if let ExprKind::Convert { conversion: Conversion::Box, operand } = &arg.kind
                && operand.span == arg.span
            {
                arg = operand;
            }
            let ty = self.erase(arg.ty);
            self.expr_as(arg, ty);
            shape.declared.push(ty);
        }
        self.at(place);
        let (owner, name) =
            (self.out.cx.source.method(invocation.method).owner, self.out.method_name(invocation.method));
        self.out.check_parameters(&shape, 1);
        let callee = self.out.callee_by_shape(HandleKind::Virtual, owner, &name, &shape);
        self.invoke(callee, 1 + shape.count(), shape.result);
    }
}

/// The arguments that a call of variable arity has put into `arg`.
fn packed<'e>(arg: &'e Expr, invocation: &Invocation) -> Option<&'e [Expr]> {
    match &arg.kind {
        ExprKind::ArrayOf(elements) if arg.span == invocation.name_span => Some(elements),
        _ => None,
    }
}
