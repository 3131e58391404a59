//! `new`, for objects and arrays, and array initialisers.

use super::class::anonymous;
use super::expr::node;
use super::prelude::*;
use super::primary::index;
use super::types::{Dimension, created_type, dimension, explicit_type_arguments, with_dimensions};

/// `new <A> T`.
struct Head {
    type_args: Vec<Type>,
    ty: Type,
}

/// `(arguments) { members }`.
struct Object {
    args: Vec<Expr>,
    body: Option<(Vec<Member>, Span)>,
}

/// `[length][] { elements }`.
struct Array {
    lengths: Vec<(Expr, Dimension)>,
    dimensions: Vec<Dimension>,
    init: Option<Expr>,
}

enum Created {
    Object(Object),
    Array(Array),
}

pub fn creation(terms: &Terms, blocks: &Blocks) -> Rule<ExprKind> {
    let length = when(|state, at| starts_brackets(state, at) && state.past_dimension(at).is_none())
        .ignore_then(terms.annotations.clone().then(index(terms).placed()))
        .map(|(annotations, (length, span))| (length, Dimension { annotations, span }));
    let array = group((
        length.repeated().collect(),
        dimension(&terms.annotations).repeated().collect(),
        terms.array_initializer.clone().or_not(),
    ))
    .map(|(lengths, dimensions, init)| Created::Array(Array { lengths, dimensions, init }));
    let head = head(terms).checked(check_head);
    head.then(when(starts_brackets).ignore_then(array).or(object(terms, blocks).map(Created::Object)))
        .map_with(|(head, created), read| match created {
            Created::Object(object) => ExprKind::New(new_object(head, object)),
            Created::Array(array) => new_array(head.ty, array, read),
        })
        .boxed()
}

/// What follows `outer.`, if that is `new`.
pub fn inner_creation(terms: &Terms, blocks: &Blocks) -> Rule<Box<New>> {
    let head = head(terms).checked(|Head { ty, .. }, read| {
        if !matches!(&ty.kind, TypeKind::Named(segments) if segments.len() == 1) {
            read.report(not_allowed(ty.span, "only the simple name of an inner class can follow `.new`"));
        }
    });
    head.then(object(terms, blocks)).map(|(head, object)| new_object(head, object)).boxed()
}

fn head(terms: &Terms) -> impl Syntax<Head> + use<> {
    let type_args = explicit_type_arguments(terms).or_not().map(Option::unwrap_or_default);
    just(Kind::New).ignore_then(type_args).then(created_type(terms)).map(|(type_args, ty)| Head { type_args, ty })
}

fn object(terms: &Terms, blocks: &Blocks) -> Rule<Object> {
    let arguments = terms.arguments.clone().labelled(Expected::ConstructorArguments);
    arguments.then(blocks.anonymous_body.clone().or_not()).map(|(args, body)| Object { args, body }).boxed()
}

pub fn array_initializer(expression: &Rule<Expr>) -> Rule<Expr> {
    recursive(|array| {
        let element = before(Kind::LBrace).ignore_then(array).or(expression.clone());
        braced_list(element.boxed()).nested().map(ExprKind::ArrayInit).map_with(node)
    })
    .boxed()
}

/// The value of a variable.
pub fn initializer(terms: &Terms) -> impl Syntax<Expr> + use<> {
    before(Kind::LBrace).ignore_then(terms.array_initializer.clone()).or(terms.expression.clone())
}

fn starts_brackets(state: &State, at: usize) -> bool {
    state.kind(state.past_annotations(at)) == Kind::LBracket
}

fn check_head(Head { type_args, ty }: &Head, read: &mut Match) {
    let is_diamond = |segment: &Segment| segment.args.as_ref().is_some_and(Vec::is_empty);
    let end = read.end();
    let has_brackets = starts_brackets(read.state(), end);
    if !has_brackets && !matches!(ty.kind, TypeKind::Primitive(_)) {
        return;
    }
    if let Some(first) = type_args.first() {
        read.report(not_allowed(first.span, "an array has no constructor to take type arguments"));
    }
    if matches!(&ty.kind, TypeKind::Named(segments) if segments.iter().any(is_diamond)) {
        let report = not_allowed(ty.span, "an array cannot be created with `<>`");
        read.report(report.help("leave out `<>`, or write `<?>`"));
    }
    if !has_brackets {
        read.abandon(|state, at| state.expected(at, Expected::Token(Kind::LBracket)));
    }
}

fn new_object(Head { type_args, ty }: Head, Object { args, body }: Object) -> Box<New> {
    let body = body.map(|body| anonymous(ty.span, body));
    Box::new(New { outer: None, type_args, ty, args, body })
}

fn new_array(element: Type, Array { lengths, dimensions, init }: Array, read: &mut Match) -> ExprKind {
    let (lengths, sized): (Vec<Expr>, Vec<Dimension>) = lengths.into_iter().unzip();
    let sized = with_dimensions(element, sized, read);
    let ty = Box::new(with_dimensions(sized, dimensions, read));

    match (lengths.first(), &init) {
        (Some(length), Some(init)) => read.report(
            not_allowed(init.span, "a new array has either a length or elements, not both")
                .here("the elements")
                .label(length.span, "the length")
                .fix("leave out the length", lengths.iter().map(|length| Edit::replace(length.span, "")).collect()),
        ),
        (None, None) => read
            .report(not_allowed(ty.span, "a new array needs a length or elements").help("write `[10]` or `[] {a, b}`")),
        (Some(_), None) if read.next() == Kind::LBracket => read
            .abandon(|state, at| state.unexpected(at, "`[]`").note("no length can follow an empty pair of brackets")),
        _ => return ExprKind::NewArray { ty, lengths, init: init.map(Box::new) },
    }
    ExprKind::Error
}
