//! Patterns. Each becomes a condition that tests, takes apart and binds, so a back end needs to know no more.

use super::Checker;
use crate::calculus::{ClassId, Type, TypeId};
use crate::fault::{PatternFault, Unsound, ValueFault, Values};
use crate::symbols::{LocalId, LocalKind};
use crate::tree::{BinaryOp, Call, Dispatch, Expr, ExprKind, Invocation};
use jl5_lang::Span;
use jl5_lang::ast::{self, ClassKind, PatternKind, Tested, TypeKind};

/// A checked pattern.
pub(super) struct Match {
    pub test: Expr,
    pub values: Values,
}

/// Where a pattern stands, which decides what it does with `null`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    InstanceOf,
    Label,
    Component,
}

impl Checker<'_> {
    pub(super) fn instance_of(&mut self, written: &ast::InstanceOf, span: Span) -> Expr {
        let mut operand = self.value(&written.operand);
        if !operand.ty.is_reference() {
            operand = self.refuse_expr(operand.span, ValueFault::PrimitiveTested(operand.ty));
        }
        let test = match &written.tested {
            Tested::Pattern(pattern) => {
                self.in_scope(|checker| checker.pattern(operand, pattern, Position::InstanceOf)).test
            }
            Tested::Type(ty) => {
                let tested = self.decls.resolve_reference(ty, &self.env);
                self.check_test(&operand, tested, ty.span);
                type_test(operand, tested, None)
            }
        };
        Expr { span, ..test }
    }

    /// Declares the pattern's variables in the current scope.
    pub(super) fn pattern(&mut self, value: Expr, pattern: &ast::Pattern, position: Position) -> Match {
        self.frame.has_patterns = true;
        match &pattern.kind {
            PatternKind::Any => {
                let values = Values::Instances(self.decls.types.without_captures(value.ty));
                Match { test: bind(self.hidden_local(value.ty, pattern.span), value), values }
            }
            PatternKind::Binding(variable) => self.type_pattern(value, variable, position),
            PatternKind::Record { ty, components } => self.record_pattern(value, ty, components, pattern.span),
        }
    }

    fn type_pattern(&mut self, value: Expr, variable: &ast::Param, position: Position) -> Match {
        let written = &variable.ty;
        let ty = match (&written.kind, position) {
            (TypeKind::Var, Position::Component) => self.decls.types.without_captures(value.ty),
            (TypeKind::Var, _) => self.refuse_type(written.span, PatternFault::VarOutsideRecord),
            (_, Position::InstanceOf) => self.decls.resolve_reference(written, &self.env),
            _ => self.decls.resolve_value_type(written, &self.env),
        };
        if ty.is_reference() && value.ty.is_reference() {
            self.check_test(&value, ty, written.span);
        } else if ty != value.ty && ty != TypeId::ERROR && value.ty != TypeId::ERROR {
            self.fault(written.span, PatternFault::Primitive { found: value.ty, written: ty });
        }
        let local = self.declare_parameter(variable, ty, LocalKind::Binding);
        let takes_all = position != Position::InstanceOf && self.decls.always_passes_test(value.ty, ty);
        let test = if takes_all { bind(local, value) } else { type_test(value, ty, Some(local)) };
        Match { test, values: Values::Instances(ty) }
    }

    fn record_pattern(&mut self, value: Expr, written: &ast::Type, components: &[ast::Pattern], span: Span) -> Match {
        let record = self.record_type(&value, written).filter(|&(class, _)| {
            let is_fitting = self.decls.component_names(class).len() == components.len();
            if !is_fitting {
                self.fault(span, PatternFault::ComponentCount { record: class, given: components.len() });
            }
            is_fitting
        });
        let tested = record.map_or(TypeId::ERROR, |(class, _)| self.decls.types.raw(class));
        let whole = self.hidden_local(tested, span);
        let (mut test, mut parts) = (type_test(value, tested, Some(whole)), Vec::new());
        for (index, component) in components.iter().enumerate() {
            let read = record.and_then(|record| self.read_component(whole, record, index, component.span));
            let part = self.pattern(read.unwrap_or(Expr::error(component.span)), component, Position::Component);
            test = both(test, part.test);
            parts.push(part.values);
        }
        Match { test, values: Values::Records(tested, parts) }
    }

    /// The record's class, and the type that `value` has if it is one. Nothing after an error.
    fn record_type(&mut self, value: &Expr, written: &ast::Type) -> Option<(ClassId, TypeId)> {
        let ty = match written.kind {
            TypeKind::Var => self.refuse_type(written.span, PatternFault::VarOutsideRecord),
            _ => self.decls.resolve_value_type(written, &self.env),
        };
        let class = self.decls.types.class_of(ty).filter(|&class| self.decls.class(class).kind == ClassKind::Record);
        let Some(class) = class else {
            if ty != TypeId::ERROR {
                self.fault(written.span, PatternFault::NotARecord(ty));
            }
            return None;
        };
        if !value.ty.is_reference() {
            self.fault(written.span, PatternFault::Primitive { found: value.ty, written: ty });
            return None;
        }
        let found = self.check_test(value, ty, written.span);
        let is_inferred = matches!(self.decls.types.kind(ty), Type::Raw(_));
        Some((class, if is_inferred { self.decls.narrowed_to(found, class) } else { ty }))
    }

    fn read_component(
        &mut self,
        whole: LocalId,
        (class, ty): (ClassId, TypeId),
        index: usize,
        span: Span,
    ) -> Option<Expr> {
        let (members, name) = (self.decls.members(class), &self.decls.component_names(class)[index]);
        let method =
            members.methods_named(name).iter().copied().find(|&method| self.decls.method(method).arity == 0)?;
        let invocation =
            Invocation { method, type_args: Vec::new(), args: Vec::new(), throws: Vec::new(), name_span: span };
        let receiver = Some(self.read_local(whole, span));
        let call = Call { receiver, dispatch: Dispatch::Virtual, invocation, declared_throws: Vec::new() };
        let component = self.decls.component_in(ty, class, index);
        Some(Expr::new(ExprKind::Component(Box::new(call)), component, span))
    }

    /// Refuses a test that can never succeed, or that proves less than it says. Gives the type that is tested.
    fn check_test(&mut self, value: &Expr, tested: TypeId, written: Span) -> TypeId {
        if self.decls.types.has_error(value.ty) || self.decls.types.has_error(tested) {
            self.leave_hole();
            return value.ty;
        }
        let Some(found) = self.overlapping_view(value.ty, tested) else {
            return self.refuse_type(value.span, ValueFault::ImpossibleTest { found: value.ty, wanted: tested });
        };
        if self.decls.is_checked_cast(found, tested) {
            return found;
        }
        if !self.is_java() || !self.proves_own_arguments(found, tested) {
            self.fault(value.span, ValueFault::Untestable { found, tested, written });
        } else if !self.env.is_quiet {
            self.fault(written, Unsound::OuterArguments(tested));
        }
        found
    }

    /// Whether the test proves all of an inner class's type but the arguments of its outer class, which javac takes on trust.
    fn proves_own_arguments(&mut self, found: TypeId, tested: TypeId) -> bool {
        let Type::Class(class, _) = self.decls.types.kind(tested) else { return false };
        let (mut args, own) = (self.decls.types.args(tested), self.decls.types.own_params(class).len());
        args.iter_mut().rev().skip(own).for_each(|outer| *outer = TypeId::UNBOUNDED);
        let loose = self.decls.types.class(class, &args);
        own > 0 && !self.decls.types.is_reifiable(found) && self.decls.is_checked_cast(found, loose)
    }

    /// `found`, if it can be a `tested`. Java infers a common supertype for a union, and has a switch cover all of
    /// that, so in a `.java` file it is enough that this can be.
    pub(super) fn overlapping_view(&mut self, found: TypeId, tested: TypeId) -> Option<TypeId> {
        if self.decls.can_overlap(found, tested) || self.is_demanded_case(found, tested) {
            return Some(found);
        }
        let members = self.decls.types.alternatives(found);
        if members.len() < 2 || !self.decls.unit(self.env.unit).is_java {
            return None;
        }
        let joined = self.decls.types.join_all(&members);
        // The join's wildcards have lower bounds, which Java's lack.
        let classes = self.decls.testable_supertype(joined);
        self.decls.can_overlap(classes, tested).then_some(joined)
    }

    /// Whether a switch on `found` has to cover the class `tested`, which it can be only by way of the null type.
    fn is_demanded_case(&mut self, found: TypeId, tested: TypeId) -> bool {
        let Some((parent, child)) = self.decls.types.class_of(found).zip(self.decls.types.class_of(tested)) else {
            return false;
        };
        self.decls.class(parent).flags.has(ast::Modifier::Sealed)
            && self.decls.types.is_reifiable(tested)
            && self.decls.types.is_subclass(child, parent)
            && self.decls.can_instantiate_as(child, found)
    }
}

pub(super) fn type_test(value: Expr, tested: TypeId, binding: Option<LocalId>) -> Expr {
    let span = value.span;
    Expr::new(ExprKind::InstanceOf { operand: Box::new(value), tested, binding }, TypeId::BOOLEAN, span)
}

pub(super) fn bind(local: LocalId, value: Expr) -> Expr {
    let span = value.span;
    Expr::new(ExprKind::Bind { local, value: Box::new(value) }, TypeId::BOOLEAN, span)
}

pub(super) fn both(left: Expr, right: Expr) -> Expr {
    let span = left.span.to(right.span);
    Expr::new(
        ExprKind::Binary { op: BinaryOp::And, left: Box::new(left), right: Box::new(right) },
        TypeId::BOOLEAN,
        span,
    )
}
