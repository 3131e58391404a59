//! Lambda expressions.

use super::prelude::*;
use super::types::local_type;
use super::variable::{check_varargs, parameter};

pub fn lambda(terms: &Terms, blocks: &Blocks) -> impl Syntax<ExprKind> + use<> {
    let bare = unnamed().or(word()).map(LambdaParam::Bare);
    let parameter = when(|state, at| matches!(state.kind(at + 1), Kind::Comma | Kind::RParen))
        .ignore_then(bare)
        .or(parameter(local_type(terms), terms).map(LambdaParam::Typed));
    let list = parenthesized_list(parameter.boxed()).checked(|params, read| check_parameters(params, read));
    let body = blocks.block.clone().map(LambdaBody::Block).or(terms.expression.clone().map(LambdaBody::Expr));
    let lambda = bare.map(|param| vec![param]).or(list).then_ignore(just(Kind::Arrow)).then(body);
    let lambda = lambda.map(|(params, body)| ExprKind::Lambda(Arc::new(Lambda { params, body })));
    when_within(|state, at, context| state.starts_lambda(at) && !context.in_case_label).ignore_then(lambda.boxed())
}

fn check_parameters(params: &[LambdaParam], read: &mut Match) {
    if let Some([first, second]) = params.array_windows().map(|[a, b]| [style(a), style(b)]).find(|[a, b]| a != b) {
        let message = format!("a lambda cannot mix parameters {} and {}", first.describe(), second.describe());
        let report = not_allowed(read.place(), message);
        read.report(report.help("write all of them in the same way"));
    }
    let typed = params.iter().filter_map(|param| match param {
        LambdaParam::Typed(param) => Some(param),
        LambdaParam::Bare(_) => None,
    });
    check_varargs(typed, read);
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Bare,
    Var,
    Typed,
}

fn style(param: &LambdaParam) -> Style {
    match param {
        LambdaParam::Bare(_) => Style::Bare,
        LambdaParam::Typed(param) if matches!(param.ty.kind, TypeKind::Var) => Style::Var,
        LambdaParam::Typed(_) => Style::Typed,
    }
}

impl Style {
    fn describe(self) -> &'static str {
        match self {
            Style::Bare => "without a type",
            Style::Var => "with `var`",
            Style::Typed => "with a type",
        }
    }
}
