//! Expressions: sends each form to its rule.

use super::Checker;
use super::names::Use;
use super::poly::Poly;
use crate::Known;
use crate::calculus::{Primitive, Type, TypeId};
use crate::fault::{ExprFault, Target};
use crate::tree::{Constant, Expr, ExprKind};
use jl5_lang::Span;
use jl5_lang::ast::{self, ExprKind as Written, Literal};

impl Checker<'_> {
    /// Checks an expression as far as is possible without its target.
    pub(super) fn poly(&mut self, expr: &ast::Expr) -> Poly {
        let span = expr.span;
        let checked = match &expr.kind {
            Written::Parenthesized(inner) => return self.poly(inner),
            Written::Call(call) => return self.call(call, span),
            Written::New(new) => return self.new_object(new, span),
            Written::Conditional { condition, then, otherwise } => {
                return self.conditional(condition, then, otherwise, span);
            }
            Written::Switch(switch) => return self.switch_expression(switch),
            Written::Lambda(lambda) => return self.lambda(lambda, span),
            Written::MethodRef(reference) => return self.method_reference(reference, span),
            Written::Literal(literal) => self.literal(literal, span),
            Written::Name(_) | Written::Field { .. } | Written::Index { .. } => {
                let variable = self.variable(expr, Use::Read);
                self.read(variable)
            }
            Written::This(qualifier) => self.this_expression(qualifier.as_deref(), span),
            Written::ClassLiteral(ty) => self.class_literal(ty, span),
            Written::NewArray { ty, lengths, init } => self.new_array(ty, lengths, init.as_deref(), span),
            Written::Unary { op, operand } => self.unary(*op, operand, span),
            Written::Binary { op, op_span, left, right } => self.binary(*op, *op_span, left, right, span),
            Written::Step { op, is_prefix, target } => self.step(*op, *is_prefix, target, span),
            Written::Assign { op: None, target, value } => self.assign(target, value, span),
            Written::Assign { op: Some(op), target, value } => self.compound_assign(*op, target, value, span),
            Written::Cast { ty, operand } => self.cast(ty, operand, span),
            Written::InstanceOf(test) => self.instance_of(test, span),
            Written::ArrayInit(_) => self.refuse_expr(span, ExprFault::ArrayInitWithoutType),
            Written::Super(_) | Written::Type(_) => self.refuse_expr(span, ExprFault::NotAValue),
            Written::Error => {
                self.leave_hole();
                Expr::error(span)
            }
        };
        self.note_type(&checked);
        Poly::Done(checked)
    }

    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Expr {
        self.check(expr, Target::of(TypeId::BOOLEAN))
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> Expr {
        let (constant, primitive) = match *literal {
            Literal::Null => return Expr::new(ExprKind::Null, TypeId::NULL, span),
            Literal::String(ref text) => {
                return Expr::new(
                    ExprKind::Constant(Constant::String(text.clone())),
                    self.decls.known_type(Known::String),
                    span,
                );
            }
            Literal::Boolean(value) => (Constant::Boolean(value), Primitive::Boolean),
            Literal::Char(value) => (Constant::Int(value.into()), Primitive::Char),
            Literal::Int(value) => (Constant::Int(value), Primitive::Int),
            Literal::Long(value) => (Constant::Long(value), Primitive::Long),
            Literal::Float(value) => (Constant::Float(value), Primitive::Float),
            Literal::Double(value) => (Constant::Double(value), Primitive::Double),
        };
        Expr::new(ExprKind::Constant(constant), TypeId::primitive(primitive), span)
    }

    fn class_literal(&mut self, written: &ast::Type, span: Span) -> Expr {
        let ty = self.erased_or_resolved(written);
        let mut element = ty;
        while let Type::Array(component) = self.decls.types.kind(element) {
            element = component;
        }
        match self.decls.types.kind(element) {
            Type::Error => Expr::error(span),
            Type::Raw(_) | Type::Primitive(_) | Type::Void | Type::Class(_, crate::calculus::List::EMPTY) => {
                let (class, arg) = (
                    self.decls.known(Known::Class),
                    if ty == TypeId::VOID { self.decls.known_type(Known::Void) } else { self.decls.boxed(ty) },
                );
                Expr::new(ExprKind::ClassLiteral(ty), self.decls.types.class(class, &[arg]), span)
            }
            _ => self.refuse_expr(span, ExprFault::NoClassLiteral(element)),
        }
    }

    /// A type in a place where a bare class name means the raw class, even if it is inner to a generic one.
    fn erased_or_resolved(&mut self, written: &ast::Type) -> TypeId {
        let env = self.env.clone();
        match &written.kind {
            ast::TypeKind::Named(segments) if segments.iter().all(|segment| segment.args.is_none()) => {
                match self.decls.lookup_type(&segments[0].name, &env) {
                    Some(crate::declare::TypeName::Var(var)) => self.decls.types.var(var),
                    _ => {
                        self.decls.resolve_class_name(written, &env).map_or(TypeId::ERROR, |class| self.raw_type(class))
                    }
                }
            }
            _ => self.decls.resolve_type(written, &env),
        }
    }
}
