//! Annotations and the values of their elements.

use super::{Expr, Ident};
use crate::Span;

#[derive(Clone, Debug)]
pub struct Annotation {
    pub path: Vec<Ident>,
    pub elements: Vec<Element>,
    pub span: Span,
}

/// `name = value`.
#[derive(Clone, Debug)]
pub struct Element {
    /// A lone value may leave out its name, which is then `value`.
    pub name: Option<Ident>,
    pub value: ElementValue,
}

#[derive(Clone, Debug)]
pub enum ElementValue {
    Expr(Expr),
    Annotation(Annotation),
    Array(Vec<ElementValue>, Span),
}

impl Annotation {
    /// Whether the last part of its name is this.
    pub fn is_spelled(&self, name: &str) -> bool {
        self.path.last().is_some_and(|last| last.name == name)
    }

    /// What the element `value` is given: the items of an array, or a single one.
    pub fn values(&self) -> &[ElementValue] {
        self.elements.iter().find(|element| element.key() == "value").map_or(&[], |element| element.value.items())
    }

    /// Every expression among the arguments, at any depth, in source order.
    pub fn exprs(&self) -> Vec<&Expr> {
        let mut unseen: Vec<&ElementValue> = self.elements.iter().rev().map(|element| &element.value).collect();
        let mut all = Vec::new();
        while let Some(next) = unseen.pop() {
            match next {
                ElementValue::Expr(expr) => all.push(expr),
                ElementValue::Annotation(inner) => unseen.extend(inner.elements.iter().rev().map(|it| &it.value)),
                ElementValue::Array(items, _) => unseen.extend(items.iter().rev()),
            }
        }
        all
    }
}

impl Element {
    /// Its name, written or not.
    pub fn key(&self) -> &str {
        self.name.as_ref().map_or("value", |name| &name.name)
    }
}

impl ElementValue {
    pub fn span(&self) -> Span {
        match self {
            ElementValue::Expr(Expr { span, .. })
            | ElementValue::Annotation(Annotation { span, .. })
            | ElementValue::Array(_, span) => *span,
        }
    }

    /// Where an array is expected, any other value stands for an array of one.
    pub fn items(&self) -> &[ElementValue] {
        if let ElementValue::Array(items, _) = self { items } else { std::slice::from_ref(self) }
    }

    pub fn expr(&self) -> Option<&Expr> {
        if let ElementValue::Expr(expr) = self { Some(expr) } else { None }
    }
}
