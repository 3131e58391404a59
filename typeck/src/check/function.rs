//! Lambdas and method references.
//!
//! Invariant: a body is checked once, probes aside. If the parameter types are written that happens before any
//! overload is tried; otherwise after one is chosen, as soon as inference knows them.

use super::convert::Context;
use super::jumps::fill_results;
use super::lambda::WrittenLambda;
use super::poly::Poly;
use super::problem::Problem;
use super::reference::Reference;
use super::{Checker, Returns};
use crate::calculus::{Type, TypeId, UnknownId};
use crate::declare::FunctionType;
use crate::env::Env;
use crate::fault::{Failure, FunctionFault, FunctionKind, Origin, Role, Target, Unchecked};
use crate::flow;
use crate::symbols::LocalId;
use crate::tree::{Expr, ExprKind, Lambda, Node, Stmt, StmtKind};
use jl5_lang::Span;
use std::cell::RefCell;
use std::rc::Rc;

pub(super) struct Function {
    pub span: Span,
    env: Env,
    pub form: Rc<Form>,
    /// From the target that was tried last, which in the end is the chosen one.
    ty: RefCell<Option<FunctionType>>,
    pub body: RefCell<Option<CheckedBody>>,
}

pub(super) enum Form {
    Lambda(WrittenLambda),
    Reference(Box<Reference>),
}

/// A body whose results may still wait for their target.
#[derive(Default)]
pub(super) struct CheckedBody {
    pub params: Vec<LocalId>,
    pub stmts: Vec<Stmt>,
    pub results: Vec<Poly>,
    /// The body is one expression, which is the only result and has no statement yet.
    pub is_bare: bool,
}

/// A function that inference will come back to.
#[derive(Clone)]
pub(super) struct Waiting {
    function: Rc<Function>,
    /// Present while the target is only an unknown.
    target: Option<(TypeId, Origin)>,
    /// The unknowns that need values first.
    pub inputs: Vec<UnknownId>,
    /// The unknowns that its body can tell about.
    pub outputs: Vec<UnknownId>,
}

impl Waiting {
    /// Whether its functional interface is known, so that only its body is left to check.
    pub fn has_target(&self) -> bool {
        self.target.is_none()
    }

    /// One whose body can be checked without a trace in this one.
    pub fn copy(&self) -> Waiting {
        let Function { span, env, form, ty, .. } = &*self.function;
        let copy =
            Function { span: *span, env: env.clone(), form: form.clone(), ty: ty.clone(), body: RefCell::default() };
        Waiting { function: Rc::new(copy), ..self.clone() }
    }
}

impl Function {
    pub fn pending(span: Span, env: Env, form: Form) -> Poly {
        Poly::Function(Rc::new(Function {
            span,
            env,
            form: Rc::new(form),
            ty: RefCell::default(),
            body: RefCell::default(),
        }))
    }

    pub fn kind(&self) -> FunctionKind {
        if matches!(*self.form, Form::Lambda(_)) { FunctionKind::Lambda } else { FunctionKind::Reference }
    }
}

impl Checker<'_> {
    pub(super) fn prepare_function(&mut self, function: &Function) {
        if let Form::Lambda(WrittenLambda { declared: Some(params), .. }) = &*function.form {
            let body = self.check_function_body(function, params, None);
            body.results.iter().for_each(|result| self.prepare(result));
            function.body.replace(Some(body));
        }
    }

    pub(super) fn constrain_function(
        &mut self,
        function: &Rc<Function>,
        target: TypeId,
        origin: Origin,
        problem: &mut Problem,
    ) -> Result<(), Failure> {
        if let Type::Unknown(unknown) = self.decls.types.kind(target) {
            let target = Some((target, origin));
            problem.waiting.push(Waiting {
                function: function.clone(),
                target,
                inputs: vec![unknown],
                outputs: Vec::new(),
            });
            return Ok(());
        }
        function.ty.take();
        if target == TypeId::ERROR {
            return Ok(());
        }
        let fault = Failure::Function { span: function.span, target, fault: FunctionFault::NotFunctional };
        let declared = if let Form::Lambda(lambda) = &*function.form { lambda.declared.as_deref() } else { None };
        let ty = self.decls.function_type(target, declared).ok_or(fault)?;
        if self.decls.types.has_wildcards(target)
            && self.decls.types.is_proper(ty.interface)
            && self.decls.types.check_arguments(ty.interface).is_err()
        {
            return Err((function.span, target, FunctionFault::OutOfBounds(ty.interface)).into());
        }
        self.prefer_unchecked(&ty.throws);
        let needs_params = match &*function.form {
            Form::Lambda(lambda) => {
                self.constrain_lambda(lambda, function.span, &ty, target).map(|()| declared.is_none())?
            }
            Form::Reference(reference) => !self.constrain_reference(reference, function.span, &ty, target, problem)?,
        };
        if let Some(body) = &*function.body.borrow() {
            self.constrain_body(body, &ty, problem)?;
        } else if needs_params || matches!(*function.form, Form::Lambda(_)) {
            let unsolved = |types: &[TypeId]| {
                types.iter().flat_map(|&ty| self.unknowns.solver.unsolved_in(&self.decls.types, ty)).collect::<Vec<_>>()
            };
            let inputs = if needs_params { unsolved(&ty.params) } else { Vec::new() };
            let outputs = [unsolved(&[ty.result]), unsolved(&ty.throws)].concat();
            // A body that can tell inference nothing is left for last, when its parameters are best known.
            if !outputs.is_empty() {
                problem.waiting.push(Waiting { function: function.clone(), target: None, inputs, outputs });
            }
        }
        function.ty.replace(Some(ty));
        Ok(())
    }

    /// Goes on with a function whose inputs have values now.
    pub(super) fn resume_function(&mut self, waiting: &Waiting, problem: &mut Problem) -> Result<(), Failure> {
        let function = &waiting.function;
        if let Some((target, origin)) = waiting.target {
            let target = self.unknowns.solver.apply(&mut self.decls.types, target);
            return self.constrain_function(function, target, origin, problem);
        }
        let Some(ty) = self.current_type(function) else { return Ok(()) };
        let params = match &*function.form {
            Form::Lambda(WrittenLambda { declared: Some(params), .. }) => params,
            _ => &ty.params,
        };
        let result = Some(ty.result).filter(|&result| self.decls.types.is_proper(result));
        let body = self.check_function_body(function, params, result);
        let attempt = self.constrain_body(&body, &ty, problem);
        function.body.replace(Some(body));
        attempt
    }

    pub(super) fn finish_function(&mut self, function: &Function) -> Expr {
        let Some(ty) = self.current_type(function) else {
            self.discard_function(function);
            return Expr::error(function.span);
        };
        let mut body = function.body.take().unwrap_or_else(|| {
            let declared = if let Form::Lambda(lambda) = &*function.form { lambda.declared.as_ref() } else { None };
            self.check_function_body(function, declared.unwrap_or(&ty.params), Some(ty.result))
        });
        // Results belong to the lambda's own scope, as far as warnings go.
        let outer = std::mem::replace(&mut self.env, function.env.clone());
        let finish = |result| {
            if ty.result == TypeId::VOID {
                self.settle(result, None)
            } else {
                self.finish(result, Target::of(ty.result))
            }
        };
        let mut results: Vec<Expr> = body.results.into_iter().map(finish).collect();
        self.env = outer;
        match results.pop() {
            Some(value) if body.is_bare => body.stmts.push(result_statement(value, ty.result)),
            last => {
                results.extend(last);
                fill_results(&mut body.stmts, &mut results);
            }
        }
        let (is_method_ref, receiver) = match &*function.form {
            Form::Lambda(_) => (false, None),
            Form::Reference(reference) => (true, reference.bound.take()),
        };
        let FunctionType { interface, method, result, throws, .. } = ty;
        let parts = self.decls.types.conjuncts(interface);
        let outer = std::mem::replace(&mut self.env, function.env.clone());
        parts.iter().for_each(|&part| self.require_access_to(part, function.span));
        self.env = outer;
        if !function.env.is_quiet
            && let Some(downcast) = self.decls.false_downcast(&parts)
        {
            self.fault(function.span, Unchecked::Inheritance(downcast));
        }
        let lambda = Lambda { method, params: body.params, result, throws, body: body.stmts, is_method_ref, receiver };
        Expr::new(ExprKind::Lambda(Box::new(lambda)), interface, function.span)
    }

    pub(super) fn discard_function(&mut self, function: &Function) {
        let body = function.body.take().or_else(|| match &*function.form {
            Form::Lambda(lambda) => {
                let params = lambda.declared.clone().unwrap_or_else(|| vec![TypeId::ERROR; lambda.decl.params.len()]);
                Some(self.check_function_body(function, &params, None))
            }
            Form::Reference(_) => None,
        });
        self.discard_all(body.unwrap_or_default().results);
    }

    /// The function's type, with the values found so far put in.
    fn current_type(&mut self, function: &Function) -> Option<FunctionType> {
        let mut ty = function.ty.borrow().clone()?;
        for part in [&mut ty.interface, &mut ty.result].into_iter().chain(&mut ty.params).chain(&mut ty.throws) {
            *part = self.unknowns.solver.apply(&mut self.decls.types, *part);
        }
        Some(ty)
    }

    /// With `result`, checks each result against it at once; without, leaves them waiting.
    fn check_function_body(&mut self, function: &Function, params: &[TypeId], result: Option<TypeId>) -> CheckedBody {
        let returns = result.map_or(Returns::Collected(Vec::new()), |result| Returns::To(Target::of(result)));
        let (mut body, returns) = self.in_function(function.env.clone(), returns, |checker| {
            let mut body = match &*function.form {
                Form::Lambda(lambda) => checker.lambda_body(lambda, params),
                Form::Reference(reference) => checker.reference_body(reference, params, function.span),
            };
            if let Some(result) = result
                && let Some(value) = body.results.pop()
            {
                let value = checker.settle(value, Some(Target::of(result)).filter(|_| result != TypeId::VOID));
                body.stmts.push(result_statement(value, result));
            }
            body
        });
        if let Returns::Collected(results) = returns {
            body.results.extend(results);
        }
        body
    }

    fn constrain_body(&mut self, body: &CheckedBody, ty: &FunctionType, problem: &mut Problem) -> Result<(), Failure> {
        // Only in Java does an unchecked result make the enclosing call unchecked.
        let is_unchecked = problem.is_unchecked;
        for result in body.results.iter().filter(|_| ty.result != TypeId::VOID) {
            self.constrain(
                result,
                ty.result,
                Context::Assignment,
                Origin { span: result.span(), role: Role::Result },
                problem,
            )?;
        }
        problem.is_unchecked &= is_unchecked || self.is_java();
        if ty.throws.iter().all(|&allowed| self.decls.types.is_proper(allowed)) {
            return Ok(());
        }
        let mut nodes: Vec<Node<'_>> = body.stmts.iter().map(Node::Stmt).collect();
        let mut thrown = Vec::new();
        body.results.iter().for_each(|result| sources_of_exceptions(result, &mut nodes, &mut thrown));
        thrown.extend(flow::escaping_exceptions(self.decls, &self.found.code, &nodes));
        let span = body.stmts.first().map(|first| first.span).or(body.results.first().map(Poly::span));
        span.map_or(Ok(()), |span| self.constrain_thrown(&thrown, ty, span))
    }

    /// Each checked exception that the proper part of the `throws` clause does not cover bounds its unknowns.
    /// So does one that is still being inferred.
    pub(super) fn constrain_thrown(&mut self, thrown: &[TypeId], ty: &FunctionType, span: Span) -> Result<(), Failure> {
        let (proper, open): (Vec<TypeId>, Vec<TypeId>) =
            ty.throws.iter().partition(|&&allowed| self.decls.types.is_proper(allowed));
        for &thrown in thrown {
            let thrown = self.unknowns.solver.apply(&mut self.decls.types, thrown);
            let is_covered = self.decls.types.is_proper(thrown)
                && (!self.decls.is_checked_exception(thrown)
                    || proper.iter().any(|&allowed| self.decls.types.is_subtype(thrown, allowed)));
            for &allowed in open.iter().filter(|_| !is_covered) {
                self.unknowns.solver.constrain(
                    &mut self.decls.types,
                    thrown,
                    allowed,
                    Origin { span, role: Role::Thrown },
                )?;
            }
        }
        Ok(())
    }
}

fn result_statement(value: Expr, result: TypeId) -> Stmt {
    Stmt {
        span: value.span,
        kind: if result == TypeId::VOID { StmtKind::Expr(value) } else { StmtKind::Return(Some(value)) },
    }
}

/// The finished parts of a waiting result, and what its waiting calls declare.
fn sources_of_exceptions<'a>(poly: &'a Poly, nodes: &mut Vec<Node<'a>>, thrown: &mut Vec<TypeId>) {
    match poly {
        Poly::Done(expr) => nodes.push(Node::Expr(expr)),
        Poly::Call(call) => {
            thrown.extend(&call.instance.throws);
            nodes.extend(call.receiver().map(Node::Expr));
            call.site.args.iter().for_each(|arg| sources_of_exceptions(arg, nodes, thrown));
        }
        Poly::Choice(choice) => {
            nodes.extend(choice.shape.nodes());
            choice.results.iter().for_each(|result| sources_of_exceptions(result, nodes, thrown));
        }
        Poly::Function(_) => {}
    }
}
