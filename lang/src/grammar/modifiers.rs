//! Modifiers and annotations.

use super::expr::expression;
use super::prelude::*;

pub fn modifiers(input: &mut Input) -> Parsed<Modifiers> {
    let mut modifiers = Modifiers::default();
    loop {
        let start = input.at();
        if input.kind() == Kind::At && input.ahead(1) != Kind::Interface {
            modifiers.annotations.push(annotation(input)?);
        } else if let Some((keyword, end)) = input.state().modifier(start) {
            input.skip_to(end);
            let span = input.since(start);
            match modifiers.keywords.iter().find(|&&(earlier, _)| earlier == keyword) {
                Some(&(_, first)) => input.report(
                    Diagnostic::new(Code::BadModifier, span, "this modifier is repeated")
                        .label(first, "first written here"),
                ),
                None => modifiers.keywords.push((keyword, span)),
            }
        } else {
            return Ok(modifiers);
        }
    }
}

impl State<'_> {
    /// The modifier at `at`, and the index just past it.
    #[inline]
    pub fn modifier(&self, at: usize) -> Option<(Modifier, usize)> {
        let keyword = match self.kind(at) {
            Kind::Public => Modifier::Public,
            Kind::Protected => Modifier::Protected,
            Kind::Private => Modifier::Private,
            Kind::Static => Modifier::Static,
            Kind::Final => Modifier::Final,
            Kind::Abstract => Modifier::Abstract,
            Kind::Default => Modifier::Default,
            Kind::Native => Modifier::Native,
            Kind::Synchronized => Modifier::Synchronized,
            Kind::Transient => Modifier::Transient,
            Kind::Volatile => Modifier::Volatile,
            Kind::Strictfp => Modifier::Strictfp,
            Kind::Sealed if self.continues_declaration(at + 1) => Modifier::Sealed,
            Kind::Name if self.is_non_sealed(at) => return Some((Modifier::NonSealed, at + 3)),
            _ => return None,
        };
        Some((keyword, at + 1))
    }

    fn is_non_sealed(&self, at: usize) -> bool {
        self.kind(at + 1) == Kind::Minus
            && self.kind(at + 2) == Kind::Sealed
            && self.spelling(at) == "non"
            && self.is_joined(at + 1)
            && self.is_joined(at + 2)
            && self.continues_declaration(at + 3)
    }

    /// Whether the token at `at` could not follow a name in an expression.
    fn continues_declaration(&self, at: usize) -> bool {
        let kind = self.kind(at);
        kind.is_name() || kind == Kind::At || kind.is_reserved() && kind != Kind::Instanceof
    }
}

/// Reads the annotations on a type, which mean nothing here.
#[inline]
pub fn skip_annotations(input: &mut Input) -> Parsed<()> {
    while input.kind() == Kind::At {
        annotation(input)?;
    }
    Ok(())
}

fn annotation(input: &mut Input) -> Parsed<Annotation> {
    let start = input.at();
    let path = input.parse(expect(Kind::At).ignore_then(separated(custom(name), Kind::Dot)))?;
    let mut values = Vec::new();
    if input.kind() == Kind::LParen && !input.state().opens_declared_type() {
        values = input.parse(parenthesized_list(custom(element)))?.into_iter().flatten().collect();
    }
    Ok(Annotation { path, values, span: input.since(start) })
}

/// `value` or `name = value`.
fn element(input: &mut Input) -> Parsed<Vec<Expr>> {
    if input.ahead(1) == Kind::Eq {
        input.parse(custom(name).then(expect(Kind::Eq)))?;
    }
    element_value(input)
}

/// Every expression within an annotation's argument.
pub fn element_value(input: &mut Input) -> Parsed<Vec<Expr>> {
    nested(input, |input| match input.kind() {
        Kind::At => Ok(annotation(input)?.values),
        Kind::LBrace => Ok(input.parse(braced_list(custom(element_value)))?.into_iter().flatten().collect()),
        _ => Ok(vec![expression(input)?]),
    })
}
