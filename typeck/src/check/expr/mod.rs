//! Expressions: sends each form to its rule.

mod arrays;
mod assign;
mod members;
mod names;
mod operators;

pub(super) use names::Meaning;

use super::poly::{Poly, Target};
use crate::calculus::{Primitive, Type, TypeId};
use crate::tree::{Constant, Expr, ExprKind};
use crate::{Known, Program};
use jl5_lang::ast::{self, ExprKind as Written, Literal};
use jl5_lang::{Code, Diagnostic, Span};

impl Program {
    /// Checks an expression as far as is possible without its target.
    pub(super) fn poly(&mut self, expr: &ast::Expr) -> Poly {
        let span = expr.span;
        Poly::Done(match &expr.kind {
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
                let variable = self.variable(expr, false);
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
            Written::ArrayInit(_) => self.refuse_expr(
                Diagnostic::new(Code::CannotInferVar, span, "an array initialiser needs a declared array type")
                    .help("write `new` and the type before it"),
            ),
            Written::Super(_) | Written::Type(_) => {
                self.refuse_expr(Diagnostic::new(Code::Syntax, span, "this is not a value"))
            }
            Written::Error => Expr::error(span),
        })
    }

    pub(super) fn condition(&mut self, expr: &ast::Expr) -> Expr {
        self.check(expr, Target::of(TypeId::BOOLEAN))
    }

    pub(super) fn refuse_expr(&mut self, diagnostic: Diagnostic) -> Expr {
        let span = diagnostic.primary.span;
        self.report(diagnostic);
        Expr::error(span)
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> Expr {
        let (constant, primitive) = match *literal {
            Literal::Null => return Expr::new(ExprKind::Null, TypeId::NULL, span),
            Literal::String(ref text) => {
                return Expr::new(
                    ExprKind::Constant(Constant::String(text.clone())),
                    self.known_type(Known::String),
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
        while let Type::Array(component) = self.types.kind(element) {
            element = component;
        }
        match self.types.kind(element) {
            Type::Error => Expr::error(span),
            Type::Raw(_) | Type::Primitive(_) | Type::Void | Type::Class(_, crate::calculus::List::EMPTY) => {
                let (class, arg) = (
                    self.known(Known::Class),
                    if ty == TypeId::VOID { self.known_type(Known::Void) } else { self.boxed(ty) },
                );
                Expr::new(ExprKind::ClassLiteral(ty), self.types.class(class, &[arg]), span)
            }
            _ => self.refuse_expr(
                Diagnostic::new(
                    Code::NotReifiable,
                    span,
                    format!("`{}` has no class of its own at run time", self.spell(element)),
                )
                .help("pass a `Class` object as an argument instead"),
            ),
        }
    }

    /// A type in a place where a bare class name means the raw class, even if it is inner to a generic one.
    fn erased_or_resolved(&mut self, written: &ast::Type) -> TypeId {
        let env = self.env.clone();
        match &written.kind {
            ast::TypeKind::Named(segments) if segments.iter().all(|segment| segment.args.is_none()) => {
                match self.lookup_type(&segments[0].name, &env) {
                    Some(crate::resolve::TypeName::Var(var)) => self.types.var(var),
                    _ => self.resolve_class_name(written, &env).map_or(TypeId::ERROR, |class| self.raw_type(class)),
                }
            }
            _ => self.resolve_type(written, &env),
        }
    }
}
