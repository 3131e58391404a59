//! Types, type arguments and type parameters. `&` binds tighter than `|`, and `[]` tighter than both.

use super::prelude::*;
use crate::limits::MAX_NESTING;

pub fn ty(annotations: &Annotations) -> Rule<Type> {
    let any_form = recursive(|any_form| {
        let simple = simple_type(&with_short_cut(any_form), annotations);
        joined(joined(simple, Kind::Amp, TypeKind::Intersection), Kind::Bar, TypeKind::Union)
    });
    with_short_cut(any_form)
}

/// Most types are one word, which need not go through every level of the grammar.
fn with_short_cut(ty: impl Syntax<Type>) -> Rule<Type> {
    let name = select! { Kind::Name = read => TypeKind::Named(vec![Segment::bare(Matched::ident(read))]) };
    when(State::is_lone_word).ignore_then(name.or(keyword()).map_with(node)).or(ty).boxed()
}

fn keyword() -> impl Syntax<TypeKind> {
    chumsky::primitive::select(|kind: Kind, _: &mut Match| match kind {
        Kind::Null => Some(TypeKind::Null),
        Kind::Void => Some(TypeKind::Void),
        _ => kind.primitive().map(TypeKind::Primitive),
    })
}

fn node(kind: TypeKind, read: &mut Match) -> Type {
    Type::new(kind, read.place())
}

fn joined(part: Rule<Type>, operator: Kind, join: fn(Vec<Type>) -> TypeKind) -> Rule<Type> {
    let others = just(operator).ignore_then(part.clone()).repeated().at_least(1).collect::<Vec<_>>();
    part.foldl_with(others.or_not(), move |first, mut parts, read| {
        parts.insert(0, first);
        node(join(parts), read)
    })
    .boxed()
}

pub fn simple_type(ty: &Rule<Type>, annotations: &Annotations) -> Rule<Type> {
    element_type(ty, annotations, Diamond::Refused)
        .foldl_with(dimension(annotations).repeated(), |element, last, read| {
            read.deepen();
            array_of(element, last, read)
        })
        .checked(check_nesting)
        .nested()
        .boxed()
}

/// The type after `new`: without brackets, and perhaps with a diamond.
pub fn created_type(terms: &Terms) -> Rule<Type> {
    element_type(&terms.ty, &terms.annotations, Diamond::Allowed).checked(check_nesting).nested().boxed()
}

/// The type of a local variable or lambda parameter, which may be `var`.
pub fn local_type(terms: &Terms) -> Rule<Type> {
    let is_var = |state: &State, at| {
        state.kind(at) == Kind::Var && !matches!(state.kind(at + 1), Kind::Dot | Kind::Lt | Kind::Amp | Kind::Bar)
    };
    let var = when(is_var).then(just(Kind::Var)).to(TypeKind::Var).map_with(node);
    var.foldl_with(dimension(&terms.annotations).repeated(), array_of).or(terms.ty.clone()).boxed()
}

/// `S <: T`, where either side may be a wildcard.
pub fn constraint(terms: &Terms) -> Rule<(Type, Type)> {
    let side = type_argument(&terms.ty, &terms.annotations);
    let sign = |kind| just(kind).labelled(Expected::SubtypeSign);
    side.clone().then_ignore(sign(Kind::Lt).then(sign(Kind::Colon))).then(side).boxed()
}

/// A `[]`, `[length]` or `...`, and the annotations before it.
pub struct Dimension {
    pub annotations: Vec<Annotation>,
    /// Its end is that of the array type.
    pub span: Span,
}

/// `[]`.
pub fn dimension(annotations: &Annotations) -> impl Syntax<Dimension> + use<> {
    let last = just(Kind::RBracket).map_with(|_, read| read.place());
    let brackets = annotations.clone().then_ignore(just(Kind::LBracket)).then(last);
    let brackets = brackets.map(|(annotations, span)| Dimension { annotations, span }).boxed();
    when(|state, at| state.past_dimension(at).is_some()).ignore_then(brackets)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Diamond {
    Allowed,
    Refused,
}

fn element_type(ty: &Rule<Type>, annotations: &Annotations, diamond: Diamond) -> Rule<Type> {
    let arguments = type_argument(ty, annotations).separated_by(just(Kind::Comma)).at_least(1).collect_vec();
    let angles = arguments.unless(Kind::Gt).or_not().delimited_by(just(Kind::Lt), just(Kind::Gt));
    let angles = angles.map(Option::unwrap_or_default).checked(move |args, read| check_diamond(args, diamond, read));
    // `<:` belongs to a constraint.
    let angles = when(|state, at| state.kind(at) == Kind::Lt && state.kind(at + 1) != Kind::Colon).ignore_then(angles);
    let segment = word().then(angles.or_not()).map(|(name, args)| Segment { args, ..Segment::bare(name) }).boxed();
    let later = when(|state, at| state.next_segment(at).is_some())
        .then(just(Kind::Dot))
        .ignore_then(annotations.clone().then(segment.clone()));
    let segments = segment.map(|first| vec![first]).foldl(later.repeated(), |mut segments, (annotations, segment)| {
        segments.push(Segment { annotations, ..segment });
        segments
    });
    let named = segments.validate(|segments, read, _| named(segments, read));
    let parenthesized = ty.clone().delimited_by(just(Kind::LParen), just(Kind::RParen));
    let element = named
        .or(keyword())
        .map_with(node)
        .or(parenthesized.map_with(|inner, read| Type { span: read.place(), ..inner }));
    annotations.clone().then(element.labelled(Expected::Type)).map(annotated).boxed()
}

fn annotated((mut annotations, mut ty): (Vec<Annotation>, Type)) -> Type {
    annotations.append(&mut ty.annotations);
    Type { annotations, ..ty }
}

fn type_argument(ty: &Rule<Type>, annotations: &Annotations) -> Rule<Type> {
    let wildcard = just(Kind::Question).ignore_then(bounds(ty)).map(TypeKind::Wildcard).map_with(node);
    let wildcard = when(|state, at| state.kind(state.past_annotations(at)) == Kind::Question)
        .ignore_then(annotations.clone().then(wildcard).map(annotated).boxed());
    wildcard.or(ty.clone()).boxed()
}

/// `extends Upper super Lower`, where each part is optional.
fn bounds(ty: &Rule<Type>) -> Rule<Bounds> {
    let bound = ty.clone().map(Box::new);
    let upper = just(Kind::Extends).ignore_then(bound.clone());
    let lower = just(Kind::Super).ignore_then(bound.clone());
    let late_upper = just(Kind::Extends).checked(|_, read| {
        let report = not_allowed(read.place(), "the upper bound comes before the lower bound");
        read.report(report.help("write `extends Upper super Lower`"));
    });
    choice((
        upper.then(lower.clone().or_not()).map(|(upper, lower)| Bounds { upper: Some(upper), lower }),
        lower.then(late_upper.ignore_then(bound).or_not()).map(|(lower, upper)| Bounds { upper, lower: Some(lower) }),
        empty().map(|()| Bounds::default()),
    ))
    .boxed()
}

/// The type arguments of a call.
pub fn explicit_type_arguments(terms: &Terms) -> Rule<Vec<Type>> {
    types(terms).delimited_by(just(Kind::Lt), just(Kind::Gt)).boxed()
}

pub fn type_parameters(terms: &Terms) -> Rule<Vec<TypeParam>> {
    let parameter = group((terms.annotations.clone(), type_name(), bounds(&terms.ty)));
    parameter
        .map_with(|(annotations, name, bounds), read| TypeParam { annotations, name, bounds, span: read.place() })
        .separated_by(just(Kind::Comma))
        .at_least(1)
        .collect_vec()
        .delimited_by(just(Kind::Lt), just(Kind::Gt))
        .boxed()
}

/// The name that a class or type parameter declares.
pub fn type_name() -> Rule<Ident> {
    name()
        .checked(|name, read| {
            let at = read.start();
            if read.state().kind(at).is_restricted() {
                let report = not_allowed(name.span, format!("`{}` cannot name a type", name.name));
                read.report(report.help("choose another name"));
            }
        })
        .boxed()
}

/// The types after `keyword`, if that comes next.
pub fn clause(keyword: Kind, terms: &Terms) -> impl Syntax<Vec<Type>> + use<> {
    just(keyword).ignore_then(types(terms).required()).or_not().map(Option::unwrap_or_default)
}

fn types(terms: &Terms) -> Rule<Vec<Type>> {
    terms.ty.clone().separated_by(just(Kind::Comma)).at_least(1).collect_vec().boxed()
}

/// The array type that ends with `last`.
pub fn array_of(element: Type, last: Dimension, read: &mut Match) -> Type {
    const MAX_DIMENSIONS: usize = 255;
    let span = element.span.to(last.span);
    let layers = std::iter::successors(Some(&element), |ty| match &ty.kind {
        TypeKind::Array(inner) => Some(inner),
        _ => None,
    });
    if layers.count() > MAX_DIMENSIONS {
        let message = format!("an array type has at most {MAX_DIMENSIONS} dimensions");
        read.state().stop(Diagnostic::new(Code::TooLarge, span, message));
        element
    } else if matches!(element.kind, TypeKind::Var) {
        read.report(not_allowed(span, "`var` cannot be the element type of an array").help("leave out the brackets"));
        element
    } else {
        Type { kind: TypeKind::Array(Box::new(element)), annotations: last.annotations, span }
    }
}

/// `element` in an array for each of these.
pub fn with_dimensions(element: Type, dimensions: Vec<Dimension>, read: &mut Match) -> Type {
    dimensions.into_iter().fold(element, |element, last| array_of(element, last, read))
}

fn named(segments: Vec<Segment>, read: &mut Match) -> TypeKind {
    let at = read.start();
    let first = read.state().kind(at);
    if !first.is_restricted() || segments.len() > 1 {
        return TypeKind::Named(segments);
    }
    let report = not_allowed(read.place(), format!("`{}` is not allowed as a type here", first.spelling()));
    read.report(match first {
        Kind::Var => report.note("`var` is only for local variables and lambda parameters").help("write the type out"),
        _ => report.note("this word cannot name a type"),
    });
    let is_var = first == Kind::Var && segments[0].args.is_none() && read.next() != Kind::LBracket;
    if is_var { TypeKind::Var } else { TypeKind::Named(segments) }
}

fn check_diamond(args: &[Type], diamond: Diamond, read: &mut Match) {
    if args.is_empty() && diamond == Diamond::Refused {
        let report = not_allowed(read.place(), "`<>` is only allowed after `new`");
        read.report(report.help("write the type arguments out"));
    }
}

fn check_nesting(ty: &Type, read: &mut Match) {
    if read.state().height() > MAX_NESTING {
        let message = format!("this type is nested more than {MAX_NESTING} deep");
        read.state().stop(Diagnostic::new(Code::TooLarge, ty.span, message));
    }
}
