//! Knows some slips by their shape, where the failed subtyping alone would mislead.

use super::conversions::literal_as;
use super::draft::Help;
use super::{Draft, Reporter};
use crate::calculus::{Primitive, Subst, Type, TypeId};
use crate::fault::CallSite;
use crate::syntax::edits;
use jl5_lang::ast::{BinaryOp, Expr, ExprKind, LambdaBody, LambdaParam, Literal, Name, Node};
use jl5_lang::{Code, Edit, Fix, Span};

impl Reporter<'_> {
    /// For a fault in or around `reduce(0, f)`: a seed of the elements' type, or a form that lets the types differ.
    pub(super) fn cure_fold(&self) -> Vec<Help> {
        let fold = self.syntax.exprs_around(self.span).find_map(|whole| match &whole.kind {
            ExprKind::Call(call) if let [seed, function] = &call.args[..] => matches!(
                function.kind,
                ExprKind::Lambda(_) | ExprKind::MethodRef(_)
            )
            .then_some((whole, call.name.span, seed, function)),
            _ => None,
        });
        let Some((whole, name, seed, function)) = fold else { return Vec::new() };
        let (wrapper, mapper, is_zero) = match seed.kind {
            ExprKind::Literal(Literal::Int(value)) => ("Integer", "mapToInt", value == 0),
            ExprKind::Literal(Literal::Long(value)) => ("Long", "mapToLong", value == 0),
            ExprKind::Literal(Literal::Double(value)) => ("Double", "mapToDouble", value == 0.0),
            _ => return Vec::new(),
        };
        let seeds = [Primitive::Long, Primitive::Double].into_iter().filter_map(|to| literal_as(seed, to));
        let Some((element, term)) = summed_term(function) else { return vec![Help::first_of(seeds)] };
        let mapped = vec![
            Edit::replace(Span { end: term.span.start, ..name }, format!("{mapper}({element} -> ")),
            Edit::after(whole.span, ".sum()"),
        ];
        let mapped = is_zero.then(|| Fix::new(format!("sum the terms with `{mapper}(…).sum()`"), mapped));
        let message = format!("the three-argument `reduce` lets the elements have another type: add `{wrapper}::sum`");
        vec![
            Help::first_of(seeds.chain(mapped)),
            Help::fix(message, vec![Edit::after(function.span, format!(", {wrapper}::sum"))]),
        ]
    }

    /// `o instanceof A | B` reads as `(o instanceof A) | B`, where `B` is no variable.
    pub(super) fn bare_union_test(&self, name: &str) -> Option<Draft> {
        let operands = |expr: &'_ Expr| match &expr.kind {
            ExprKind::Binary { op: BinaryOp::BitOr | BinaryOp::BitAnd, left, right, .. } => {
                Some((left.span, right.span))
            }
            _ => None,
        };
        let chain = self.syntax.exprs_around(self.span).skip(1).take_while(|expr| operands(expr).is_some()).last()?;
        let mut first = chain;
        while let ExprKind::Binary { left, .. } = &first.kind {
            first = left;
        }
        let ExprKind::InstanceOf(test) = &first.kind else { return None };
        let jl5_lang::ast::Tested::Type(ty) = &test.tested else { return None };
        let draft = self
            .draft(Code::UnknownVariable, format!("there is no variable `{name}` here"))
            .here("this is a type, not a value")
            .note("after `instanceof`, a bare `|` or `&` is an operator, as in Java");
        Some(draft.fix("put the union or intersection in parentheses", edits::wrap(ty.span.to(chain.span), "(", ")")))
    }

    /// Explains a value that misses `wanted` because the generic call that its chain starts with had nothing to go by.
    pub(super) fn blame_chain(&mut self, value: Span, wanted: TypeId) -> bool {
        let Some(call) = self.unguided_receiver(value) else { return false };
        let name = self.decls.method(call.method).name.clone();
        self.out.headline = format!("nothing tells `{name}` its type arguments, so this is not {}", self.a(wanted));
        self.out.culprit = Some(value);
        self.label(call.name_span, "its type arguments are chosen here, without the rest of the chain");
        self.label(value, format!("expected {}", self.show(wanted)));
        self.note("a call that is followed by a dot has no expected type");
        // Such chains keep the type that they start with, as `reversed` and `thenComparing` do.
        let (signature, mut found) = (self.decls.signature(call.method), Subst::default());
        let wanted = self.unknowns.solver.apply(&mut self.decls.types, wanted);
        let ground = self.decls.types.map_components(wanted, |types, arg| match types.kind(arg) {
            Type::Wildcard { upper, lower: TypeId::NULL } => upper,
            Type::Wildcard { lower, .. } => lower,
            _ => arg,
        });
        self.decls.match_type(signature.result, ground, &mut found);
        let args: Option<Vec<TypeId>> = signature.type_params.iter().map(|&param| found.get(param)).collect();
        match args.and_then(|args| self.give_type_arguments(call, &args)) {
            Some((shown, edits)) => self.fix(format!("give the type arguments: `{shown}(…)`"), edits),
            None => self.advise("write the type arguments of that call"),
        }
        true
    }

    fn unguided_receiver(&self, value: Span) -> Option<CallSite> {
        let receiver = |expr: &'_ Expr| match &expr.kind {
            ExprKind::Call(call) => call.target.as_ref().map(|target| target.span),
            _ => None,
        };
        let whole = self.syntax.expr_at(value)?;
        let chain = Node::Expr(whole).descendants().filter_map(|node| match node {
            Node::Expr(link) if link.span.start == value.start => receiver(link),
            _ => None,
        });
        chain.into_iter().find_map(|link| self.provenance.unguided.iter().copied().find(|call| call.span == link))
    }
}

/// `x` and `term` of the lambda `(sum, x) -> sum + term`.
fn summed_term(function: &Expr) -> Option<(&Name, &Expr)> {
    let ExprKind::Lambda(lambda) = &function.kind else { return None };
    let [LambdaParam::Bare(sum), LambdaParam::Bare(element)] = &lambda.params[..] else { return None };
    let LambdaBody::Expr(Expr { kind: ExprKind::Binary { op: BinaryOp::Add, left, right, .. }, .. }) = &lambda.body
    else {
        return None;
    };
    matches!(&left.kind, ExprKind::Name(name) if name.name == sum.name).then_some((&element.name, right))
}
