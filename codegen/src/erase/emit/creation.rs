//! `new`, `this(…)` and `super(…)`.
//!
//! Invariant: a constructor has no hidden parameters. Its caller stores the outer instance and the
//! captures of the constructor's class first, so the arguments of `super(…)` can already use them.

use jl5_lang::ast::{self, Modifier};
use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::MethodId;
use jl5_typeck::tree::{Expr, Invocation, New, StmtKind};

use super::Emitter;
use super::call::Arguments;
use super::null_checks::Use;
use crate::erase::dispatch::Callee;
use crate::erase::{Context, EraseError};
use crate::ir::{Op, Value};

impl Emitter<'_, '_> {
    pub(super) fn create(&mut self, new: &New, whole: &Expr) -> Value {
        let class = self.cx.class(new.class);
        self.cx.instantiate(class);
        self.initialize(class);
        let outer = new.outer.as_ref().map(|outer| self.outer_instance(outer));
        let args = self.arguments(&new.invocation, Some(whole.ty));
        let object = self.value(Op::New(class));
        if let Some((field, ordinal)) = new.constant {
            self.name_enum_constant(object, field, ordinal);
        }
        self.store_captures(object, new.class, outer);
        // A stack trace keeps the line that the arguments left.
        self.span = new.invocation.name_span;
        self.construct(object, new.invocation.method, args);
        object
    }

    pub(super) fn constructor_call(&mut self, is_super: bool, outer: Option<&Expr>, invocation: &Invocation) {
        let this = self.this();
        let outer = outer.map(|outer| self.outer_instance(outer));
        let site = self.cx.source.types.declared_type(self.class);
        let args = self.arguments(invocation, Some(site));
        if is_super {
            self.store_captures(this, self.cx.source.method(invocation.method).owner, outer);
        }
        self.at(invocation.name_span);
        self.construct(this, invocation.method, args);
        if is_super && self.cx.has_instance_initializers(self.class) {
            let initializers = self.cx.source.initializers(self.class);
            match initializers.has_errors {
                true => self.cx.fail(EraseError::Unchecked),
                false => self.stmts(&initializers.instance),
            }
        }
    }

    fn outer_instance(&mut self, source: &Expr) -> Value {
        let outer = self.subject(source);
        self.null_check(outer, source, Use::Unexplained);
        outer
    }

    fn store_captures(&mut self, object: Value, class: ClassId, outer: Option<Value>) {
        for &(capture, field) in self.cx.capture_fields(class).iter() {
            let value = outer.unwrap_or_else(|| self.read(capture));
            let value = self.coerce(value, self.cx.ir.fields[field].ty);
            self.emit(Op::SetField { object, field, value });
        }
    }

    pub(super) fn construct(&mut self, object: Value, constructor: MethodId, mut args: Arguments) {
        if !self.cx.is_idle(constructor) {
            args.insert(0, object);
            let function = self.cx.function(constructor);
            self.invoke(Callee::Direct(function), &args);
        }
    }
}

impl Context<'_> {
    /// Judged by syntax, so that a library class's static initialisers need not be checked to tell.
    fn has_instance_initializers(&self, class: ClassId) -> bool {
        self.source.class(class).written_members().iter().any(|member| match member {
            ast::Member::Field(field) => field.init.is_some() && !field.modifiers.has(Modifier::Static),
            ast::Member::Initializer(initializer) => !initializer.is_static,
            _ => false,
        })
    }

    /// Whether the constructor does nothing at all. Each call that is left out saves compiling a function.
    fn is_idle(&mut self, constructor: MethodId) -> bool {
        let symbol = self.source.method(constructor);
        let owner = symbol.owner;
        if owner == ClassId::OBJECT || symbol.arity > 0 {
            return owner == ClassId::OBJECT;
        }
        if let Some(&known) = self.tables.idle_constructors.get(&constructor) {
            return known;
        }
        let is_idle = !self.lacks_method(constructor)
            && !self.has_instance_initializers(owner)
            && self.checked_body(constructor).is_some_and(|body| match &body.stmts[..] {
                [only] if let StmtKind::ConstructorCall { is_super: true, invocation, .. } = &only.kind => {
                    let parent = self.source.method(invocation.method).owner;
                    self.capture_fields(parent).is_empty() && self.is_idle(invocation.method)
                }
                _ => false,
            });
        self.tables.idle_constructors.insert(constructor, is_idle);
        is_idle
    }
}
