//! Lambda expressions.

use super::expr::expression;
use super::prelude::*;
use super::stmt::block;
use super::types::local_type;
use super::variable::{check_varargs, parameter};

pub fn lambda(input: &mut Input) -> Parsed<ExprKind> {
    let lambda = custom(parameters).then_ignore(expect(Kind::Arrow)).then(custom(body));
    input.parse(lambda.map(|(params, body)| ExprKind::Lambda(Arc::new(Lambda { params, body }))))
}

fn body(input: &mut Input) -> Parsed<LambdaBody> {
    if input.kind() == Kind::LBrace {
        block(input).map(LambdaBody::Block)
    } else {
        expression(input).map(LambdaBody::Expr)
    }
}

fn parameters(input: &mut Input) -> Parsed<Vec<LambdaParam>> {
    if input.kind() != Kind::LParen {
        return Ok(vec![LambdaParam::Bare(name(input)?)]);
    }
    let start = input.at();
    let params = input.parse(parenthesized_list(custom(lambda_parameter)))?;
    if let Some([first, second]) = params.array_windows().map(|[a, b]| [style(a), style(b)]).find(|[a, b]| a != b) {
        let message = format!("a lambda cannot mix parameters {} and {}", first.describe(), second.describe());
        let span = input.since(start);
        input.report(not_allowed(span, message).help("write all of them in the same way"));
    }
    let typed = params.iter().filter_map(|param| match param {
        LambdaParam::Typed(param) => Some(param),
        LambdaParam::Bare(_) => None,
    });
    check_varargs(input, typed);
    Ok(params)
}

fn lambda_parameter(input: &mut Input) -> Parsed<LambdaParam> {
    if input.kind().is_name() && matches!(input.ahead(1), Kind::Comma | Kind::RParen) {
        name(input).map(LambdaParam::Bare)
    } else {
        parameter(input, local_type).map(LambdaParam::Typed)
    }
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
