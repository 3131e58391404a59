//! Modifiers and annotations.

use super::prelude::*;

enum Item {
    Keyword(Modifier, Span),
    Annotation(Annotation),
}

pub fn modifiers(value: &Rule<Vec<Expr>>) -> Rule<Modifiers> {
    let first_word = chumsky::primitive::select(|_, read: &mut Match| {
        let at = read.start();
        read.state().modifier(at)
    });
    let hyphenated = when(|state, at| state.kind(at - 1) == Kind::Name).then(just(Kind::Minus)).then(any());
    let keyword = first_word.then_ignore(hyphenated.or_not()).map_with(|word, read| Item::Keyword(word, read.place()));
    let annotation = when(|state, at| state.kind(at) == Kind::At && state.kind(at + 1) != Kind::Interface)
        .ignore_then(annotation(value))
        .map(Item::Annotation);
    empty().map(|()| Modifiers::default()).foldl_with(keyword.or(annotation).repeated(), add).boxed()
}

fn add(mut modifiers: Modifiers, item: Item, read: &mut Match) -> Modifiers {
    match item {
        Item::Annotation(annotation) => modifiers.annotations.push(annotation),
        Item::Keyword(keyword, span) => match modifiers.keywords.iter().find(|&&(earlier, _)| earlier == keyword) {
            Some(&(_, first)) => read.report(
                Diagnostic::new(Code::BadModifier, span, "this modifier is repeated")
                    .label(first, "first written here")
                    .propose("remove it", vec![Edit::replace(span, "")]),
            ),
            None => modifiers.keywords.push((keyword, span)),
        },
    }
    modifiers
}

pub fn annotations(value: &Rule<Vec<Expr>>) -> Rule<()> {
    before(Kind::At).ignore_then(annotation(value)).repeated().boxed()
}

fn annotation(value: &Rule<Vec<Expr>>) -> Rule<Annotation> {
    let key = when(|state, at| state.kind(at + 1) == Kind::Eq).then(name().required()).then(just(Kind::Eq));
    let elements = when(|state, at| state.kind(at) == Kind::LParen && !state.opens_declared_type(at))
        .ignore_then(parenthesized_list(key.or_not().ignore_then(value.clone()).boxed()));
    just(Kind::At)
        .ignore_then(path())
        .then(elements.or_not())
        .map_with(|(path, elements), read| {
            let values = elements.into_iter().flatten().flatten().collect();
            Annotation { path, values, span: read.place() }
        })
        .boxed()
}

pub fn element_value(expression: &Rule<Expr>) -> Rule<Vec<Expr>> {
    recursive(|value| {
        let value = value.boxed();
        choice((
            annotation(&value).map(|annotation| annotation.values),
            braced_list(value).map(|values| values.into_iter().flatten().collect()),
            expression.clone().map(|expr| vec![expr]),
        ))
        .nested()
    })
    .boxed()
}
