//! Unchecked calls. As in Java, their result and `throws` are the erasures of what was inferred.

use super::Checker;
use super::applicable::Instance;
use crate::calculus::TypeId;
use crate::tree::{Expr, ExprKind, Node, Stmt, StmtKind};

impl Checker<'_> {
    /// `args` are the finished arguments. In Java a function among them that gives a raw value counts too.
    pub(super) fn is_unchecked_call(&mut self, instance: &Instance, args: &[Expr], has_target: bool) -> bool {
        let may_give_raw = self.has_unchecked_value && !has_target && self.is_java();
        instance.problem.is_unchecked
            || (may_give_raw && args.iter().any(|arg| self.gives_raw_value(arg, TypeId::OBJECT)))
    }

    /// Whether inference has let a raw argument meet the target unchecked, so that only the erased result fits that.
    pub(super) fn fits_only_erased(&mut self, result: TypeId, target: TypeId) -> bool {
        let types = &mut self.decls.types;
        self.unknowns.solver.unchecked_pairs() > 0 && !types.is_subtype(result, target) && {
            let erased = types.erase(result);
            types.is_unchecked_subtype(erased, target)
        }
    }

    /// `inferred` in an unchecked call, where the method declares `declared`. What is written after `new` stays.
    pub(super) fn erased_in_call(&mut self, instance: &Instance, declared: TypeId, inferred: TypeId) -> TypeId {
        let params = &instance.candidate.signature.type_params;
        let is_written = self.decls.method(instance.method).is_constructor
            && !self.decls.types.mentions(declared, &|var| params.contains(&var));
        if is_written { inferred } else { self.decls.types.erase(inferred) }
    }

    fn gives_raw_value(&mut self, value: &Expr, wanted: TypeId) -> bool {
        match &value.kind {
            ExprKind::Lambda(lambda) => {
                let mut results = Vec::new();
                lambda.body.iter().for_each(|stmt| gather_results(stmt, &mut results));
                results.into_iter().any(|result| self.gives_raw_value(result, lambda.result))
            }
            ExprKind::Conditional { then, otherwise, .. } => {
                self.gives_raw_value(then, wanted) || self.gives_raw_value(otherwise, wanted)
            }
            _ => {
                let types = &mut self.decls.types;
                !types.is_reifiable(wanted)
                    && !types.is_subtype(value.ty, wanted)
                    && types.is_unchecked_subtype(value.ty, wanted)
            }
        }
    }
}

fn gather_results<'a>(stmt: &'a Stmt, results: &mut Vec<&'a Expr>) {
    if let StmtKind::Return(Some(value)) = &stmt.kind {
        results.push(value);
    }
    Node::Stmt(stmt).for_each_child(&mut |child| {
        if let Node::Stmt(inner) = child {
            gather_results(inner, results);
        }
    });
}
