//! Conditional and switch expressions: one of several results, each of which gets the target.

use super::Checker;
use super::jumps::fill_results;
use super::poly::Poly;
use crate::calculus::{Primitive, System, Type, TypeId, java5};
use crate::fault::Target;
use crate::tree::{Constant, Conversion, Expr, ExprKind, Node, Switch};
use jl5_lang::{Span, ast};

pub(super) struct Choice {
    pub results: Vec<Poly>,
    pub(super) shape: Shape,
    pub span: Span,
}

pub(super) enum Shape {
    /// Holds the condition.
    Conditional(Expr),
    /// Its `yield` statements have placeholders for the results.
    Switch(Box<Switch>),
}

impl Choice {
    pub(super) fn build(self, ty: TypeId, each: impl FnMut(Poly) -> Expr) -> Expr {
        self.shape.build(self.results.into_iter().map(each).collect(), ty, self.span)
    }
}

impl Shape {
    /// Everything but the results.
    pub(super) fn nodes(&self) -> Vec<Node<'_>> {
        match self {
            Shape::Conditional(condition) => vec![Node::Expr(condition)],
            Shape::Switch(switch) => {
                let stmts = switch.cases.iter().flat_map(|case| &case.body).map(Node::Stmt);
                let exprs = switch.cases.iter().flat_map(|case| case.conditions()).chain([&switch.selector]);
                stmts.chain(exprs.map(Node::Expr)).collect()
            }
        }
    }

    fn build(self, mut results: Vec<Expr>, ty: TypeId, span: Span) -> Expr {
        let kind = match self {
            Shape::Switch(mut switch) => {
                switch.cases.iter_mut().for_each(|case| fill_results(&mut case.body, &mut results));
                ExprKind::Switch(switch)
            }
            Shape::Conditional(condition) => match (results.pop(), results.pop()) {
                (Some(otherwise), Some(then)) => match (condition.constant(), then.constant(), otherwise.constant()) {
                    (Some(&Constant::Boolean(holds)), Some(yes), Some(no)) => {
                        ExprKind::Constant(if holds { yes } else { no }.clone())
                    }
                    _ => ExprKind::Conditional {
                        condition: Box::new(condition),
                        then: Box::new(then),
                        otherwise: Box::new(otherwise),
                    },
                },
                _ => ExprKind::Error,
            },
        };
        Expr::new(kind, ty, span)
    }
}

impl Checker<'_> {
    pub(super) fn conditional(
        &mut self,
        condition: &ast::Expr,
        then: &ast::Expr,
        otherwise: &ast::Expr,
        span: Span,
    ) -> Poly {
        let condition = self.condition(condition);
        let branches = [(then, true), (otherwise, false)];
        let results = branches.map(|(branch, holds)| self.assuming(&condition, holds, |checker| checker.poly(branch)));
        let is_string_constant =
            |result: &Poly| matches!(result, Poly::Done(expr) if matches!(expr.constant(), Some(Constant::String(_))));
        let stands_alone = self.is_java5_conditional(&results, span)
            || results.iter().all(|result| self.is_primitive_like(result))
            || results.iter().all(is_string_constant);
        let choice = Choice { results: results.into(), shape: Shape::Conditional(condition), span };
        if stands_alone { Poly::Done(self.settle_choice(choice, None)) } else { Poly::Choice(Box::new(choice)) }
    }

    /// With a target, each result is checked against it. Without, the type comes from the results.
    pub(super) fn settle_choice(&mut self, choice: Choice, target: Option<Target>) -> Expr {
        if let Some(target) = target {
            return choice.build(target.ty, |result| self.settle(result, Some(target)));
        }
        let settle = |result| {
            let result = self.settle(result, None);
            self.require_value(result)
        };
        let results: Vec<Expr> = choice.results.into_iter().map(settle).collect();
        let ty = self.common_type(&results, &choice.shape);
        let results = results.into_iter().map(|result| self.coerce(result, Target::of(ty))).collect();
        choice.shape.build(results, self.capture_at(choice.span, ty), choice.span)
    }

    /// `c ? 1 : null` as a `Byte`, `Short` or `Character`, to which its constant narrows.
    pub(super) fn narrowed_beside_null(&mut self, expr: &Expr, wanted: TypeId) -> Option<Expr> {
        let ExprKind::Conditional { condition, then, otherwise } = &expr.kind else { return None };
        let mut narrow = |result: &Expr| match &result.kind {
            _ if result.ty == TypeId::NULL => Some(result.clone()),
            ExprKind::Convert { conversion: Conversion::Box, operand } if wanted.is_reference() => {
                self.narrowed_constant(operand, wanted).map(|_| self.coerce(Expr::clone(operand), Target::of(wanted)))
            }
            _ => None,
        };
        Some(Shape::Conditional(Expr::clone(condition)).build(
            vec![narrow(then)?, narrow(otherwise)?],
            wanted,
            expr.span,
        ))
    }

    /// Whether this operand lets a conditional be numeric or boolean, whatever its target.
    fn is_primitive_like(&self, poly: &Poly) -> bool {
        match poly {
            Poly::Done(expr) => expr.ty == TypeId::NULL || self.decls.unboxed(expr.ty).is_some(),
            // `Optional<Integer>.orElse` gives an `Integer` in Java, and widening it must not change that.
            Poly::Call(call) => match self.decls.types.kind(call.instance.result) {
                Type::Unknown(unknown)
                    if self.decls.types.lower(self.unknowns.solver.param(unknown)) != TypeId::NULL =>
                {
                    let lowers = self.unknowns.solver.bounds(unknown, crate::calculus::Side::Lower);
                    lowers
                        .iter()
                        .map(|bound| self.decls.unboxed(bound.ty))
                        .reduce(|a, b| a.filter(|_| a == b))
                        .flatten()
                        .is_some()
                }
                _ => false,
            },
            Poly::Choice(_) | Poly::Function(_) => false,
        }
    }

    fn common_type(&mut self, results: &[Expr], shape: &Shape) -> TypeId {
        let Some(first) = results.first() else { return TypeId::ERROR };
        if results.iter().all(|result| result.ty == first.ty) {
            return first.ty;
        }
        if let Some(primitive) = self.common_primitive(results) {
            return TypeId::primitive(primitive);
        }
        let boxed: Vec<TypeId> = results.iter().map(|result| self.decls.boxed(result.ty)).collect();
        match (shape, self.decls.types.system) {
            (Shape::Conditional(_), System::Java5) => java5::lub(&mut self.decls.types, &boxed),
            _ => self.decls.types.least_upper_bound(&boxed),
        }
    }

    /// The narrowest primitive that holds every result, where an `int` constant counts by its value.
    fn common_primitive(&mut self, results: &[Expr]) -> Option<Primitive> {
        let primitives: Vec<Primitive> =
            results.iter().map(|result| self.decls.unboxed(result.ty)).collect::<Option<_>>()?;
        let mut candidates = primitives.clone();
        candidates.sort();
        candidates.push(Primitive::Int);
        candidates.dedup();
        candidates.into_iter().find(|&candidate| {
            results.iter().zip(&primitives).all(|(result, &primitive)| {
                primitive.widens_to(candidate)
                    || (result.ty == TypeId::INT
                        && self.narrowed_constant(result, TypeId::primitive(candidate)).is_some())
            })
        })
    }
}
