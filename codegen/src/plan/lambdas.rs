//! What a lambda implements, and the name that stack traces give it.

use std::cmp::Reverse;

use jl5_lang::Span;
use jl5_typeck::Program;
use jl5_typeck::calculus::{ClassId, TypeId, Types};
use jl5_typeck::tree::{Expr, ExprKind, Node, Stmt};
use rustc_hash::FxHashMap;

/// The interfaces of a lambda of this type. None of them extends another.
pub(crate) fn lambda_interfaces(types: &mut Types, ty: TypeId) -> Vec<ClassId> {
    let mut interfaces: Vec<ClassId> = Vec::new();
    for part in types.conjuncts(ty) {
        let Some(class) = types.class_of(part).filter(|&class| class != ClassId::OBJECT) else { continue };
        if !interfaces.iter().any(|&other| types.is_subclass(other, class)) {
            interfaces.retain(|&other| !types.is_subclass(class, other));
            interfaces.push(class);
        }
    }
    interfaces
}

/// `enclosing` names the function that holds the lambda.
pub(crate) fn lambda_name(enclosing: &str, number: usize) -> String {
    let stem = match enclosing {
        "<init>" => "new",
        "<clinit>" => "static",
        "" => "input",
        _ => enclosing.strip_prefix("lambda$").and_then(|rest| rest.rsplit_once('$')).map_or(enclosing, |it| it.0),
    };
    format!("lambda${stem}${number}")
}

/// The written lambdas of each class, in the order in which Java numbers them.
#[derive(Default)]
pub(crate) struct LambdaNumbers(FxHashMap<ClassId, Vec<Span>>);

impl LambdaNumbers {
    pub fn of(&mut self, source: &mut Program, class: ClassId, lambda: Span) -> usize {
        self.spans(source, class).partition_point(|other| order(other) < order(&lambda))
    }

    pub fn count(&mut self, source: &mut Program, class: ClassId) -> usize {
        self.spans(source, class).len()
    }

    fn spans(&mut self, source: &mut Program, class: ClassId) -> &[Span] {
        self.0.entry(class).or_insert_with(|| lambda_spans(source, class))
    }
}

fn order(span: &Span) -> (u32, Reverse<u32>) {
    (span.end, Reverse(span.start))
}

fn lambda_spans(source: &mut Program, class: ClassId) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut scan = |stmts: &[Stmt]| {
        for stmt in stmts {
            Node::Stmt(stmt).walk(&mut |node| {
                if let Node::Expr(Expr { kind: ExprKind::Lambda(lambda), span, .. }) = node
                    && !lambda.is_method_ref
                {
                    spans.push(*span);
                }
            });
        }
    };
    let (members, initializers) = (source.members(class), source.initializers(class));
    scan(&initializers.statics);
    scan(&initializers.instance);
    let methods = members.constructors.iter().chain(&members.methods);
    methods.filter_map(|&method| source.body(method)).for_each(|body| scan(&body.stmts));
    spans.sort_by_key(order);
    spans
}
