//! What is particular to lambdas: their parameters, and the shape of their bodies.

use super::Checker;
use super::function::{CheckedBody, Form, Function};
use super::poly::Poly;
use super::shape::for_each_return;
use crate::calculus::TypeId;
use crate::declare::FunctionType;
use crate::fault::{Failure, FunctionFault, Origin, Role};
use crate::symbols::LocalKind;
use jl5_lang::Span;
use jl5_lang::ast::{self, ExprKind, LambdaBody, LambdaParam, TypeKind};
use std::sync::Arc;

pub(super) struct WrittenLambda {
    pub decl: Arc<ast::Lambda>,
    /// The types of the parameters, if they are written or there are none.
    pub declared: Option<Vec<TypeId>>,
    /// Where the body gives a value that a `void` method could not drop.
    gives_value: Option<Span>,
    /// Where the body ends without a value.
    gives_nothing: Option<Span>,
}

impl Checker<'_> {
    pub(super) fn lambda(&mut self, decl: &Arc<ast::Lambda>, span: Span) -> Poly {
        let env = self.env.clone();
        let declared = decl.params.iter().map(|param| match param {
            LambdaParam::Typed(param) if !matches!(param.ty.kind, TypeKind::Var) => {
                Some(self.decls.resolve_value_type(&param.ty, &env))
            }
            _ => None,
        });
        let mut lambda =
            WrittenLambda { decl: decl.clone(), declared: declared.collect(), gives_value: None, gives_nothing: None };
        match &decl.body {
            LambdaBody::Expr(body) => {
                let is_statement = matches!(
                    body.kind,
                    ExprKind::Call(_) | ExprKind::New(_) | ExprKind::Assign { .. } | ExprKind::Step { .. }
                );
                lambda.gives_value = Some(body.span).filter(|_| !is_statement);
            }
            LambdaBody::Block(block) => {
                for_each_return(&block.stmts, &mut |value, span| {
                    if value.is_some() { &mut lambda.gives_value } else { &mut lambda.gives_nothing }
                        .get_or_insert(span);
                });
                // If some path gives a value, flow analysis has the better word for one that does not.
                if lambda.gives_value.is_none() && self.can_complete(&block.stmts) {
                    lambda.gives_nothing.get_or_insert(span);
                }
            }
        }
        self.note_scope(span.end);
        Function::pending(span, env, Form::Lambda(lambda))
    }

    /// All that can be asked of a lambda without a look into its body.
    pub(super) fn constrain_lambda(
        &mut self,
        lambda: &WrittenLambda,
        span: Span,
        ty: &FunctionType,
        target: TypeId,
    ) -> Result<(), Failure> {
        if !ty.type_params.is_empty() {
            return Err((span, target, FunctionFault::GenericMethod).into());
        }
        if ty.params.len() != lambda.decl.params.len() {
            return Err((span, target, FunctionFault::Arity { wanted: ty.params.len() }).into());
        }
        match (ty.result, lambda.gives_value, lambda.gives_nothing) {
            (TypeId::ERROR, ..) => {}
            (TypeId::VOID, Some(span), _) => return Err((span, target, FunctionFault::ReturnsValue).into()),
            (TypeId::VOID, ..) | (_, _, None) => {}
            (wanted, _, Some(span)) => return Err((span, target, FunctionFault::ReturnsNothing { wanted }).into()),
        }
        let origin = Origin { span, role: Role::Parameter };
        for (&declared, &wanted) in lambda.declared.iter().flatten().zip(&ty.params) {
            self.unknowns.solver.equate(&mut self.decls.types, declared, wanted, origin).map_err(
                |conflict| match self.decls.types.is_proper(wanted) {
                    true => (span, target, FunctionFault::Parameter { declared, wanted }).into(),
                    false => Failure::from(conflict),
                },
            )?;
        }
        if lambda.declared.as_ref().is_some_and(|declared| !declared.is_empty()) && ty.interface != target {
            self.unknowns.solver.constrain(&mut self.decls.types, ty.interface, target, origin)?;
        }
        Ok(())
    }

    pub(super) fn lambda_body(&mut self, lambda: &WrittenLambda, types: &[TypeId]) -> CheckedBody {
        let declare = |(param, &ty): (&LambdaParam, _)| match param {
            LambdaParam::Bare(name) => {
                self.declare_local(name, &ast::Modifiers::default(), (ty, None), LocalKind::Parameter)
            }
            LambdaParam::Typed(param) => self.declare_parameter(param, ty, LocalKind::Parameter),
        };
        let mut body = CheckedBody {
            params: lambda.decl.params.iter().zip(types).map(declare).collect(),
            ..CheckedBody::default()
        };
        match &lambda.decl.body {
            LambdaBody::Expr(result) => {
                self.note_scope(result.span.start);
                body.results.push(self.result_poly(result));
                body.is_bare = true;
            }
            LambdaBody::Block(block) => body.stmts.push(self.block(block)),
        }
        body
    }
}
