//! Modifiers and annotations.

use super::prelude::*;

enum Item {
    Keyword(Modifier, Span),
    Annotation(Annotation),
}

pub fn modifiers(value: &Rule<ElementValue>) -> Rule<Modifiers> {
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

pub fn annotations(value: &Rule<ElementValue>) -> Annotations {
    before(Kind::At).ignore_then(annotation(value)).repeated().collect().boxed()
}

fn annotation(value: &Rule<ElementValue>) -> Rule<Annotation> {
    let key =
        when(|state, at| state.kind(at + 1) == Kind::Eq).ignore_then(name().required()).then_ignore(just(Kind::Eq));
    let element = key.or_not().then(value.clone()).map(|(name, value)| Element { name, value });
    let elements = when(|state, at| state.kind(at) == Kind::LParen && !state.opens_declared_type(at))
        .ignore_then(parenthesized_list(element.boxed()))
        .checked(|elements, read| check_names(elements, read));
    just(Kind::At)
        .ignore_then(path())
        .then(elements.or_not())
        .map_with(|(path, elements), read| Annotation {
            path,
            elements: elements.unwrap_or_default(),
            span: read.place(),
        })
        .boxed()
}

pub fn element_value(expression: &Rule<Expr>) -> Rule<ElementValue> {
    recursive(|value| {
        let value = value.boxed();
        choice((
            annotation(&value).map(ElementValue::Annotation),
            braced_list(value).map_with(|items, read| ElementValue::Array(items, read.place())),
            expression.clone().map(ElementValue::Expr),
        ))
        .nested()
    })
    .boxed()
}

fn check_names(elements: &[Element], read: &mut Match) {
    if let Some(nameless) = elements.iter().find(|element| element.name.is_none() && elements.len() > 1) {
        let span = nameless.value.span();
        let report = not_allowed(span, "where an annotation has several values, each needs a name");
        read.report(report.propose("write `value =` before it", vec![Edit::before(span, "value = ")]));
    }
}
