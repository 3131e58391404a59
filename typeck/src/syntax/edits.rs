//! Edits of syntax nodes. They only insert and replace, so the text between the nodes keeps its layout.
//!
//! Invariant: an edit is a proposal, which a trial has to confirm. So it may assume the usual layout.

use jl5_lang::ast::{Expr, ExprKind, Method, Modifier, Modifiers, Node};
use jl5_lang::{Edit, Span};

/// The text between two nodes.
pub(crate) fn between(first: Span, second: Span) -> Span {
    Span { start: first.end, end: second.start.max(first.end), ..first }
}

pub(crate) fn remove(span: Span) -> Vec<Edit> {
    vec![Edit::replace(span, "")]
}

pub(crate) fn replace(span: Span, text: impl Into<String>) -> Vec<Edit> {
    vec![Edit::replace(span, text)]
}

pub(crate) fn wrap(span: Span, before: &str, after: &str) -> Vec<Edit> {
    let edits = [Edit::before(span, before), Edit::after(span, after)];
    edits.into_iter().filter(|edit| !edit.text.is_empty()).collect()
}

/// `expr`, and then `rest`, which starts with a dot or an operator.
pub(crate) fn append(expr: &Expr, rest: &str) -> Vec<Edit> {
    if is_primary(expr) { wrap(expr.span, "", rest) } else { wrap(expr.span, "(", &format!("){rest}")) }
}

pub(crate) fn cast(expr: &Expr, ty: &str) -> Vec<Edit> {
    let is_operand = is_primary(expr) || matches!(expr.kind, ExprKind::Lambda(_) | ExprKind::MethodRef(_));
    if is_operand { wrap(expr.span, &format!("({ty}) "), "") } else { wrap(expr.span, &format!("({ty}) ("), ")") }
}

/// `left.method(right)` in place of `left op right`, and then `rest`.
pub(crate) fn as_call(left: &Expr, method: &str, right: &Expr, rest: &str) -> Vec<Edit> {
    let mut edits = append(left, "");
    edits.push(Edit::replace(between(left.span, right.span), format!(".{method}(")));
    edits.push(Edit::after(right.span, format!("){rest}")));
    edits
}

pub(crate) fn modifiers(declaration: Node<'_>) -> Option<&Modifiers> {
    match declaration {
        Node::Class(it) => Some(&it.modifiers),
        Node::Method(it) => Some(&it.modifiers),
        Node::Variable(it) => Some(&it.modifiers),
        Node::Param(it) => Some(&it.modifiers),
        _ => None,
    }
}

/// No edits if it is not written.
pub(crate) fn remove_modifier(modifiers: &Modifiers, modifier: Modifier) -> Vec<Edit> {
    let written = modifiers.keywords.iter().filter(|&&(other, _)| other == modifier);
    written.flat_map(|&(_, span)| remove(span)).collect()
}

/// A level of access takes the place of another, or comes first. Any other modifier comes last.
pub(crate) fn add_modifier(declaration: Node<'_>, modifier: Modifier) -> Vec<Edit> {
    let Some(written) = modifiers(declaration) else { return Vec::new() };
    let is_access = |modifier| matches!(modifier, Modifier::Public | Modifier::Protected | Modifier::Private);
    let (word, keywords) = (modifier.keyword(), &written.keywords[..]);
    vec![match (keywords, written.span()) {
        _ if let Some(&(_, old)) = keywords.iter().find(|&&(old, _)| is_access(old) && is_access(modifier)) => {
            Edit::replace(old, word)
        }
        ([(_, first), ..], _) if is_access(modifier) => Edit::before(*first, format!("{word} ")),
        ([.., (_, last)], _) => Edit::after(*last, format!(" {word}")),
        ([], None) => Edit::before(declaration.span(), format!("{word} ")),
        ([], Some(annotations)) => match declaration.children().first() {
            Some(Node::Type(ty)) if !matches!(declaration, Node::Class(_)) => Edit::before(ty.span, format!("{word} ")),
            _ => Edit::after(annotations, format!(" {word}")),
        },
    }]
}

/// `declaration` is like `S super T`.
pub(crate) fn add_type_parameter(method: &Method, declaration: &str) -> Edit {
    match (method.type_params.last(), &method.kind) {
        (Some(last), _) => Edit::after(last.span, format!(", {declaration}")),
        (None, jl5_lang::ast::MethodKind::Method(result)) => Edit::before(result.span, format!("<{declaration}> ")),
        (None, _) => Edit::before(method.name.span, format!("<{declaration}> ")),
    }
}

/// Takes one item out of a list with commas, or all of `<item>`.
pub(crate) fn remove_item(items: &[Span], item: Span) -> Vec<Edit> {
    let Some(index) = items.iter().position(|&other| other == item) else { return Vec::new() };
    remove(match (items.get(index + 1), index.checked_sub(1)) {
        (Some(next), _) => Span { end: next.start, ..item },
        (None, Some(before)) => Span { start: items[before].end, ..item },
        (None, None) => Span { start: item.start.saturating_sub(1), end: item.end + 1, ..item },
    })
}

/// Whether a dot may follow it.
fn is_primary(expr: &Expr) -> bool {
    use ExprKind::{Call, ClassLiteral, Field, Index, Literal, Name, New, Parenthesized, This};
    matches!(
        expr.kind,
        Literal(_)
            | Name(_)
            | This(_)
            | ClassLiteral(_)
            | Parenthesized(_)
            | Field { .. }
            | Index { .. }
            | Call(_)
            | New(_)
    )
}
